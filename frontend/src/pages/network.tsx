import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { Problems } from "../components/problems";
import { Drawing } from "../drawing/drawing";
import { useLoaded } from "../hooks";
import { t } from "../i18n";
import { Side } from "../panels/side";
import { Banners } from "../workbench/banners";
import { Bench } from "../workbench/bench";
import { Tables } from "../workbench/tables";
import { Toolbar } from "../workbench/toolbar";

/** A box that is being typed in keeps its own undo. */
function onKey(bench: Bench, event: KeyboardEvent) {
  const target = event.target as HTMLElement;
  const typing =
    target.matches("input:not([type=checkbox]), textarea") && !target.hasAttribute("data-idle");
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (bench.readOnly || target.closest("dialog")) return;
  if (event.key === "F9" && !bench.calculations.busy) bench.calculations.start();
  else if (key === "z" && !typing) bench.travel(event.shiftKey ? "redo" : "undo");
  else if (key === "y" && !typing) bench.travel("redo");
  else return;
  event.preventDefault();
}

function Workbench({ bench }: { bench: Bench }) {
  const [, redraw] = useState({});
  const [height, setHeight] = useState(() => Math.round(innerHeight * 0.46));
  useLayoutEffect(() => {
    bench.store.listeners.add(() => redraw({}));
    addEventListener("keydown", (event) => onKey(bench, event));
    redraw({});
  }, [bench]);
  const name = bench.store.field("name", "");
  useEffect(() => {
    document.title = `${name || t("Unnamed network")} · ${document.title.split(" · ").at(-1)}`;
  }, [name]);
  return (
    <>
      <Toolbar bench={bench} />
      <div class="bench">
        <div class="stack">
          <div class="upper" style={{ height: `${height}px` }}>
            <Drawing bench={bench} />
            <Banners bench={bench} />
          </div>
          <div
            class="splitter"
            title={t("Drag to share the height between the drawing and the tables")}
            onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
            onPointerMove={({ buttons, clientY, currentTarget }) => {
              const top = currentTarget.parentElement?.getBoundingClientRect().top ?? 0;
              if (buttons) setHeight(Math.max(60, Math.min(clientY, innerHeight - 90) - top));
            }}
          />
          <Tables bench={bench} />
        </div>
        <Side bench={bench} />
      </div>
    </>
  );
}

export default function NetworkPage({ id }: { id: number }) {
  const { value: bench, problem } = useLoaded(() => Bench.open(id));
  if (bench) return <Workbench bench={bench} />;
  return problem ? <Problems problem={problem} /> : <p class="empty">{t("Reading…")}</p>;
}
