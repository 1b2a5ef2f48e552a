/** A network as map features, and how each is drawn. */

import { boundingExtent, getCenter, getHeight, getWidth } from "ol/extent";
import Feature, { type FeatureLike } from "ol/Feature";
import { LineString, Point as PointGeometry } from "ol/geom";
import { Circle, Fill, RegularShape, Stroke, Style, Text } from "ol/style";
import { fixed } from "../i18n";
import type { Drawing, NetworkDocument, NetworkLink, Point, Result } from "../types";

const PIPE = "#1667a8";
const INK = "#22303c";
const MARK = "#d9480f";
const LEAST_LOOP_PIXELS = 100; // in a smaller loop, its number would cover other labels
const white = new Fill({ color: "#fff" });
const halo = new Stroke({ color: "#fff", width: 3 });

function label(text: string, color: string, options: ConstructorParameters<typeof Text>[0] = {}) {
  const font = "12px system-ui, sans-serif";
  return new Text({ text, font, fill: new Fill({ color }), stroke: halo, ...options });
}

function shape(points: number, radius: number, color: string, rotation = 0) {
  const stroke = new Stroke({ color: "#fff", width: 1 });
  return new RegularShape({
    points,
    radius,
    rotation,
    stroke,
    fill: new Fill({ color }),
    declutterMode: "none",
  });
}

function dot(radius: number, color: string, width = 1.5) {
  return new Circle({
    radius,
    fill: white,
    stroke: new Stroke({ color, width }),
    declutterMode: "none",
  });
}

const NODE_MARKS: Record<string, RegularShape> = {
  source: shape(4, 9, INK, Math.PI / 4),
  tank: shape(6, 8, INK),
};
const junction = dot(3.5, INK);
const critical = dot(6, MARK, 3);
const line = new Style({ stroke: new Stroke({ color: PIPE, width: 1.2 }) });
const boldLine = new Style({ stroke: new Stroke({ color: PIPE, width: 2 }) });
const shutLine = new Style({
  stroke: new Stroke({ color: "#8795a1", width: 2, lineDash: [4, 6] }),
});
export const highlight = new Style({
  stroke: new Stroke({ color: "#ffb703aa", width: 10 }),
  image: new Circle({ radius: 12, fill: new Fill({ color: "#ffb703aa" }) }),
});

/** Parallel links bow out to either side, so that each can be seen and picked. */
function route(link: NetworkLink, start: Point, end: Point, twins: Map<string, number>): Point[] {
  if (link.vertices?.length) return [start, ...link.vertices, end];
  const pair = JSON.stringify([link.from, link.to].sort());
  const earlier = twins.get(pair) ?? 0;
  twins.set(pair, earlier + 1);
  if (!earlier) return [start, end];
  const side = (earlier % 2 ? 1 : -1) * (link.from < link.to ? 1 : -1);
  const bow = 0.15 * Math.ceil(earlier / 2) * side;
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const at = (share: number): Point => [
    start[0] + share * dx - bow * dy,
    start[1] + share * dy + bow * dx,
  ];
  return [start, at(0.25), at(0.75), end];
}

export function featuresOf(network: NetworkDocument, drawing: Drawing, result?: Result): Feature[] {
  const places = new Map(network.nodes.map((node, at) => [node.id, drawing.points[at] ?? [0, 0]]));
  const place = (id: string) => places.get(id) as Point;
  const heads = new Map(result?.nodes.map((node) => [node.id, node.pressure_head_m]));
  const rows = new Map(result?.links.map((link) => [link.id, link]));
  const twins = new Map<string, number>();
  const middles = new Map<string, number[]>();

  const links = network.links.map((link) => {
    const row = rows.get(link.id);
    const geometry = new LineString(route(link, place(link.from), place(link.to), twins));
    if (result?.loops.length) middles.set(link.id, geometry.getCoordinateAt(0.5));
    const flow = row ? `${fixed(Math.abs(row.flow_lps), 2)} L/s` : "";
    const text = `${link.id} ${row?.size ?? link.size ?? ""}\n${flow}`;
    const shut = row ? row.status === "closed" : link.closed;
    return new Feature({
      geometry,
      kind: "link",
      key: link.id,
      type: link.type,
      text,
      shut,
      flow: row?.flow_lps,
    });
  });
  const nodes = network.nodes.map(({ id, type }) => {
    const head = heads.get(id);
    return new Feature({
      geometry: new PointGeometry(place(id)),
      kind: "node",
      key: id,
      type: id === result?.summary.critical_node ? "critical" : type,
      text: typeof head === "number" ? `${id}\n${fixed(head, 2)} m` : id,
    });
  });
  const loops = (result?.loops ?? [])
    .filter((loop) => !loop.between)
    .map((loop) => {
      const extent = boundingExtent(loop.links.map((id) => middles.get(id) ?? [0, 0]));
      const room = Math.min(getWidth(extent), getHeight(extent));
      return new Feature({
        geometry: new PointGeometry(getCenter(extent)),
        text: `(${loop.id})`,
        room,
      });
    });
  return [...links, ...nodes, ...loops];
}

function linkStyles(feature: FeatureLike, resolution: number): Style[] {
  const geometry = feature.getGeometry() as LineString;
  const { type, shut, flow, text } = feature.getProperties();
  const pixels = geometry.getLength() / resolution;
  const styles = [shut ? shutLine : boldLine];
  const [x0 = 0, y0 = 0] = geometry.getCoordinateAt(0.49);
  const [x1 = 0, y1 = 0] = geometry.getCoordinateAt(0.51);
  const middle = new PointGeometry([(x0 + x1) / 2, (y0 + y1) / 2]);
  const heading = Math.atan2(x1 - x0, y1 - y0);
  const mark = (image: RegularShape) => styles.push(new Style({ geometry: middle, image }));
  if (type === "pump") {
    mark(dot(9, INK));
    mark(shape(3, 7, INK, heading));
  } else if (type === "valve" || type === "meter") {
    mark(shape(4, 8, INK, heading));
  } else if (pixels > 30 && Math.abs(flow ?? 0) > 5e-4) {
    mark(shape(3, 6.5, PIPE, heading + (flow > 0 ? 0 : Math.PI)));
  }
  if (pixels > 40) {
    const upright = Math.abs(y1 - y0) > Math.abs(x1 - x0);
    const offset = upright ? ({ offsetX: 10, textAlign: "left" } as const) : { offsetY: 20 };
    styles.push(new Style({ geometry: middle, text: label(text, PIPE, offset) }));
  }
  return styles;
}

/** Without `detailed`, as when a city is in view, only the lines and the sources are drawn. */
export function styleOf(feature: FeatureLike, resolution: number, detailed: boolean) {
  const [kind, type] = [feature.get("kind"), feature.get("type")];
  if (kind === "link") return detailed ? linkStyles(feature, resolution) : line;
  if (kind !== "node")
    return detailed && feature.get("room") / resolution > LEAST_LOOP_PIXELS
      ? new Style({
          text: label(feature.get("text"), "#8795a1", {
            declutterMode: "none",
            offsetX: 24,
            offsetY: 24,
          }),
        })
      : [];
  const special = type === "critical" ? critical : NODE_MARKS[type];
  if (!detailed)
    return special ? new Style({ image: special, zIndex: type === "critical" ? 2 : 1 }) : [];
  const text = label(feature.get("text"), type === "critical" ? MARK : INK, {
    offsetX: -7,
    offsetY: -4,
    textAlign: "right",
    textBaseline: "bottom",
  });
  return [new Style({ image: special ?? junction }), new Style({ text, zIndex: 1 })];
}
