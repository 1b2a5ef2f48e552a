import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { t } from "../i18n";
import type { Sheet } from "../types";

const AT_A_TIME = 300;

/** A sheet of sentences, which wrap. `after` adds a cell to each row. */
export function PlainSheet({
  sheet,
  after,
}: {
  sheet: Sheet;
  after?: (row: number) => ComponentChildren;
}) {
  const [most, setMost] = useState(AT_A_TIME);
  return (
    <>
      <table class="plain" data-sheet={sheet.id}>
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
        <button type="button" class="link" onClick={() => setMost(most + AT_A_TIME)}>
          {t("Show more ({count} left)", { count: sheet.rows.length - most })}
        </button>
      )}
    </>
  );
}
