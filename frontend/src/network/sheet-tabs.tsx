import { useState } from "preact/hooks";
import { PlainSheet } from "../components/plain-sheet";
import { SheetTable } from "../components/sheet-table";
import type { Selection, Sheet } from "../types";

interface Props {
  sheets: Sheet[];
  selected?: Selection;
  onSelect: (selection: Selection) => void;
}

export function SheetTabs({ sheets, selected, onSelect }: Props) {
  const [chosen, choose] = useState("");
  const sheet = sheets.find(({ id }) => id === chosen) ?? sheets[0];
  const isProse = sheet?.columns.at(-1)?.key === "message";
  return (
    <section class="sheets">
      <div class="tabs" role="tablist">
        {sheets.map(({ id, title, rows }) => (
          <button
            type="button"
            role="tab"
            key={id}
            data-tab={id}
            aria-selected={id === sheet?.id}
            onClick={() => choose(id)}
          >
            {title} {id === "findings" && <span class="count">{rows.length}</span>}
          </button>
        ))}
      </div>
      {sheet && isProse && (
        <div class="prose">
          <PlainSheet sheet={sheet} />
        </div>
      )}
      {sheet && !isProse && <SheetTable sheet={sheet} selected={selected} onSelect={onSelect} />}
    </section>
  );
}
