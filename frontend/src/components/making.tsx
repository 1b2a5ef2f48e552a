import { post } from "../api";
import { t } from "../i18n";
import type { Job } from "../types";
import { Link } from "./link";

/** The progress of a file that is being made. */
export function Making({ job }: { job?: Job }) {
  if (!job) return null;
  return (
    <span class="row" role="status">
      {job.total ? <progress value={job.done} max={job.total} /> : <progress />}
      {job.status === "queued" ? t("Waiting for a worker…") : t("Making the file…")}
      <Link onClick={() => post(`downloads/${job.id}/cancel/`).catch(() => undefined)}>
        {t("Cancel")}
      </Link>
    </span>
  );
}
