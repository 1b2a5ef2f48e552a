import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../i18n";
import { GridController } from "./controller";
import type { GridModel } from "./model";

interface Props {
  id: string;
  /** Asked afresh at every use, as an edit changes it before the page is drawn again. */
  model: () => GridModel;
  /** The row to bring into view, when it was chosen elsewhere. */
  shownRow: number;
  children?: ComponentChildren;
}

export function Grid({ id, model, shownRow, children }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const input = useRef<HTMLTextAreaElement>(null);
  const latest = useRef(model);
  latest.current = model;
  const [grid, setGrid] = useState<GridController>();
  const [, redraw] = useState({});
  const { columns, readOnly } = model();
  const layout = columns.map(({ title }) => title).join();

  useLayoutEffect(() => {
    const element = holder.current?.appendChild(document.createElement("div")) as HTMLElement;
    const box = input.current as HTMLTextAreaElement;
    const made = new GridController(
      element,
      box,
      () => latest.current(),
      () => redraw({}),
    );
    setGrid((old) => {
      if (old) made.moveTo(old.range.active, false, false);
      return made;
    });
    return () => {
      made.view.destroy();
      element.remove();
    };
  }, [layout]);

  useEffect(() => {
    grid?.view.refresh();
    holder.current?.parentElement
      ?.querySelector(".suggested")
      ?.scrollIntoView({ block: "nearest" });
  });

  useEffect(() => {
    if (grid && shownRow >= 0 && document.activeElement !== input.current)
      grid.moveTo({ row: shownRow, column: grid.range.active.column }, false, false);
  }, [grid, shownRow]);

  const keepingFocus = (action: () => void) => (event: Event) => {
    event.preventDefault();
    input.current?.focus({ preventScroll: true });
    action();
  };
  const cell = grid?.cell;
  return (
    <div class="sheet grid" data-sheet={id}>
      <div class="sheet-rows">
        {/* biome-ignore lint/a11y: the text box below takes the keyboard for these cells */}
        <div
          ref={holder}
          onMouseDown={(event) => grid?.onMouse(event)}
          onMouseOver={(event) => grid?.onMouse(event)}
        />
        <div class={grid?.mode ? "cell-editor editing" : "cell-editor"}>
          <textarea
            ref={input}
            rows={1}
            wrap="off"
            aria-label={columns[grid?.range.active.column ?? 0]?.title}
            data-idle={grid?.mode ? undefined : ""}
            onKeyDown={(event) => grid?.onKey(event)}
            onInput={() => grid?.begin("typing")}
            onBlur={() => grid?.finish()}
            onCopy={(event) => grid?.onClipboard(event)}
            onCut={(event) => grid?.onClipboard(event)}
            onPaste={(event) => grid?.onClipboard(event)}
          />
          {cell?.choices && !cell.locked && !readOnly && (
            <button
              type="button"
              tabIndex={-1}
              aria-label={t("Choices")}
              onMouseDown={keepingFocus(() => grid?.begin("amending"))}
            >
              ▾
            </button>
          )}
          {!!grid?.suggestions.length && (
            <div class="suggestions" role="listbox">
              {grid.suggestions.map((text, at) => (
                <div
                  key={text}
                  role="option"
                  tabIndex={-1}
                  aria-selected={at === grid.suggested}
                  class={at === grid.suggested ? "suggested" : ""}
                  onMouseDown={keepingFocus(() => grid.finish(text, true))}
                >
                  {text}
                </div>
              ))}
            </div>
          )}
        </div>
      </div>
      <div class="row footer">
        {cell?.fault ? (
          <span class="fault">{cell.fault}</span>
        ) : (
          <span class="hint">
            {!readOnly &&
              t(
                "Type in the last row, or paste from Excel. Ctrl+D fills down; Ctrl+Enter fills the selection.",
              )}
          </span>
        )}
        {!readOnly && (
          <button type="button" class="link" onMouseDown={keepingFocus(() => grid?.fillDown())}>
            {t("Fill down")}
          </button>
        )}
        {children}
      </div>
    </div>
  );
}
