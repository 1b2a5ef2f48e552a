/** The nodes or the links, as a table to type in. */

import { useMemo } from "preact/hooks";
import { Grid } from "../grid/grid";
import type { GridModel } from "../grid/model";
import { t } from "../i18n";
import type { NetworkNode, Values } from "../types";
import type { Bench } from "./bench";
import { columnNamed, columnsOf, type ElementColumn } from "./columns";
import { freeId, pipeLikeTheLast, remove, replaceElements } from "./commands";
import { type Collection, type Key, keyOf, kindOf } from "./store";

type Writing = { row: number; column?: ElementColumn; text: string };

/** A new link named like 1-2 has those ends. A cell that an element's type lacks is passed over. */
function write(bench: Bench, collection: Collection, writings: Writing[]) {
  const { store } = bench;
  const elements = store.list(collection);
  const fresh = collection === "links" ? pipeLikeTheLast(store) : {};
  const rows = new Map<number, Values>();
  const typesFirst = [...writings].sort(
    (a, b) => +(b.column?.path[0] === "type") - +(a.column?.path[0] === "type"),
  );
  for (const { row, column, text } of typesFirst) {
    if (!column?.write || (!elements[row] && !text.trim())) continue;
    const element = rows.get(row) ?? elements[row] ?? fresh;
    if (!column.read(element).locked) rows.set(row, column.write(element, text));
  }
  const typed = new Set([...rows.values()].map(({ id }) => id));
  let number = Number(freeId(store, collection).slice(1));
  const unusedId = (): string => {
    const id = (collection === "nodes" ? "J" : "P") + number++;
    return typed.has(id) || store.values.has(keyOf(collection, id)) ? unusedId() : id;
  };
  const changed = [...rows]
    .sort(([a], [b]) => a - b)
    .map(([row, values]): [Key | undefined, NetworkNode] => {
      const old = elements[row];
      const id = String(values.id ?? old?.id ?? unusedId());
      const ends =
        collection === "links" &&
        !values.from &&
        !values.to &&
        id.match(/^([^-–—－~～]+)[-–—－~～]([^-–—－~～]+)$/);
      const named = ends ? { from: ends[1]?.trim(), to: ends[2]?.trim() } : {};
      return [old && keyOf(collection, old.id), { ...values, ...named, id }];
    });
  bench.edit(() => {
    const made = replaceElements(store, collection, changed);
    if (made.length)
      bench.say(
        t("New nodes: {ids}", {
          ids: made.slice(0, 12).join(", ") + (made.length > 12 ? " …" : ""),
        }),
      );
  });
}

/** With a row of headings, columns go by their headings, and rows with known ids to their rows. */
function pasted(
  bench: Bench,
  collection: Collection,
  columns: ElementColumn[],
  rows: string[][],
  top: number,
  left: number,
): Writing[] {
  const [first = [], ...body] = rows;
  const named = first.map((heading) =>
    columnNamed(heading, columns, bench.forms[collection], bench.around),
  );
  if (named.filter(Boolean).length < Math.min(2, first.length) || !body.length) {
    if (left + first.length > columns.length) throw t("What was pasted is wider than the table.");
    return rows.flatMap((cells, down) =>
      cells.map((text, across) => ({ row: top + down, column: columns[left + across], text })),
    );
  }
  const unknown = first.filter((heading, at) => heading.trim() && !named[at]);
  if (unknown.length)
    bench.say(
      t("These columns were not pasted, as none has their name: {names}", {
        names: unknown.join(", "),
      }),
    );
  const elements = bench.store.list(collection);
  const rowOf = new Map(elements.map(({ id }, row) => [id, row]));
  const ids = named.findIndex((column) => column?.path[0] === "id");
  let next = ids < 0 ? top : elements.length;
  return body.flatMap((cells) => {
    const row = rowOf.get(cells[ids]?.trim() ?? "") ?? next++;
    return cells.map((text, at) => ({ row, column: named[at], text }));
  });
}

export function ElementGrid({ bench, collection }: { bench: Bench; collection: Collection }) {
  const { store, sync, around } = bench;
  const columns = useMemo(
    () => columnsOf(bench.forms[collection], store.list(collection), around),
    [collection, store.version, bench.fixtures],
  );

  function model(): GridModel {
    const elements = store.list(collection);
    const key = (row: number) => keyOf(collection, elements[row]?.id ?? "");
    return {
      columns,
      count: elements.length,
      readOnly: bench.readOnly,
      marked: (row) => bench.selection.has(key(row)),
      cell(row, at) {
        const [element, column] = [elements[row], columns[at]];
        const cell = column?.read(element ?? {}) ?? { text: "" };
        const place = (path: string[]) => {
          const found = columns.findIndex(
            (one) => one.path.length > 0 && one.path.every((part, depth) => part === path[depth]),
          );
          return found >= 0 ? found : path.length ? columns.length - 1 : 0;
        };
        const fault = sync.faults.get(key(row))?.find(({ path }) => place(path) === at)?.detail;
        if (element?.catalog && column?.path[0] === "size")
          cell.hint = bench.rows?.links.get(element.id)?.size ?? t("Automatic");
        return { ...cell, fault };
      },
      enter: (entries) =>
        write(
          bench,
          collection,
          entries.map((one) => ({ ...one, column: columns[one.column] })),
        ),
      paste: (rows, top, left) =>
        bench.attempt(() =>
          write(bench, collection, pasted(bench, collection, columns, rows, top, left)),
        ),
      select: (first, last) =>
        bench.select(elements.slice(first, last + 1).map(({ id }) => keyOf(collection, id))),
    };
  }

  const chosen = [...bench.selection].filter((key) => kindOf(key) === collection);
  const shownRow =
    chosen.length === 1
      ? store.list(collection).findIndex(({ id }) => keyOf(collection, id) === chosen[0])
      : -1;
  return (
    <Grid id={`input-${collection}`} model={model} shownRow={shownRow}>
      {!bench.readOnly && (
        <button
          type="button"
          class="link"
          disabled={!chosen.length}
          onClick={() => bench.edit(() => remove(store, chosen))}
        >
          {t("Delete rows")}
        </button>
      )}
    </Grid>
  );
}
