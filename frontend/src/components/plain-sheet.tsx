import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";
import type { Sheet } from "../types";
import { Link } from "./link";

const AT_A_TIME = 300;

/** A sheet of sentences, which wrap. `after` adds a cell to each row. */
export function PlainSheet({
  sheet,
  after,
  headed,
}: {
  sheet: Sheet;
  headed?: boolean;
  after?: (row: number) => ComponentChildren;
}) {
  const [most, setMost] = useState(AT_A_TIME);
  return (
    <>
      <table class="plain" data-sheet={sheet.id}>
        {headed && (
          <thead>
            <tr>
              {sheet.columns.map(({ key, title, unit }) => (
                <th key={key}>
                  {title} <small>{unit}</small>
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {sheet.rows.slice(0, most).map((row, number) => (
            <tr key={`${number} ${row[0]}`}>
              {sheet.columns.map((column, at) => (
                <td key={column.key} class={column.key}>
                  {row[at]}
                </td>
              ))}
              {after && <td class="after">{after(number)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      {sheet.rows.length > most && (
        <Link onClick={() => setMost(most + AT_A_TIME)}>
          {t("Show more ({count} left)", { count: sheet.rows.length - most })}
        </Link>
      )}
    </>
  );
}

export const isProse = ({ columns }: Sheet) =>
  ["message", "value"].includes(columns.at(-1)?.key ?? "");

export function PlainSheets({ sheets }: { sheets: Sheet[] }) {
  return sheets.map((sheet) => (
    <section key={sheet.id}>
      <h2>{sheet.title}</h2>
      <PlainSheet sheet={sheet} headed={!isProse(sheet)} />
    </section>
  ));
}
