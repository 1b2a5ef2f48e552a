import { t } from "../i18n";
import type { FormField, Forms, NetworkDocument, Sheet, Values } from "../types";

function described(fields: FormField[], values: Values): string {
  return fields
    .map((field) => [field, shown(field, values[field.name])] as const)
    .filter(([, text]) => text !== null)
    .map(([field, text]) =>
      field.name === "type" ? text : `${field.title} ${text} ${field.unit}`.trim(),
    )
    .join("; ");
}

function shown(field: FormField, value: unknown): string | number | null {
  if (value === undefined || value === null || value === false) return null;
  const parts = value as Values;
  const choice = field.choices.find((one) => one.value === (parts.name ?? value));
  switch (field.kind) {
    case "number":
      return Number((value as number).toPrecision(10));
    case "flag":
      return "✓";
    case "choice":
      return choice?.title ?? String(value);
    case "variant":
      return `${choice?.title} ${described(choice?.fields ?? [], parts)}`;
    case "object":
      return described(field.fields, parts);
    case "points":
      return (value as number[][])
        .map((point) => `(${point.map((x) => Number(x.toPrecision(5))).join(", ")})`)
        .join(" ");
    case "list":
      return (value as Values[]).map((item) => described(field.fields, item)).join(" | ") || null;
    default:
      return String(value);
  }
}

function inputSheet(
  kind: "node" | "link",
  title: string,
  fields: FormField[],
  members: Values[],
): Sheet {
  const used = fields.filter(
    (field) => field.required || members.some((member) => member[field.name]),
  );
  return {
    id: `input-${kind}s`,
    title,
    columns: used.map(({ name, title, unit }) => ({
      key: name,
      title,
      unit,
      digits: null,
      group: null,
    })),
    rows: members.map((member) =>
      used.map((field) => shown(field, member[field.name] ?? field.default)),
    ),
    element_kind: kind,
    elements: members.map((member) => String(member.id)),
    total_rows: [],
    footnotes: [],
  };
}

/** The network as it was entered, with only the columns that it uses. */
export function inputSheets(network: NetworkDocument, forms: Forms): Sheet[] {
  return [
    inputSheet("link", t("Link data"), forms.links, network.links),
    inputSheet("node", t("Node data"), forms.nodes, network.nodes),
  ];
}
