import { all, get } from "../api";
import { Problems } from "../components/problems";
import { SheetTable } from "../components/sheet-table";
import { useLoaded, useQuery } from "../hooks";
import { t } from "../i18n";
import type { Catalog, Sheet } from "../types";

export default function CatalogsPage() {
  const catalogs = useLoaded(() => all<Catalog>("catalogs/"));
  const [chosen, choose] = useQuery("catalog", "stainless");
  const key = encodeURIComponent(chosen);
  const sheet = useLoaded(() => get<Sheet>(`catalogs/${key}/sheet/`), key);
  return (
    <>
      <nav class="card choices" aria-label={t("Pipe catalog")}>
        {catalogs.value?.map(({ id, name }) => (
          <button type="button" key={id} aria-pressed={id === chosen} onClick={() => choose(id)}>
            {name}
          </button>
        ))}
      </nav>
      <section class="card filling">
        <div class="heading">
          <h1>
            {sheet.value?.title} <code>{chosen}</code>
          </h1>
          <a href={`/loss-table/?catalog=${key}`}>{t("Loss table")}</a>
        </div>
        <Problems problem={catalogs.problem ?? sheet.problem} />
        {sheet.value && <SheetTable sheet={sheet.value} />}
      </section>
    </>
  );
}
