/** What the user must know: edits that are not saved and why, clashes, failures, stale results. */

import { Link } from "../components/link";
import { Problems } from "../components/problems";
import { choicesOf, shown } from "../forms/rules";
import { t } from "../i18n";
import type { FormField } from "../types";
import type { Bench } from "./bench";
import { idOf, type Key, kindOf } from "./store";
import type { Difference } from "./values";

const MOST_LISTED = 5;

function described(bench: Bench, key: Key, { path, mine, theirs }: Difference) {
  const [kind, id] = [kindOf(key), idOf(key)];
  let fields: FormField[] =
    kind === "fields" ? (id === "settings" ? bench.forms.settings : []) : bench.forms[kind];
  let field = kind === "fields" ? bench.forms.network.find(({ name }) => name === id) : undefined;
  const titles = [field?.title ?? id];
  for (const name of path) {
    field = fields.find((one) => one.name === name);
    fields = field?.fields ?? [];
    titles.push(field?.title ?? name);
  }
  const text = (value: unknown) => {
    if (value == null) return path.length ? t("(empty)") : t("(deleted)");
    return field ? shown(field, value, choicesOf(field, {}, bench.around)) : JSON.stringify(value);
  };
  return t("{what}: yours is {mine}, and theirs is {theirs}.", {
    what: titles.join(" · "),
    mine: text(mine),
    theirs: text(theirs),
  });
}

function Clashes({ bench }: { bench: Bench }) {
  const { sync } = bench;
  const choices = (keys: Key[], mine: string, theirs: string) =>
    (["mine", "theirs"] as const).map((keep) => (
      <button type="button" key={keep} onClick={() => keys.map((key) => sync.resolve(key, keep))}>
        {keep === "mine" ? mine : theirs}
      </button>
    ));
  return (
    <div class="banner clashes" role="alert">
      <div class="row">
        <b>{t("A colleague changed the same values. Choose which to keep.")}</b>{" "}
        {sync.authors.join(", ")}
        {sync.clashes.size > 1 &&
          choices([...sync.clashes.keys()], t("Keep all mine"), t("Take all theirs"))}
      </div>
      {[...sync.clashes].slice(0, 50).map(([key, { differences }]) => (
        <div class="row" key={key}>
          <span>{differences.map((one) => described(bench, key, one)).join(" ")}</span>
          {choices([key], t("Keep mine"), t("Take theirs"))}
        </div>
      ))}
    </div>
  );
}

/** Floats over the drawing, so that the table being typed in does not move. */
export function Banners({ bench }: { bench: Bench }) {
  const { sync, calculations, notice } = bench;
  const faults = [...new Map([...sync.faults].map(([key, [fault]]) => [fault?.detail, key]))];
  return (
    <div class="banners">
      {sync.trouble && (
        <p class="banner error" id="trouble" role="alert">
          {sync.trouble.problem.detail}{" "}
          {sync.dirty.size > 0 &&
            (sync.keptInBrowser
              ? t("Your edits are kept in this browser, and will be saved as soon as they can be.")
              : t("This browser has no room to keep your edits. Do not close the page."))}
        </p>
      )}
      {sync.clashes.size > 0 && <Clashes bench={bench} />}
      {faults.length > 0 && (
        <ul class="problems" id="refused">
          {faults.slice(0, MOST_LISTED).map(([detail, key]) => (
            <li key={key}>
              {detail} <Link onClick={() => bench.show(key)}>{t("Show")}</Link>
            </li>
          ))}
          <li>
            {t("Edits not saved until they are mended: {count}.", { count: sync.faults.size })}{" "}
            <Link onClick={() => sync.discardRefused()}>{t("Discard them")}</Link>
          </li>
        </ul>
      )}
      <Problems
        problem={calculations.problem}
        onShow={(element, pointer) => bench.showPointer(pointer, element)}
      />
      {notice && (
        <p class={notice.wrong ? "banner error" : "banner"} id="notice" role="status">
          {notice.text} <Link onClick={() => bench.set({ notice: undefined })}>{t("Close")}</Link>
        </p>
      )}
    </div>
  );
}
