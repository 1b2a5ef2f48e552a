import { all, get } from "../api";
import { Problems } from "../components/problems";
import { SheetTable } from "../components/sheet-table";
import { useLoaded, useQuery } from "../hooks";
import { t } from "../i18n";
import type { Catalog, Sheet } from "../types";

const CODES = ["GB 50015-2019", "GBJ 15-88"];

export default function CatalogsPage() {
  const catalogs = useLoaded(() => all<Catalog>("catalogs/"));
  const [chosen, choose] = useQuery("catalog", "stainless");
  const key = encodeURIComponent(chosen);
  const ofFixtures = CODES.includes(chosen) || chosen === "drains";
  const path = ofFixtures
    ? `fixtures/sheet/?${chosen === "drains" ? "drains=true" : `code=${key}`}`
    : `catalogs/${key}/sheet/`;
  const sheet = useLoaded(() => get<Sheet>(path), key);
  const tables = CODES.map((code) => ({ id: code, name: t("Fixtures, {code}", { code }) }));
  tables.push({ id: "drains", name: t("Fixtures' discharges") });
  return (
    <>
      <nav class="card choices" aria-label={t("Pipe catalog")}>
        {[...(catalogs.value ?? []), ...tables].map(({ id, name }) => (
          <button type="button" key={id} aria-pressed={id === chosen} onClick={() => choose(id)}>
            {name}
          </button>
        ))}
      </nav>
      <section class="card filling">
        <div class="heading">
          <h1>
            {sheet.value?.title} {!ofFixtures && <code>{chosen}</code>}
          </h1>
          {!ofFixtures && <a href={`/loss-table/?catalog=${key}`}>{t("Loss table")}</a>}
        </div>
        <Problems problem={catalogs.problem ?? sheet.problem} />
        {sheet.value && <SheetTable sheet={sheet.value} />}
      </section>
    </>
  );
}
