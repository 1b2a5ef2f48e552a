import { PlainSheet } from "../components/plain-sheet";
import { t } from "../i18n";
import type { Catalog, FormField, Forms, NetworkDocument, Sheet, Values } from "../types";
import { Editor } from "./editor";

/** What the panel edits: an element, a new one (with no id yet), or the settings. */
export type Subject = { kind: "node" | "link" | "settings"; id?: string };

export function Overview({ network, summary }: { network: NetworkDocument; summary?: Sheet }) {
  const chinese = document.documentElement.lang.startsWith("zh");
  const notes = (network.notes ?? []).map((note) =>
    typeof note === "string" ? note : chinese ? note.zh : note.en,
  );
  return (
    <div class="overview">
      {summary ? (
        <PlainSheet sheet={summary} />
      ) : (
        <p class="hint">
          {t("Press Calculate to balance the network. Choose a node or link to edit it.")}
        </p>
      )}
      {notes.length > 0 && (
        <div class="remarks">
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </div>
      )}
    </div>
  );
}

interface Props {
  subject: Subject;
  network: NetworkDocument;
  forms: Forms;
  catalogs: Catalog[];
  readOnly: boolean;
  onDirty: (dirty: boolean) => void;
  onChanges: (changes: Values) => Promise<unknown>;
  onClose: () => void;
}

function nameField(): FormField {
  const plain = { unit: "", required: false, only: [], default: null, choices: [], fields: [] };
  return { name: "name", title: t("Network name"), kind: "text", ...plain };
}

export function Properties({ subject, network, forms, onChanges, ...shared }: Props) {
  const { kind, id } = subject;
  if (kind === "settings") {
    return (
      <Editor
        {...shared}
        title={t("Settings")}
        fields={[nameField(), ...forms.settings]}
        stored={{ name: network.name, ...network.settings }}
        onSave={({ name = "", ...settings }) => onChanges({ set: { name, settings } })}
      />
    );
  }
  const collection = kind === "node" ? "nodes" : "links";
  const find = (key: unknown) =>
    (network[collection] as Values[]).find((member) => member.id === key);
  const stored = find(id);
  const titles = { node: t("Add node"), link: t("Add link") };

  async function save(member: Values) {
    if (!stored && find(member.id))
      throw t('The id "{id}" is already in use.', { id: String(member.id) });
    await onChanges({ upsert: { [collection]: [{ ...member, id: member.id ?? "" }] } });
  }

  return (
    <Editor
      {...shared}
      title={stored ? String(id) : titles[kind]}
      fields={forms[collection].filter((field) => !stored || field.name !== "id")}
      stored={stored ?? {}}
      onSave={save}
      onDelete={stored && (() => onChanges({ delete: { [collection]: [id] } }))}
    />
  );
}
