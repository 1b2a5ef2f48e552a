import type { ComponentChildren } from "preact";
import { useAction } from "../hooks";
import { Problems } from "./problems";

interface Props {
  label: string;
  button: string;
  onSubmit: (text: string, form: FormData) => Promise<unknown>;
  children?: ComponentChildren;
}

/** A name to type and a button. What was typed stays if the server refuses it. */
export function OneLineForm({ label, button, onSubmit, children }: Props) {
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
        <input name="text" required maxLength={200} placeholder={label} aria-label={label} />
        {children}
        <button type="submit" disabled={action.busy}>
          {button}
        </button>
      </div>
      <Problems problem={action.problem} />
    </form>
  );
}
