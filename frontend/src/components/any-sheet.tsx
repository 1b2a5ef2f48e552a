import { useState } from "preact/hooks";
import type { Sheet } from "../types";
import { isProse, PlainSheet } from "./plain-sheet";
import { SheetTable, type SheetTableProps } from "./sheet-table";
import { Tabs } from "./tabs";

export function AnySheet(props: SheetTableProps) {
  if (!isProse(props.sheet)) return <SheetTable {...props} />;
  return (
    <div class="prose">
      <PlainSheet sheet={props.sheet} />
    </div>
  );
}

export function TabbedSheets({
  sheets,
  ...rest
}: Omit<SheetTableProps, "sheet"> & { sheets: Sheet[] }) {
  const [chosen, choose] = useState("");
  const sheet = sheets.find(({ id }) => id === chosen) ?? sheets[0];
  if (!sheet) return null;
  return (
    <>
      {sheets.length > 1 && <Tabs tabs={sheets} chosen={sheet.id} onChoose={choose} />}
      <AnySheet sheet={sheet} {...rest} />
    </>
  );
}
