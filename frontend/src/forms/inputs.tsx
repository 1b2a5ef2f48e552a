/** The inputs for single values. */

import { useId, useState } from "preact/hooks";
import { t, typedNumber } from "../i18n";
import type { Choice, FormField } from "../types";
import { parsed, type Surroundings, shown } from "./rules";

export interface InputProps {
  id: string;
  field: FormField;
  value: unknown;
  choices: Choice[];
  around: Surroundings;
  onChange: (value: unknown) => void;
}

const MOST_SUGGESTIONS = 1000;

interface TextProps {
  text: string;
  onText: (text: string) => void;
  lines?: number;
  suggestions?: () => string[];
  id?: string;
  name?: string;
  placeholder?: string;
  "aria-label"?: string;
}

/** Hands over its text on Enter or on leaving it, and keeps what is being typed until then. */
export function TextInput({ text, onText, lines, suggestions, ...rest }: TextProps) {
  const [typed, setTyped] = useState<string>();
  const [focused, setFocused] = useState(false);
  const list = useId();
  function finish({ currentTarget }: { currentTarget: { value: string } }) {
    setTyped(undefined);
    if (currentTarget.value !== text) onText(currentTarget.value);
  }
  const props = {
    ...rest,
    value: typed ?? text,
    autocomplete: "off",
    "data-idle": typed === undefined ? "" : undefined,
    onFocus: () => setFocused(true),
    onInput: (event: { currentTarget: { value: string } }) => setTyped(event.currentTarget.value),
    onBlur: finish,
  };
  if (lines) return <textarea rows={lines} {...props} />;
  return (
    <>
      <input
        {...props}
        list={suggestions && list}
        onKeyDown={(event) => {
          if (event.isComposing) return;
          if (event.key === "Enter") finish(event);
          if (event.key === "Escape") setTyped(undefined);
        }}
      />
      {suggestions && (
        <datalist id={list}>
          {focused &&
            suggestions()
              .slice(0, MOST_SUGGESTIONS)
              .map((id) => <option key={id} value={id} />)}
        </datalist>
      )}
    </>
  );
}

function referent({ refers }: FormField) {
  return refers === "node" || refers === "link" || refers === "outlet" ? refers : undefined;
}

export function Typed({ id, field, value, around, onChange }: InputProps) {
  const of = referent(field);
  const chosen = (field.kind === "ids" && of && around.selected?.(of)) || [];
  return (
    <>
      <TextInput
        id={id}
        name={field.name}
        text={shown(field, value)}
        placeholder={shown(field, field.default)}
        lines={field.kind === "points" ? 4 : undefined}
        suggestions={of && field.kind === "text" ? () => around.ids?.(of) ?? [] : undefined}
        onText={(text) => onChange(parsed(field, text))}
      />
      {chosen.length > 0 && (
        <button type="button" class="link under" onClick={() => onChange(chosen)}>
          {t("Use the selection")}
        </button>
      )}
    </>
  );
}

export function Select({ id, field, value, choices, onChange }: InputProps) {
  const current = String(value ?? field.default ?? "");
  const options =
    choices.some((one) => String(one.value) === current) || !current
      ? choices
      : [{ value: current, title: current }, ...choices];
  return (
    <select
      id={id}
      name={field.name}
      value={current}
      onChange={({ currentTarget }) =>
        onChange(choices.find((one) => String(one.value) === currentTarget.value)?.value)
      }
    >
      {field.default === null && (
        <option value="">{field.refers === "size" ? t("Automatic") : "—"}</option>
      )}
      {options.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.title}
        </option>
      ))}
    </select>
  );
}

/** A number for each of some fixtures or nodes. */
export function Amounts({ id, field, value, choices, around, onChange }: InputProps) {
  const entries = Object.entries((value ?? {}) as Record<string, unknown>);
  const title = (key: string) => choices.find((one) => one.value === key)?.title ?? key;
  const change = (next: [string, unknown][]) =>
    onChange(next.length ? Object.fromEntries(next) : undefined);
  const add = (key: string) =>
    key && !entries.some(([old]) => old === key) && change([...entries, [key, 1]]);
  const amount = (key: string, text: string) =>
    change(
      entries.flatMap(([old, number]): [string, unknown][] => {
        if (old !== key) return [[old, number]];
        return text.trim() ? [[old, typedNumber(text) ?? text]] : [];
      }),
    );
  return (
    <>
      {choices.length ? (
        <select
          id={id}
          name={field.name}
          value=""
          onChange={({ currentTarget }) => {
            add(currentTarget.value);
            currentTarget.value = "";
          }}
        >
          <option value="">{t("Add…")}</option>
          {choices.map((one) => (
            <option key={one.value} value={one.value}>
              {one.title}
            </option>
          ))}
        </select>
      ) : (
        <TextInput
          id={id}
          name={field.name}
          text=""
          placeholder={t("Add a node…")}
          suggestions={() => around.ids?.("node") ?? []}
          onText={(text) => add(text.trim())}
        />
      )}
      {entries.map(([key, number]) => (
        <div class="amount" key={key}>
          <span>{title(key)}</span>
          <TextInput
            aria-label={title(key)}
            text={String(number)}
            onText={(text) => amount(key, text)}
          />
          <button type="button" class="link" title={t("Remove")} onClick={() => amount(key, "")}>
            ×
          </button>
        </div>
      ))}
    </>
  );
}
