/** Inputs for a part of the document, made from the server's description of its fields. */

import { useId, useState } from "preact/hooks";
import { t, typedNumber } from "../i18n";
import type { Catalog, FormField, Values } from "../types";

interface Props<T> {
  value: T;
  onChange: (value: T) => void;
  catalogs: Catalog[];
}
type FieldProps = Props<unknown> & { field: FormField };

function applying(fields: FormField[], values: Values): FormField[] {
  const type = values.type ?? fields.find((field) => field.name === "type")?.default;
  return fields.filter((field) => !field.only.length || field.only.includes(String(type)));
}

/** Text that is not a number is kept as text, for the server to name in its refusal. */
function parsed(kind: FormField["kind"], text: string): unknown {
  if (!text.trim()) return undefined;
  if (kind === "number") return typedNumber(text) ?? text;
  if (kind !== "points") return text;
  const lines = text.split("\n").filter((line) => line.trim());
  return lines.map((line) =>
    line
      .trim()
      .split(/[\s,，]+/)
      .map((word) => typedNumber(word) ?? word),
  );
}

function TypedInput({ field, value, onChange, id }: FieldProps & { id: string }) {
  const shown = Array.isArray(value) ? value.map((point) => point.join(", ")).join("\n") : value;
  const [text, setText] = useState(String(shown ?? ""));
  const props = {
    id,
    name: field.name,
    value: text,
    placeholder: String(field.default ?? ""),
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => {
      setText(currentTarget.value);
      onChange(parsed(field.kind, currentTarget.value));
    },
  };
  return field.kind === "points" ? <textarea rows={4} {...props} /> : <input {...props} />;
}

function Choice({ field, value, onChange, id }: FieldProps & { id: string }) {
  return (
    <select
      id={id}
      name={field.name}
      value={String(value ?? field.default ?? "")}
      onChange={(event) => onChange(event.currentTarget.value || undefined)}
    >
      {field.default === null && <option value="">—</option>}
      {value !== undefined && !field.choices.some((choice) => choice.value === value) && (
        <option value={String(value)}>{String(value)}</option>
      )}
      {field.choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.title}
        </option>
      ))}
    </select>
  );
}

function Variant(props: FieldProps & { id: string }) {
  const { field, onChange, catalogs } = props;
  const value = (props.value ?? undefined) as Values | undefined;
  const chosen = field.choices.find((choice) => choice.value === value?.name);
  return (
    <>
      <Choice {...props} value={value?.name} onChange={(name) => onChange(name && { name })} />
      {value && chosen && chosen.fields.length > 0 && (
        <Fields
          key={chosen.value}
          fields={chosen.fields}
          value={value}
          onChange={onChange}
          catalogs={catalogs}
        />
      )}
    </>
  );
}

function List({ field, value, onChange, catalogs, id }: FieldProps & { id: string }) {
  const items = (value ?? []) as Values[];
  const change = (next: Values[]) => onChange(next.length ? next : undefined);
  return (
    <>
      <button type="button" class="link" id={id} onClick={() => change([...items, {}])}>
        {t("Add")}
      </button>
      {items.map((item, at) => (
        <div class="item" key={`${at} of ${items.length}`}>
          <Fields
            fields={field.fields}
            value={item}
            catalogs={catalogs}
            onChange={(changed) => change(items.map((old) => (old === item ? changed : old)))}
          />
          <button
            type="button"
            class="link"
            onClick={() => change(items.filter((old) => old !== item))}
          >
            {t("Remove")}
          </button>
        </div>
      ))}
    </>
  );
}

function Input(props: FieldProps & { id: string }) {
  const { field, value, onChange, catalogs, id } = props;
  if (field.kind === "choice") return <Choice {...props} />;
  if (field.kind === "variant") return <Variant {...props} />;
  if (field.kind === "list") return <List {...props} />;
  if (field.kind !== "flag" && field.kind !== "object") return <TypedInput {...props} />;
  const ticked = field.kind === "flag" ? true : {};
  return (
    <>
      <input
        type="checkbox"
        id={id}
        name={field.name}
        checked={!!value}
        onChange={(event) => onChange(event.currentTarget.checked ? ticked : undefined)}
      />
      {field.kind === "object" && !!value && (
        <Fields
          fields={field.fields}
          value={value as Values}
          onChange={onChange}
          catalogs={catalogs}
        />
      )}
    </>
  );
}

function withCatalogChoices(field: FormField, values: Values, catalogs: Catalog[]): FormField {
  const sizes = catalogs.find(({ id }) => id === values.catalog)?.sizes ?? [];
  const choices = {
    catalog: catalogs.map(({ id, name }) => ({ value: id, title: name, fields: [] })),
    size: sizes.map(({ size }) => ({ value: size, title: size, fields: [] })),
  }[field.name];
  return choices ? { ...field, kind: "choice", choices } : field;
}

export function Fields({
  fields,
  value,
  onChange,
  catalogs,
}: Props<Values> & { fields: FormField[] }) {
  const prefix = useId();
  // A link has a catalog with a size, or else a bore of its own.
  const visible = (values: Values) =>
    applying(fields, values).filter(
      ({ name }) => name !== (values.catalog ? "inner_diameter_mm" : "size"),
    );

  function change(name: string, changed: unknown) {
    const next = { ...value, [name]: changed };
    if (name === "catalog") next.size = undefined;
    const kept = visible(next);
    for (const field of fields) if (!kept.includes(field)) delete next[field.name];
    if (name === "type" && kept.some((field) => field.name === changed))
      next[String(changed)] ??= {};
    onChange(next);
  }

  return (
    <div class="fields">
      {visible(value).map((field) => (
        <div class="field" key={field.name}>
          <label for={prefix + field.name}>
            {field.title} <small>{field.unit}</small>
          </label>
          <Input
            id={prefix + field.name}
            field={withCatalogChoices(field, value, catalogs)}
            value={value[field.name] ?? undefined}
            onChange={(changed) => change(field.name, changed)}
            catalogs={catalogs}
          />
        </div>
      ))}
    </div>
  );
}
