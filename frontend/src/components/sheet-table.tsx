import { useEffect, useRef } from "preact/hooks";
import {
  type ColumnDefinition,
  FormatModule,
  FrozenColumnsModule,
  InteractionModule,
  ResizeTableModule,
  type RowComponent,
  SelectRowModule,
  SortModule,
  Tabulator,
} from "tabulator-tables";
import { fixed } from "../i18n";
import type { Column, Selection, Sheet } from "../types";

Tabulator.registerModule([
  FormatModule,
  FrozenColumnsModule,
  InteractionModule,
  ResizeTableModule,
  SelectRowModule,
  SortModule,
]);

/** Tabulator reads strings as HTML, so users' text is always handed to it as elements. */
function text(content: string, below = ""): HTMLElement {
  const span = document.createElement("span");
  span.textContent = content;
  if (below) span.append(Object.assign(document.createElement("small"), { textContent: below }));
  return span;
}

function definition(column: Column, at: number, sortable: boolean): ColumnDefinition {
  const { digits } = column;
  const align = digits === null ? "left" : "right";
  return {
    title: "",
    field: `c${at}`,
    titleFormatter: () => text(column.title, column.unit),
    formatter: (cell) => {
      const value = cell.getValue();
      const rounded = typeof value === "number" && digits !== null;
      return text(rounded ? fixed(value, digits) : String(value ?? ""));
    },
    hozAlign: align,
    headerHozAlign: align,
    headerSort: sortable,
    sorter: digits === null ? "alphanum" : "number",
    minWidth: 60,
  };
}

/** Under groups, the columns before the first group stay in view. */
function definitions(sheet: Sheet): ColumnDefinition[] {
  const grouped = sheet.columns.some((column) => column.group);
  const columns: ColumnDefinition[] = [];
  sheet.columns.forEach((column, at) => {
    const own = definition(column, at, !grouped);
    const { group } = column;
    if (group === null) {
      columns.push({ ...own, frozen: grouped });
    } else if (group === sheet.columns[at - 1]?.group) {
      columns.at(-1)?.columns?.push(own);
    } else {
      const first = { ...own, cssClass: "group-start" };
      columns.push({ title: "", titleFormatter: () => text(group), columns: [first] });
    }
  });
  return columns;
}

interface Props {
  sheet: Sheet;
  selected?: Selection;
  onSelect?: (selection: Selection) => void;
}

export function SheetTable({ sheet, selected, onSelect }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const built = useRef<Promise<Tabulator> | null>(null);
  const select = useRef(onSelect);
  select.current = onSelect;

  useEffect(() => {
    const totals = new Set(sheet.total_rows);
    const table = new Tabulator(holder.current as HTMLElement, {
      data: sheet.rows.map((row, id) => ({
        id,
        ...Object.fromEntries(row.map((cell, at) => [`c${at}`, cell])),
      })),
      columns: definitions(sheet),
      height: "100%",
      layout: "fitData",
      columnHeaderVertAlign: "bottom",
      selectableRows: "highlight",
      rowFormatter: (row) => row.getElement().classList.toggle("total", totals.has(row.getIndex())),
    });
    table.on("rowClick", (_: UIEvent, row: RowComponent) => {
      const id = sheet.elements[row.getIndex()];
      if (id && sheet.element_kind) select.current?.({ kind: sheet.element_kind, id });
    });
    const ready = new Promise<Tabulator>((done) => table.on("tableBuilt", () => done(table)));
    built.current = ready;
    return () => void ready.then(() => table.destroy());
  }, [sheet]);

  useEffect(() => {
    built.current?.then((table) => {
      table.deselectRow();
      const row = selected?.kind === sheet.element_kind ? sheet.elements.indexOf(selected.id) : -1;
      if (row >= 0) {
        table.selectRow([row]);
        table.scrollToRow(row, "center", false);
      }
    });
  }, [sheet, selected]);

  return (
    <div class="sheet" data-sheet={sheet.id}>
      <div class="sheet-rows">
        <div key={sheet} ref={holder} />
      </div>
      {sheet.footnotes.map((footnote) => (
        <p class="hint" key={footnote}>
          {footnote}
        </p>
      ))}
    </div>
  );
}
