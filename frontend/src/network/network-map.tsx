import { Zoom } from "ol/control";
import { containsExtent, getCenter, getHeight, getWidth, isEmpty } from "ol/extent";
import VectorLayer from "ol/layer/Vector";
import VectorImageLayer from "ol/layer/VectorImage";
import OlMap from "ol/Map";
import Projection from "ol/proj/Projection";
import VectorSource from "ol/source/Vector";
import View from "ol/View";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { t } from "../i18n";
import type { Drawing, NetworkDocument, Result, Selection } from "../types";
import { featuresOf, highlight, styleOf } from "./features";

const MOST_DETAILED = 500;

function createMap() {
  const source = new VectorSource({ wrapX: false });
  const marked = new VectorSource({ wrapX: false });
  const projection = new Projection({ code: "plan", units: "m" });
  const view = new View({
    projection,
    center: [0, 0],
    resolution: 1,
    enableRotation: false,
    minResolution: 1e-9,
    maxResolution: 1e10,
  });
  let detailed = false;
  const layer = new VectorImageLayer({
    source,
    declutter: true,
    style: (feature, resolution) => styleOf(feature, resolution, detailed),
  });
  const map = new OlMap({
    view,
    layers: [new VectorLayer({ source: marked, style: highlight }), layer],
    controls: [new Zoom({ zoomInTipLabel: t("Zoom in"), zoomOutTipLabel: t("Zoom out") })],
  });

  function chooseDetail() {
    const few = source.getFeaturesInExtent(view.calculateExtent()).length <= MOST_DETAILED;
    if (few !== detailed) layer.changed();
    detailed = few;
  }

  function fit() {
    const extent = source.getExtent();
    if (!extent || isEmpty(extent)) return;
    if (getWidth(extent) || getHeight(extent)) view.fit(extent, { padding: [44, 90, 44, 90] });
    else view.setCenter(getCenter(extent));
    chooseDetail();
  }

  map.on("moveend", chooseDetail);
  return { map, view, source, marked, layer, fit, chooseDetail };
}

interface Props {
  network: NetworkDocument;
  drawing: Drawing;
  result?: Result;
  selected?: Selection;
  onSelect: (selection?: Selection) => void;
}

export function NetworkMap({ network, drawing, result, selected, onSelect }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const { map, view, source, marked, layer, fit, chooseDetail } = useMemo(createMap, []);
  const features = useMemo(() => featuresOf(network, drawing, result), [network, drawing, result]);
  const fitted = useRef("");

  useEffect(() => {
    map.setTarget(holder.current ?? undefined);
    source.clear(true);
    source.addFeatures(features);
    const extent = String(source.getExtent());
    if (extent !== fitted.current) fit();
    fitted.current = extent;
    chooseDetail();
  }, [map, source, features, fit, chooseDetail]);

  useEffect(() => {
    function pick({ pixel }: { pixel: number[] }) {
      const hits = map.getFeaturesAtPixel(pixel, {
        hitTolerance: 5,
        layerFilter: (one) => one === layer,
      });
      const hit =
        hits.find((one) => one.get("kind") === "node") ?? hits.find((one) => one.get("kind"));
      onSelect(hit && { kind: hit.get("kind"), id: hit.get("key") });
    }
    map.on("click", pick);
    return () => map.un("click", pick);
  }, [map, layer, onSelect]);

  useEffect(() => {
    marked.clear();
    const feature =
      selected &&
      features.find((one) => one.get("key") === selected.id && one.get("kind") === selected.kind);
    const extent = feature?.getGeometry()?.getExtent();
    if (!feature || !extent) return;
    marked.addFeature(feature.clone());
    if (!containsExtent(view.calculateExtent(), extent)) view.setCenter(getCenter(extent));
  }, [marked, view, features, selected]);

  return (
    <div class="drawing">
      <div class="map" ref={holder} role="img" aria-label={t("Drawing of the network")} />
      <button type="button" class="fit" onClick={fit}>
        {t("Whole network")}
      </button>
      <p class="hint">
        {drawing.schematic && t("Nodes without coordinates are placed schematically.")}{" "}
        {result && t("Nodes show their free head; the critical node is ringed in orange.")}
      </p>
    </div>
  );
}
