/** Keeps the map's features level with the network, touching only those that changed. */

import Feature from "ol/Feature";
import { LineString, Point as PointGeometry } from "ol/geom";
import VectorSource from "ol/source/Vector";
import type { NetworkLink, Point } from "../types";
import type { Bench } from "../workbench/bench";
import { type Key, keyOf } from "../workbench/store";

/** Parallel links bow out to either side, so that each can be seen and picked. */
function bowed(link: NetworkLink, start: Point, end: Point, twins: Map<string, number>): Point[] {
  const pair = link.from < link.to ? `${link.from}\n${link.to}` : `${link.to}\n${link.from}`;
  const earlier = twins.get(pair) ?? 0;
  twins.set(pair, earlier + 1);
  if (!earlier) return [];
  const bow =
    0.15 * Math.ceil(earlier / 2) * (earlier % 2 ? 1 : -1) * (link.from < link.to ? 1 : -1);
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  return [0.25, 0.75].map((share) => [
    start[0] + share * dx - bow * dy,
    start[1] + share * dy + bow * dx,
  ]);
}

export class Features {
  readonly source = new VectorSource<Feature>({ wrapX: false });
  readonly byKey = new Map<Key, Feature>();
  private shapes = new Map<Key, number[]>();

  constructor(private bench: Bench) {}

  place(id: string): Point | undefined {
    const { x, y } = this.bench.store.node(id) ?? { id };
    return typeof x === "number" && typeof y === "number"
      ? [x, y]
      : this.bench.schematic.places.get(id);
  }

  bends(link: NetworkLink): Point[] | undefined {
    if (link.vertices?.length) return link.vertices;
    return this.bench.store.node(link.from)?.x == null
      ? this.bench.schematic.bends.get(link.id)
      : undefined;
  }

  /** `moved` shows nodes where they are being dragged to. */
  update(moved = new Map<string, Point>()) {
    const { store } = this.bench;
    const place = (id: string) => moved.get(id) ?? this.place(id);
    const [present, added, twins] = [new Set<Key>(), [] as Feature[], new Map<string, number>()];
    const put = (key: Key, points: Point[]) => {
      present.add(key);
      const [flat, old] = [points.flat(), this.shapes.get(key)];
      if (old?.length === flat.length && old.every((value, at) => value === flat[at])) return;
      this.shapes.set(key, flat);
      const geometry = points.length > 1 ? new LineString(flat, "XY") : new PointGeometry(flat);
      const feature = this.byKey.get(key);
      if (feature) return feature.setGeometry(geometry);
      const made = new Feature(geometry);
      made.setId(key);
      this.byKey.set(key, made);
      added.push(made);
    };
    for (const link of store.links) {
      const [start, end] = [place(link.from), place(link.to)];
      if (start && end)
        put(keyOf("links", link.id), [
          start,
          ...(this.bends(link) ?? bowed(link, start, end, twins)),
          end,
        ]);
    }
    for (const { id } of store.nodes) {
      const spot = place(id);
      if (spot) put(keyOf("nodes", id), [spot]);
    }
    const gone = [...this.byKey].filter(([key]) => !present.has(key));
    for (const [key] of gone) {
      this.byKey.delete(key);
      this.shapes.delete(key);
    }
    this.source.removeFeatures(gone.map(([, feature]) => feature));
    this.source.addFeatures(added);
  }
}
