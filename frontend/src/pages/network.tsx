import { useMemo, useState } from "preact/hooks";
import { all, get, post, request, url } from "../api";
import { Problems } from "../components/problems";
import { useAction, useLoaded } from "../hooks";
import { t } from "../i18n";
import { useCalculation } from "../network/calculation";
import { inputSheets } from "../network/input-sheets";
import { NetworkMap } from "../network/network-map";
import { SheetTabs } from "../network/sheet-tabs";
import { Overview, Properties, type Subject } from "../network/side-panel";
import { Toolbar } from "../network/toolbar";
import { mayEdit } from "../roles";
import type {
  Catalog,
  Drawing,
  Forms,
  NetworkDocument,
  Project,
  Selection,
  StoredNetwork,
  Values,
} from "../types";

async function loadSurroundings(id: number) {
  const [project, forms, catalogs] = await Promise.all([
    get<StoredNetwork>(`networks/${id}/`).then((one) => get<Project>(`projects/${one.project}/`)),
    get<Forms>("fields/"),
    all<Catalog>("catalogs/"),
  ]);
  return { project, forms, catalogs };
}

async function loadNetwork(id: number) {
  const [response, drawing] = await Promise.all([
    request("GET", `networks/${id}/document/`),
    get<Drawing>(`networks/${id}/drawing/`),
  ]);
  const revision = Number(response.headers.get("ETag")?.match(/\d+/)?.[0]);
  return { network: (await response.json()) as NetworkDocument, drawing, revision };
}

export default function NetworkPage({ id }: { id: number }) {
  const surroundings = useLoaded(() => loadSurroundings(id));
  const loaded = useLoaded(() => loadNetwork(id));
  const job = useCalculation(id);
  const exporting = useAction();
  const [exportNotes, setExportNotes] = useState<string[]>([]);
  const [subject, setSubject] = useState<Subject>();
  const [unsaved, setUnsaved] = useState(false);
  const inputs = useMemo(
    () =>
      loaded.value && surroundings.value
        ? inputSheets(loaded.value.network, surroundings.value.forms)
        : [],
    [loaded.value, surroundings.value],
  );
  if (!loaded.value || !surroundings.value) {
    const problem = loaded.problem ?? surroundings.problem;
    return problem ? <Problems problem={problem} /> : <p class="empty">{t("Reading…")}</p>;
  }
  const { network, drawing, revision } = loaded.value;
  const { project, forms, catalogs } = surroundings.value;
  const stale = !!job.calculation && job.calculation.revision < revision;
  const sheets = job.outcome?.sheets ?? [];
  const selected = subject?.id === undefined ? undefined : (subject as Selection);

  function turnTo(next?: Subject) {
    if (!unsaved || confirm(t("Discard your unsaved edit?"))) setSubject(next);
  }

  function show(element: string, pointer: string) {
    const isLink =
      !pointer.startsWith("/nodes") && network.links.some((link) => link.id === element);
    turnTo({ kind: isLink ? "link" : "node", id: element });
  }

  async function change(changes: Values) {
    await post(`networks/${id}/changes/`, { base_revision: revision, ...changes });
    setSubject(undefined);
    loaded.reload();
  }

  async function download(extension: string, load: string) {
    const [path, query] = [
      `networks/${id}/export/${extension}/`,
      load && `?case=${encodeURIComponent(load)}`,
    ];
    setExportNotes(await get<string[]>(`${path}notes/${query}`));
    Object.assign(document.createElement("a"), { href: url(path + query), download: "" }).click();
  }

  return (
    <>
      <Toolbar
        project={project}
        network={network}
        job={job}
        unsaved={unsaved}
        onEdit={(kind) => turnTo({ kind })}
        onExport={(extension, load) => exporting.run(() => download(extension, load))}
      />
      <Problems problem={exporting.problem ?? loaded.problem ?? job.problem} onShow={show} />
      {stale && (
        <p class="banner" id="stale">
          {t("The network has changed since this calculation. Calculate again.")}
        </p>
      )}
      {exportNotes.length > 0 && (
        <p class="banner" id="export-notes">
          {exportNotes.join(" ")}{" "}
          <button type="button" class="link" onClick={() => setExportNotes([])}>
            {t("Close")}
          </button>
        </p>
      )}
      <div class="upper">
        <NetworkMap
          network={network}
          drawing={drawing}
          result={stale ? undefined : job.outcome?.result}
          selected={selected}
          onSelect={turnTo}
        />
        <aside>
          {subject ? (
            <Properties
              key={`${subject.kind} ${subject.id} ${revision}`}
              subject={subject}
              network={network}
              forms={forms}
              catalogs={catalogs}
              readOnly={!mayEdit(project.role)}
              onDirty={setUnsaved}
              onChanges={change}
              onClose={() => turnTo()}
            />
          ) : (
            <Overview network={network} summary={sheets.find((sheet) => sheet.id === "summary")} />
          )}
        </aside>
      </div>
      <SheetTabs
        result={job.outcome}
        sheets={[...sheets.filter((sheet) => sheet.id !== "summary"), ...inputs]}
        selected={selected}
        onSelect={turnTo}
      />
    </>
  );
}
