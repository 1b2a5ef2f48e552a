import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { useAction } from "../hooks";
import { Problems } from "./problems";

interface Props {
  label: string;
  button: string;
  onSubmit: (text: string, form: FormData) => Promise<unknown>;
  longest?: number;
  /** Offered as the user types, each with a remark. */
  suggestions?: [string, string][];
  children?: ComponentChildren;
}

/** A name to type and a button. What was typed stays if the server refuses it. */
export function OneLineForm({
  label,
  button,
  onSubmit,
  longest = 200,
  suggestions,
  children,
}: Props) {
  const list = useId();
  const action = useAction();
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        const form = event.currentTarget;
        const data = new FormData(form);
        action.run(() => onSubmit(String(data.get("text")), data).then(() => form.reset()));
      }}
    >
      <div class="row">
        <input
          name="text"
          required
          maxLength={longest}
          autocomplete="off"
          list={suggestions && list}
          placeholder={label}
          aria-label={label}
        />
        {suggestions && (
          <datalist id={list}>
            {suggestions.map(([value, remark]) => (
              <option key={value} value={value}>
                {remark}
              </option>
            ))}
          </datalist>
        )}
        {children}
        <button type="submit" disabled={action.busy}>
          {button}
        </button>
      </div>
      <Problems problem={action.problem} />
    </form>
  );
}
