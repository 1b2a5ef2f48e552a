import { Link } from "../components/link";
import { OneLineForm } from "../components/one-line-form";
import { dateAndTime, t } from "../i18n";
import type { Bench } from "../workbench/bench";
import type { Comment } from "../workbench/reviews";
import { keyOf } from "../workbench/store";

type Subject = Partial<Pick<Comment, "element" | "element_kind" | "finding">>;

/** Those about a subject, or with none all of them; and a line to add one. */
export function Comments({ bench, about = {} }: { bench: Bench; about?: Subject }) {
  const { reviews } = bench;
  const mayReview = bench.project.role !== "viewer";
  const listed = reviews.comments.filter((one) =>
    about.finding
      ? one.finding === about.finding
      : !about.element ||
        (one.element === about.element && one.element_kind === about.element_kind),
  );
  return (
    <div class="comments">
      {listed.map((one) => (
        <div class={one.resolved ? "comment resolved" : "comment"} key={one.id}>
          <div class="row">
            <small>
              {one.author} · {dateAndTime(one.created_at)}
            </small>
            {!about.element && one.element_kind && (
              <Link
                onClick={() =>
                  bench.show(keyOf(`${one.element_kind as "node" | "link"}s`, one.element))
                }
              >
                {one.element}
              </Link>
            )}
            {mayReview && (
              <Link onClick={() => reviews.change("comments", one.id, { resolved: !one.resolved })}>
                {one.resolved ? t("Reopen") : t("Resolve")}
              </Link>
            )}
            {reviews.mayWithdraw(one) && (
              <Link
                onClick={() =>
                  confirm(t("Delete this comment?")) && reviews.change("comments", one.id)
                }
              >
                {t("Delete")}
              </Link>
            )}
          </div>
          {one.text}
        </div>
      ))}
      {mayReview && (
        <OneLineForm
          label={t("Write a comment")}
          button={t("Post")}
          longest={10_000}
          onSubmit={(text) => reviews.add("comments", { text, ...about })}
        />
      )}
    </div>
  );
}
