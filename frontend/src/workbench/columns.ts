/** The columns of the node and the link table, and how each reads and writes an element. */

import {
  begun,
  choicesOf,
  folded,
  ofSystem,
  ofType,
  parsed,
  type Surroundings,
  shown,
  withField,
} from "../forms/rules";
import type { Cell, GridColumn } from "../grid/model";
import { t, typedNumber } from "../i18n";
import type { FormField, NetworkNode, Values } from "../types";

export interface ElementColumn extends GridColumn {
  path: string[];
  read: (element: Values) => Cell;
  write?: (element: Values, text: string) => Values;
}

const SIMPLE = ["number", "text", "flag", "choice"];
const FIRST = [
  "id",
  "from",
  "to",
  "length_m",
  "catalog",
  "size",
  "elevation_m",
  "demand_lps",
  "fixtures",
];
const USUAL_FIXTURES = ["wash-basin", "kitchen-sink", "wc-cistern", "shower", "washing-machine"];

function widthOf(title: string, least: number) {
  const letters = [...title].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 13 : 7.4), 22);
  return Math.max(least, Math.min(letters, 170));
}

function simple(field: FormField, fields: FormField[], around: Surroundings): ElementColumn {
  const listed = field.kind === "choice" || field.refers === "catalog" || field.refers === "size";
  const least =
    field.refers === "catalog" ? 170 : field.kind === "number" || field.kind === "flag" ? 62 : 88;
  return {
    path: [field.name],
    title: field.title,
    unit: field.unit,
    width: widthOf(field.title, least),
    numeric: field.kind === "number",
    read(element) {
      const locked = !ofType(field, fields, element);
      const choices = choicesOf(field, element, around);
      return {
        text: shown(field, element[field.name], choices),
        hint: locked || !element.id ? "" : shown(field, field.default || null, choices),
        locked,
        flag: field.kind === "flag",
        choices: listed ? () => choices.map(({ title }) => title) : undefined,
      };
    },
    write(element, text) {
      const value = parsed(field, text, choicesOf(field, element, around));
      return withField(fields, element, field.name, value, around);
    },
  };
}

/** The law's name, and beside it the one figure that most laws take. */
function lawColumns(field: FormField, fields: FormField[]): ElementColumn[] {
  const law = (element: Values) => (element[field.name] ?? {}) as Values;
  const choice = (name: unknown) => field.choices.find(({ value }) => value === name);
  const figure = (element: Values) =>
    choice(law(element).name)?.fields.find((one) => one.kind === "number" && one.required);
  const name: ElementColumn = {
    path: [field.name, "name"],
    title: field.title,
    unit: "",
    width: 170,
    read: (element) => ({
      text: shown(field, law(element).name),
      hint: element.catalog && ofType(field, fields, element) ? t("As the catalog") : "",
      locked: !ofType(field, fields, element),
      choices: () => field.choices.map(({ title }) => title),
    }),
    write(element, text) {
      const name = parsed(field, text, field.choices);
      if (name === law(element).name) return element;
      return { ...element, [field.name]: name && { name, ...begun(choice(name)?.fields ?? []) } };
    },
  };
  const coefficient: ElementColumn = {
    path: [field.name],
    title: t("Roughness"),
    unit: "C, n, ε",
    width: widthOf(t("Roughness"), 70),
    numeric: true,
    read: (element) => ({
      text: String(law(element)[figure(element)?.name ?? ""] ?? ""),
      locked: !figure(element),
    }),
    write(element, text) {
      const own = figure(element);
      return own
        ? { ...element, [field.name]: { ...law(element), [own.name]: parsed(own, text) } }
        : element;
    },
  };
  return [name, coefficient];
}

function fixtureColumns(
  field: FormField,
  fields: FormField[],
  elements: Values[],
  around: Surroundings,
) {
  const counts = (element: Values) => (element[field.name] ?? {}) as Values;
  const known = new Map(around.fixtures?.map(({ id, name }) => [id, name]));
  const ids = new Set(USUAL_FIXTURES.filter((id) => known.has(id)));
  for (const element of elements) for (const id in counts(element)) ids.add(id);
  return [...ids].map((id) => fixtureColumn(field, fields, id, known.get(id) ?? id));
}

function fixtureColumn(
  field: FormField,
  fields: FormField[],
  id: string,
  title: string,
): ElementColumn {
  const counts = (element: Values) => (element[field.name] ?? {}) as Values;
  return {
    path: [field.name, id],
    title,
    unit: "",
    width: widthOf(title, 56),
    numeric: true,
    read: (element) => ({
      text: String(counts(element)[id] ?? ""),
      locked: !ofType(field, fields, element),
    }),
    write(element, text) {
      const { [id]: _old, ...others } = counts(element);
      const next = text.trim() ? { ...counts(element), [id]: typedNumber(text) ?? text } : others;
      return { ...element, [field.name]: Object.keys(next).length ? next : undefined };
    },
  };
}

export function columnsOf(
  fields: FormField[],
  elements: NetworkNode[],
  around: Surroundings,
): ElementColumn[] {
  const types = new Set(["junction", "source", "pipe", ...elements.map(({ type }) => type)]);
  const rank = ({ name }: FormField) => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  const used = fields
    .filter((field) => !field.only.length || field.only.some((type) => types.has(type)))
    .filter((field) => ofSystem(field, around.system))
    .sort((a, b) => rank(a) - rank(b));
  const rest = used.filter(
    ({ kind, name }) => ![...SIMPLE, "variant"].includes(kind) && name !== "fixtures",
  );
  const columns = used.flatMap((field) => {
    if (field.kind === "variant") return lawColumns(field, fields);
    if (field.name === "fixtures") return fixtureColumns(field, fields, elements, around);
    return rest.includes(field) ? [] : [simple(field, fields, around)];
  });
  const described = (element: Values) =>
    rest
      .map((field) => [
        field.title,
        shown(field, element[field.name], choicesOf(field, element, around), around),
      ])
      .flatMap(([title, text]) => (text ? [`${title}: ${text.replaceAll("\n", "; ")}`] : []))
      .join("  ");
  const more = { path: [], title: t("More (see Properties)"), unit: "", width: 320 };
  return [...columns, { ...more, read: (element) => ({ text: described(element), locked: true }) }];
}

/** The column that a pasted heading names, which may be a fixture that has none yet. */
export function columnNamed(
  heading: string,
  columns: ElementColumn[],
  fields: FormField[],
  around: Surroundings,
) {
  if (!heading.trim()) return undefined;
  const names = [heading, heading.replace(/[(（[].*/s, "")].map(folded);
  const named = (...spellings: unknown[]) => spellings.some((one) => names.includes(folded(one)));
  const fixture = around.fixtures?.find(({ id, name }) => named(id, name));
  const counts = fields.find(
    (field) => field.name === "fixtures" && ofSystem(field, around.system),
  );
  if (fixture && counts) return fixtureColumn(counts, fields, fixture.id, fixture.name);
  const column = columns.find(({ title, unit, path }) =>
    named(title, title + unit, path.join(".")),
  );
  const unit = heading.match(/[(（[](.+)[)）\]]/s)?.[1];
  if (column?.unit && unit && folded(unit) !== folded(column.unit))
    throw t('The column "{heading}" must be in {unit}.', { heading, unit: column.unit });
  return column;
}
