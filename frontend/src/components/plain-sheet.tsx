import type { Sheet } from "../types";

/** A sheet of sentences, which wrap. */
export function PlainSheet({ sheet }: { sheet: Sheet }) {
  return (
    <table class="plain" data-sheet={sheet.id}>
      <tbody>
        {sheet.rows.map((row) => (
          <tr key={row.join()}>
            {sheet.columns.map((column, at) => (
              <td key={column.key} class={column.key}>
                {row[at]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
