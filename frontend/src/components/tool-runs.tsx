/** The calculators' results that are saved in a project. */

import { useState } from "preact/hooks";
import { all, get, request } from "../api";
import { BOOKS, fetchMade } from "../downloads";
import { useAction, useLoaded } from "../hooks";
import { dateAndTime, t } from "../i18n";
import { mayEdit } from "../roles";
import type { Job, Project, Sheet } from "../types";
import { Dialog } from "./dialog";
import { Link } from "./link";
import { Making } from "./making";
import { Menu } from "./menu";
import { PlainSheets } from "./plain-sheet";
import { Problems } from "./problems";

interface Run {
  id: number;
  project: number;
  name: string;
  tool: string;
  created_by: string;
  created_at: string;
}

function Saved({ run, onClose }: { run: Run; onClose: () => void }) {
  const { value, problem } = useLoaded(() => get<Sheet[]>(`tool-runs/${run.id}/sheets/`));
  const [job, setJob] = useState<Job>();
  const action = useAction();
  const issue = (format: string) =>
    action.run(() => fetchMade(`tool-runs/${run.id}/reports/`, { format }, setJob));
  return (
    <Dialog title={run.name} wide onClose={onClose}>
      <div class="row">
        <Menu
          title={t("Export")}
          items={BOOKS.map(([title, format]) => [title, () => issue(format)])}
        />
        <Making job={job} />
        <a href={`/tools/?tool=${run.tool}&run=${run.id}&project=${run.project}`}>
          {t("Calculate again with other values")}
        </a>
      </div>
      <Problems problem={problem ?? action.problem} />
      <div class="outcome">{value && <PlainSheets sheets={value} />}</div>
    </Dialog>
  );
}

export function ToolRuns({ project }: { project: Project }) {
  const runs = useLoaded(() => all<Run>(`projects/${project.id}/tool-runs/`));
  const [open, setOpen] = useState<Run>();
  const action = useAction();
  const remove = ({ id, name }: Run) =>
    confirm(t('Delete "{name}"?', { name })) &&
    action.run(() => request("DELETE", `tool-runs/${id}/`).then(runs.reload));
  return (
    <section class="card">
      <div class="heading">
        <h2>{t("Saved calculations")}</h2>
        <a href={`/tools/?project=${project.id}`}>{t("Open the calculators")}</a>
      </div>
      <Problems problem={runs.problem ?? action.problem} />
      {runs.value?.length === 0 && (
        <p class="hint">
          {t(
            "Tanks, pumps, heaters and the like are worked out in the calculators, and saved here.",
          )}
        </p>
      )}
      <table class="list">
        <tbody>
          {runs.value?.map((run) => (
            <tr key={run.id}>
              <td>
                <Link onClick={() => setOpen(run)}>{run.name}</Link>
              </td>
              <td>{run.created_by}</td>
              <td>{dateAndTime(run.created_at)}</td>
              <td>
                {mayEdit(project.role) && <Link onClick={() => remove(run)}>{t("Delete")}</Link>}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {open && <Saved run={open} onClose={() => setOpen(undefined)} />}
    </section>
  );
}
