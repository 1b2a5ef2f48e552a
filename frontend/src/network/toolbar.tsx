import { useState } from "preact/hooks";
import { t } from "../i18n";
import { mayEdit } from "../roles";
import type { Calculation, NetworkDocument, Project } from "../types";
import { isUnfinished, type useCalculation } from "./calculation";

function progress({ status, iteration, closure_m }: Calculation): string {
  if (status === "queued") return t("Waiting for a worker…");
  if (closure_m === null) return t("Calculating…");
  return t("Iteration {iteration}, closure {closure} m", {
    iteration,
    closure: closure_m.toPrecision(2),
  });
}

interface Props {
  project: Project;
  network: NetworkDocument;
  job: ReturnType<typeof useCalculation>;
  unsaved: boolean;
  onEdit: (what: "settings" | "node" | "link") => void;
  onExport: (extension: string, load: string) => void;
}

export function Toolbar({ project, network, job, unsaved, onEdit, onExport }: Props) {
  const [method, setMethod] = useState("auto");
  const [load, setLoad] = useState("");
  const editable = mayEdit(project.role);
  const button = (title: string, onClick: () => void) => (
    <button type="button" onClick={onClick}>
      {title}
    </button>
  );
  return (
    <div class="toolbar">
      <h1>
        <a href={`/projects/${project.id}/`}>{project.name}</a> /{" "}
        {network.name || t("Unnamed network")}
      </h1>
      {job.calculation && isUnfinished(job.calculation) && (
        <span class="row" role="status">
          <progress /> {progress(job.calculation)} {editable && button(t("Cancel"), job.cancel)}
        </span>
      )}
      {editable && button(t("Add node"), () => onEdit("node"))}
      {editable && button(t("Add link"), () => onEdit("link"))}
      {button(t("Settings"), () => onEdit("settings"))}
      {button(t("Export JSON"), () => onExport("json", ""))}
      {button(t("Export INP"), () => onExport("inp", load))}
      {!!network.cases?.length && (
        <select aria-label={t("Case")} onChange={(event) => setLoad(event.currentTarget.value)}>
          <option value="">{t("All cases")}</option>
          {network.cases.map(({ id }) => (
            <option key={id} value={id}>
              {id}
            </option>
          ))}
        </select>
      )}
      {editable && (
        <>
          <select
            aria-label={t("Method")}
            onChange={(event) => setMethod(event.currentTarget.value)}
          >
            <option value="auto">{t("Automatic method")}</option>
            <option value="hardy-cross">{t("Hardy-Cross")}</option>
            <option value="simultaneous">{t("Simultaneous correction")}</option>
          </select>
          <button
            type="button"
            class="primary"
            id="calculate"
            disabled={job.busy || unsaved}
            title={unsaved ? t("Save or close your edit first.") : undefined}
            onClick={() => job.start(method, load)}
          >
            {t("Calculate")}
          </button>
        </>
      )}
    </div>
  );
}
