import { useEffect, useState } from "preact/hooks";
import { PlainSheet } from "../components/plain-sheet";
import { SheetTable } from "../components/sheet-table";
import type { Selection, Sheet } from "../types";

interface Props {
  sheets: Sheet[];
  result: unknown;
  selected?: Selection;
  onSelect: (selection: Selection) => void;
}

export function SheetTabs({ sheets, result, selected, onSelect }: Props) {
  const [chosen, choose] = useState("");
  // A new result turns from the input to the results, but keeps the result sheet being read.
  useEffect(() => {
    if (result) choose((last) => (last.startsWith("input-") ? "" : last));
  }, [result]);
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
