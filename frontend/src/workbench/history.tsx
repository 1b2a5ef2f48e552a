/** Who changed what; naming, comparing, restoring and copying revisions. */

import { useState } from "preact/hooks";
import { all, get, post, request } from "../api";
import { Dialog } from "../components/dialog";
import { Link } from "../components/link";
import { OneLineForm } from "../components/one-line-form";
import { PlainSheet } from "../components/plain-sheet";
import { Problems } from "../components/problems";
import { useAction, useLoaded } from "../hooks";
import { dateAndTime, t } from "../i18n";
import type { Sheet, StoredNetwork } from "../types";
import type { Bench } from "./bench";

interface Revision {
  number: number;
  author: string;
  created_at: string;
  restores: number | null;
  changed: Record<string, { count: number; ids: string[] }>;
}
type Version = { id: number; name: string; revision: number };

const AT_A_TIME = 100;

function gist({ number, restores, changed: { nodes, links, fields } }: Revision) {
  if (restores) return t("Restored revision {revision}", { revision: restores });
  const ids = [...(links?.ids ?? []), ...(nodes?.ids ?? []), ...(fields ? [t("Settings")] : [])];
  return number === 1 ? t("Created") : ids.slice(0, 5).join(", ") + (ids.length > 5 ? " …" : "");
}

function Differences({
  bench,
  number,
  options,
}: {
  bench: Bench;
  number: number;
  options: [string, string][];
}) {
  const [against, setAgainst] = useState("");
  const path = `networks/${bench.id}/revisions/${number}/comparison/?${against}`;
  const { value, problem } = useLoaded(() => get<Sheet>(path), path);
  return (
    <>
      <label class="row">
        {t("Compared with")}
        <select value={against} onChange={(event) => setAgainst(event.currentTarget.value)}>
          <option value="">{t("The revision before it")}</option>
          {options.map(([query, title]) => (
            <option key={query + title} value={query}>
              {title}
            </option>
          ))}
        </select>
      </label>
      <Problems problem={problem} />
      <div class="outcome">
        {value &&
          (value.rows.length ? (
            <PlainSheet sheet={value} headed />
          ) : (
            <p class="empty">{t("Nothing differs.")}</p>
          ))}
      </div>
    </>
  );
}

export function History({ bench, onClose }: { bench: Bench; onClose: () => void }) {
  const { sync, project, readOnly } = bench;
  const network = `networks/${bench.id}/`;
  const [offset, setOffset] = useState(0);
  const page = useLoaded(
    () =>
      get<{ results: Revision[]; next: string | null }>(
        `${network}revisions/?limit=${AT_A_TIME}&offset=${offset}`,
      ),
    `${sync.revision} ${offset}`,
  );
  const versions = useLoaded(() => all<Version>(`${network}versions/`));
  const others =
    useLoaded(() => all<StoredNetwork>(`projects/${project.id}/networks/`)).value ?? [];
  const [number, choose] = useState(sync.revision);
  const action = useAction();
  const [revisions, named] = [page.value?.results ?? [], versions.value ?? []];
  const title = (revision: number) => t("Revision {revision}", { revision });

  async function restore() {
    await bench.saved();
    await post(`${network}revisions/${number}/restore/`, { base_revision: sync.revision });
    await sync.settle();
    bench.say(t("Restored revision {revision}", { revision: number }));
    onClose();
  }

  async function copy() {
    const name = prompt(t("The alternative's name"), bench.store.field("name", ""));
    if (name)
      location.href = `/networks/${(await post<StoredNetwork>(`${network}copy/`, { name, revision: number })).id}/`;
  }

  const entry = (key: string, revision: number, heading: string, detail: string) => (
    <button
      type="button"
      key={key}
      aria-pressed={revision === number}
      onClick={() => choose(revision)}
    >
      {heading} <small>{detail}</small>
    </button>
  );
  const options: [string, string][] = [
    ...named.map(({ name, revision }): [string, string] => [`before=${revision}`, name]),
    ...others
      .filter(({ id }) => id !== bench.id)
      .map(({ id, name }): [string, string] => [`network=${id}`, t("Network: {name}", { name })]),
    ...revisions.map((one): [string, string] => [`before=${one.number}`, title(one.number)]),
  ];
  return (
    <Dialog title={t("History")} wide onClose={onClose}>
      <div class="calculator">
        <nav class="choices revisions" aria-label={t("History")}>
          {named.length > 0 && <h2>{t("Named versions")}</h2>}
          {named.map(({ id, name, revision }) => entry(`v${id}`, revision, name, title(revision)))}
          <h2>{t("All changes")}</h2>
          {offset > 0 && <Link onClick={() => setOffset(offset - AT_A_TIME)}>{t("Later")}</Link>}
          {revisions.map((one) =>
            entry(
              `r${one.number}`,
              one.number,
              `${one.number} · ${one.author} · ${dateAndTime(one.created_at)}`,
              gist(one),
            ),
          )}
          {page.value?.next && (
            <Link onClick={() => setOffset(offset + AT_A_TIME)}>{t("Earlier")}</Link>
          )}
        </nav>
        <div class="filling">
          <div class="row">
            <h2>{title(number)}</h2>
            {!readOnly && (
              <>
                <button
                  type="button"
                  disabled={number === sync.revision || action.busy}
                  onClick={() => action.run(restore)}
                >
                  {t("Restore")}
                </button>
                <button type="button" onClick={() => action.run(copy)}>
                  {t("Copy as an alternative")}
                </button>
                <OneLineForm
                  label={t("Version's name")}
                  button={t("Name it")}
                  onSubmit={(name) =>
                    post(`${network}versions/`, { name, revision: number }).then(versions.reload)
                  }
                />
                {named
                  .filter(({ revision }) => revision === number)
                  .map(({ id, name }) => (
                    <Link
                      key={id}
                      onClick={() =>
                        action.run(() =>
                          request("DELETE", `${network}versions/${id}/`).then(versions.reload),
                        )
                      }
                    >
                      {t('Remove the name "{name}"', { name })}
                    </Link>
                  ))}
              </>
            )}
          </div>
          <Problems problem={page.problem ?? action.problem} />
          <Differences bench={bench} number={number} options={options} />
        </div>
      </div>
    </Dialog>
  );
}
