/** What the pointer does on the drawing: selecting, moving, adding and splitting. */

import { buffer } from "ol/extent";
import Feature from "ol/Feature";
import { LineString, Point as PointGeometry } from "ol/geom";
import { Pointer } from "ol/interaction";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import VectorSource from "ol/source/Vector";
import type { Point } from "../types";
import type { Bench } from "../workbench/bench";
import { addNode, addPipe, moveNodes, rounded, splitPipe } from "../workbench/commands";
import { idOf, type Key, keyOf, kindOf } from "../workbench/store";
import type { Features } from "./features";

export type Tool = "select" | "node" | "pipe" | "split";
type Snapped = { spot: Point; key?: Key };
const REACH_PIXELS = 9;

const apart = (a: number[], b: number[]) =>
  Math.hypot((a[0] ?? 0) - (b[0] ?? 0), (a[1] ?? 0) - (b[1] ?? 0));

export class Tools extends Pointer {
  tool: Tool = "select";
  readonly sketch = new VectorSource<Feature>({ wrapX: false });
  private from?: string; // the node that the pipe being drawn starts at
  private drag?: { id: string; pixel: number[]; places?: Map<string, Point> };

  constructor(
    private bench: Bench,
    private features: Features,
  ) {
    super();
  }

  choose(tool: Tool) {
    [this.tool, this.from] = [tool, undefined];
    this.sketch.clear();
    this.bench.changed();
  }

  /** Ends the run of pipes, and then the tool. */
  escape() {
    if (this.tool === "select") this.bench.select([]);
    this.choose(this.from ? this.tool : "select");
  }

  /** To a node, else to a link, else into line with nodes in view, else to a round coordinate. */
  private snap({ coordinate, map }: MapBrowserEvent, moving?: string): Snapped {
    const resolution = map.getView().getResolution() ?? 1;
    const [x = 0, y = 0] = coordinate;
    const reach = REACH_PIXELS * resolution;
    const near = this.features.source
      .getFeaturesInExtent(buffer([x, y, x, y], reach))
      .map((one) => ({
        key: String(one.getId()),
        spot: one.getGeometry()?.getClosestPoint([x, y]) as Point,
      }))
      .filter(({ spot }) => apart(spot, coordinate) <= reach)
      .sort(
        (a, b) =>
          +(kindOf(b.key) === "nodes") - +(kindOf(a.key) === "nodes") ||
          apart(a.spot, coordinate) - apart(b.spot, coordinate),
      );
    if (near[0] && !moving) return near[0];
    const others = this.features.source
      .getFeaturesInExtent(map.getView().calculateExtent())
      .slice(0, 600)
      .map((one) => String(one.getId()))
      .flatMap((key) =>
        kindOf(key) === "nodes" && idOf(key) !== moving
          ? [this.features.place(idOf(key)) as Point]
          : [],
      );
    const grid = 10 ** Math.floor(Math.log10(resolution * 12));
    const along = (value: number, axis: 0 | 1) =>
      others.map((spot) => spot[axis]).find((one) => Math.abs(one - value) <= reach * 0.6) ??
      rounded(Math.round(value / grid) * grid, 6);
    return { spot: [along(x, 0), along(y, 1)] };
  }

  /** Once anything is placed by hand, a schematic layout becomes the network's own. */
  private pin() {
    const { store } = this.bench;
    const bent = store.links.map((link) => [link, this.features.bends(link)] as const);
    for (const node of store.nodes) {
      const [x, y] = (node.x == null && this.features.place(node.id)) || [];
      if (x !== undefined) store.save("nodes", { ...node, x, y });
    }
    for (const [link, vertices] of bent)
      if (vertices && vertices !== link.vertices) store.save("links", { ...link, vertices });
  }

  private nodeAt({ spot, key }: Snapped): string {
    const { store } = this.bench;
    if (key && kindOf(key) === "nodes") return idOf(key);
    this.pin();
    const link = key && store.link(idOf(key));
    const [x, y] = [rounded(spot[0], 4), rounded(spot[1], 4)];
    if (!link)
      return addNode(store, { x, y, elevation_m: store.node(this.from ?? "")?.elevation_m }).id;
    const geometry = this.features.byKey.get(key)?.getGeometry() as LineString;
    const route = geometry.getCoordinates() as Point[];
    const detours = route
      .slice(1)
      .map(
        (end, at) =>
          apart(route[at] as Point, spot) + apart(spot, end) - apart(route[at] as Point, end),
      );
    return splitPipe(store, link, route, detours.indexOf(Math.min(...detours)), [x, y]).id;
  }

  private click(event: MapBrowserEvent) {
    const { bench, tool } = this;
    const snapped = this.snap(event);
    if (tool === "select") {
      const adding = event.originalEvent.shiftKey || event.originalEvent.ctrlKey;
      const keys = new Set(adding ? bench.selection : []);
      if (snapped.key && !keys.delete(snapped.key)) keys.add(snapped.key);
      if (snapped.key && !["cases", "check", "team"].includes(bench.panel))
        bench.panel = "properties";
      return bench.select([...keys]);
    }
    if (tool === "split" && kindOf(snapped.key ?? ":") !== "links") return;
    bench.edit(() => {
      const id = this.nodeAt(snapped);
      if (tool === "pipe" && this.from && id !== this.from && bench.store.node(this.from)) {
        this.pin();
        addPipe(bench.store, this.from, id);
      }
      this.from = tool === "pipe" && id !== this.from ? id : undefined;
      bench.selection = new Set([keyOf("nodes", id)]);
    });
  }

  override handleEvent(event: MapBrowserEvent): boolean {
    if (event.type === "click") this.click(event);
    if (event.type === "dblclick" && this.tool !== "select") return false; // no zooming
    return super.handleEvent(event);
  }

  protected override handleMoveEvent(event: MapBrowserEvent) {
    if (this.tool === "select") return;
    const [{ spot }, start] = [this.snap(event), this.from && this.features.place(this.from)];
    this.sketch.clear();
    this.sketch.addFeature(new Feature(new PointGeometry(spot)));
    if (start) this.sketch.addFeature(new Feature(new LineString([start, spot])));
  }

  /** Only a selected node is dragged, so that a dense drawing can still be panned. */
  protected override handleDownEvent(event: MapBrowserEvent) {
    const { key } = this.snap(event);
    const few = this.bench.store.nodes.length <= 300;
    const movable = key && kindOf(key) === "nodes" && (few || this.bench.selection.has(key));
    this.drag =
      movable && this.tool === "select" && !this.bench.readOnly
        ? { id: idOf(key), pixel: event.pixel }
        : undefined;
    return !!this.drag;
  }

  protected override handleDragEvent(event: MapBrowserEvent) {
    const { drag, features, bench } = this;
    if (!drag || (!drag.places && apart(drag.pixel, event.pixel) < 4)) return;
    const [[x0, y0], [x1, y1]] = [features.place(drag.id) as Point, this.snap(event, drag.id).spot];
    const together = bench.selection.has(keyOf("nodes", drag.id))
      ? [...bench.selection]
      : [keyOf("nodes", drag.id)];
    drag.places = new Map();
    for (const id of together.filter((key) => kindOf(key) === "nodes").map(idOf)) {
      const [x, y] = features.place(id) ?? [x0, y0];
      drag.places.set(id, [rounded(x + x1 - x0, 6), rounded(y + y1 - y0, 6)]);
    }
    features.update(drag.places);
  }

  protected override handleUpEvent() {
    const places = this.drag?.places;
    this.drag = undefined;
    if (places) {
      this.bench.edit(() => {
        this.pin();
        moveNodes(this.bench.store, places);
      });
      this.features.update();
    }
    return false;
  }
}
