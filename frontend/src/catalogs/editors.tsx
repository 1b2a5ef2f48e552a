/** The editors of a firm's own catalog and of its fixtures. */

import { useState } from "preact/hooks";
import { get, post, request, versioned } from "../api";
import { Dialog } from "../components/dialog";
import { Problems } from "../components/problems";
import { Fields } from "../forms/fields";
import { useAction, useLoaded } from "../hooks";
import { t } from "../i18n";
import { isAdmin } from "../roles";
import type { Forms, Values } from "../types";
import { Rows } from "./rows";

function useDraft(path: string) {
  const loaded = useLoaded(() => Promise.all([versioned<Values>(path), get<Forms>("fields/")]));
  const [edited, setDraft] = useState<Values>();
  const [stored, forms] = loaded.value ?? [];
  const put = (body: unknown) =>
    request("PUT", path, body, { "If-Match": `"${stored?.revision}"` });
  return { ...loaded, stored: stored?.value, edited, setDraft, forms, put };
}

interface CatalogProps {
  id: string;
  copy: boolean;
  onClose: (saved?: string) => void;
}

export function CatalogEditor({ id, copy, onClose }: CatalogProps) {
  const { stored, edited, setDraft, forms, put, problem } = useDraft(
    `catalogs/${encodeURIComponent(id)}/definition/`,
  );
  const action = useAction();
  const renamed = copy && {
    id: `own-${id}`,
    name: t("{name} (the firm's)", { name: String(stored?.name) }),
  };
  const draft: Values | undefined = edited ?? (stored && { ...stored, ...renamed });
  const fields = forms?.catalog ?? [];
  const save = () =>
    (copy ? post("catalogs/", draft) : put(draft)).then(() => onClose(String(draft?.id)));
  return (
    <Dialog title={copy ? t("A catalog of the firm's own") : id} wide onClose={() => onClose()}>
      {draft && (
        <div class="calculator">
          <Fields
            fields={fields.filter(({ name }) => name !== "sizes" && (copy || name !== "id"))}
            value={draft}
            onChange={setDraft}
          />
          <Rows
            kind="sizes"
            fields={fields.find(({ name }) => name === "sizes")?.fields ?? []}
            rows={draft.sizes as Values[]}
            readOnly={false}
            problem={action.problem}
            onChange={(sizes) => setDraft({ ...draft, sizes })}
          />
        </div>
      )}
      <Problems problem={problem ?? action.problem} />
      <div class="row end">
        <button
          type="button"
          class="primary"
          disabled={!draft || action.busy}
          onClick={() => action.run(save)}
        >
          {t("Save")}
        </button>
      </div>
    </Dialog>
  );
}

export function FirmFixtures() {
  const { stored, edited, setDraft, forms, put, problem, reload } = useDraft("firm/fixtures/");
  const [saved, setSaved] = useState<Values>();
  const action = useAction();
  const draft = edited ?? stored;
  const save = () =>
    put(draft)
      .then(() => setSaved(draft))
      .then(reload);
  return (
    <section class="card filling">
      <div class="heading">
        <h1>{t("The firm's fixtures")}</h1>
        {isAdmin && (
          <button
            type="button"
            class="primary"
            disabled={edited === saved || action.busy}
            onClick={() => action.run(save)}
          >
            {saved && edited === saved ? t("Saved") : t("Save")}
          </button>
        )}
      </div>
      <p class="hint">
        {t("A new network gets a copy of these. An existing one takes them under Settings.")}{" "}
        {t("Use the id of a fixture in the code's table to replace its values.")}
      </p>
      <Problems problem={problem ?? action.problem} />
      {draft && forms && (
        <Rows
          kind="fixtures"
          fields={forms.fixture_types}
          rows={draft.fixture_types as Values[]}
          readOnly={!isAdmin}
          problem={action.problem}
          onChange={(fixture_types) => setDraft({ fixture_types })}
        />
      )}
    </section>
  );
}
