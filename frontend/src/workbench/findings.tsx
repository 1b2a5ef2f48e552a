/** A sheet whose rows lead to elements. A finding can also be discussed and accepted. */

import { useState } from "preact/hooks";
import { Dialog } from "../components/dialog";
import { Link } from "../components/link";
import { OneLineForm } from "../components/one-line-form";
import { PlainSheet } from "../components/plain-sheet";
import { dateAndTime, t } from "../i18n";
import { Comments } from "../panels/comments";
import type { Finding, Sheet } from "../types";
import type { Bench } from "./bench";
import { keyOf } from "./store";

function Discussion({
  bench,
  finding,
  onClose,
}: {
  bench: Bench;
  finding: Finding;
  onClose: () => void;
}) {
  const { reviews } = bench;
  const accepted = reviews.ofResult.acceptances.find((one) => one.finding === finding.id);
  const about = {
    finding: finding.id,
    element: finding.element ?? "",
    element_kind: finding.element_kind ?? ("" as const),
  };
  return (
    <Dialog
      title={`${finding.standard} ${finding.clause}`.trim() || t("Finding")}
      onClose={onClose}
    >
      <p class="finding">{finding.message}</p>
      {accepted ? (
        <p class="banner success">
          {t("Accepted by {name}, {time}: {reason}", {
            ...accepted,
            time: dateAndTime(accepted.created_at),
          })}{" "}
          {reviews.mayWithdraw(accepted) && (
            <Link onClick={() => reviews.change("acceptances", accepted.id)}>{t("Withdraw")}</Link>
          )}
        </p>
      ) : (
        bench.project.role !== "viewer" && (
          <OneLineForm
            label={t("Why it may stand; the book prints this")}
            button={t("Accept")}
            longest={2000}
            onSubmit={(reason) => reviews.add("acceptances", { finding: finding.id, reason })}
          />
        )
      )}
      <Comments bench={bench} about={about} />
    </Dialog>
  );
}

export function Findings({ bench, sheet }: { bench: Bench; sheet: Sheet }) {
  const [open, setOpen] = useState<Finding>();
  const { calculations, reviews } = bench;
  const findings =
    sheet.id === "findings"
      ? calculations.outcome?.result.findings.filter(({ level }) => level !== "note")
      : [];

  function actions(row: number) {
    const [id, kind, finding] = [sheet.elements[row], sheet.element_kinds[row], findings?.[row]];
    const comments = reviews.comments.filter((one) => one.finding === finding?.id).length;
    return (
      <>
        {reviews.ofResult.acceptances.some((one) => one.finding === finding?.id) && (
          <span class="badge good">{t("Accepted")}</span>
        )}{" "}
        {finding && (
          <Link onClick={() => setOpen(finding)}>
            {t("Review")}
            {comments > 0 && ` (${comments})`}
          </Link>
        )}{" "}
        {id && kind && <Link onClick={() => bench.show(keyOf(`${kind}s`, id))}>{t("Show")}</Link>}
      </>
    );
  }

  return (
    <div class="prose">
      <PlainSheet sheet={sheet} after={actions} />
      {open && <Discussion bench={bench} finding={open} onClose={() => setOpen(undefined)} />}
    </div>
  );
}
