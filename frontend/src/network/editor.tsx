import { useEffect, useState } from "preact/hooks";
import { Problems } from "../components/problems";
import { useAction } from "../hooks";
import { t } from "../i18n";
import type { Catalog, FormField, Values } from "../types";
import { Fields } from "./fields";

interface Props {
  title: string;
  fields: FormField[];
  stored: Values;
  catalogs: Catalog[];
  readOnly: boolean;
  onDirty: (dirty: boolean) => void;
  onSave: (values: Values) => Promise<unknown>;
  onDelete?: () => Promise<unknown>;
  onClose: () => void;
}

/** One element's properties, or the settings. A refused edit stays in the form. */
export function Editor(props: Props) {
  const { onDirty, onDelete } = props;
  const [draft, setDraft] = useState(props.stored);
  const action = useAction();
  const dirty = JSON.stringify(draft) !== JSON.stringify(props.stored);

  useEffect(() => {
    const warn = (event: Event) => dirty && event.preventDefault();
    onDirty(dirty);
    addEventListener("beforeunload", warn);
    return () => {
      onDirty(false);
      removeEventListener("beforeunload", warn);
    };
  }, [dirty, onDirty]);

  return (
    <form
      class="editor"
      onSubmit={(event) => {
        event.preventDefault();
        action.run(() => props.onSave(draft));
      }}
    >
      <div class="heading">
        <h2>{props.title}</h2>
        <div class="row">
          {!props.readOnly && onDelete && (
            <button
              type="button"
              class="link"
              onClick={() =>
                confirm(t('Delete "{name}"?', { name: props.title })) && action.run(onDelete)
              }
            >
              {t("Delete")}
            </button>
          )}
          <button type="button" onClick={props.onClose}>
            {t("Close")}
          </button>
          {!props.readOnly && (
            <button type="submit" class="primary" disabled={!dirty || action.busy}>
              {t("Save")}
            </button>
          )}
        </div>
      </div>
      <Problems problem={action.problem} />
      <fieldset disabled={props.readOnly}>
        <Fields fields={props.fields} value={draft} onChange={setDraft} catalogs={props.catalogs} />
      </fieldset>
    </form>
  );
}
