/** Files that a worker makes. */

import { ApiError, download, get, post } from "./api";
import { t } from "./i18n";
import type { Job } from "./types";

export const BOOKS: [title: string, format: string][] = [
  [t("Calculation book (Word)"), "docx"],
  [t("Calculation book (PDF)"), "pdf"],
  [t("All tables (Excel)"), "xlsx"],
  [t("All tables (CSV)"), "csv"],
];

/** Asks for a file and saves it when it is ready. `tell` hears how far it is, and then nothing. */
export async function fetchMade(path: string, body: unknown, tell: (job?: Job) => void) {
  try {
    let job = await post<Job>(path, body);
    while (job.status === "queued" || job.status === "running") {
      tell(job);
      job = await get<Job>(`downloads/${job.id}/?wait=1`);
    }
    if (job.error) throw new ApiError(422, job.error);
    if (job.status === "succeeded") download(`downloads/${job.id}/file/`);
  } finally {
    tell();
  }
}
