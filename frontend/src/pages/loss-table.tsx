import { useState } from "preact/hooks";
import { all, get } from "../api";
import { LossChart } from "../components/loss-chart";
import { Problems } from "../components/problems";
import { SheetTable } from "../components/sheet-table";
import { useLoaded, useQuery } from "../hooks";
import { t, typedNumber } from "../i18n";
import type { Catalog, LossTable } from "../types";

function Flag(props: { title: string; value: string; onChange: (value: string) => void }) {
  return (
    <label>
      <input
        type="checkbox"
        checked={props.value === "true"}
        onChange={(event) => props.onChange(String(event.currentTarget.checked))}
      />
      {props.title}
    </label>
  );
}

export default function LossTablePage() {
  const catalogs = useLoaded(() => all<Catalog>("catalogs/"));
  const [chosen, choose] = useQuery("catalog", "stainless");
  const [temperature, setTemperature] = useQuery("temperature", "10");
  const [allBores, setAllBores] = useQuery("all_bores", "false");
  const [asPrinted, setAsPrinted] = useQuery("as_printed", "false");
  const [flow, setFlow] = useState("");
  const [unitsPerLps, setUnitsPerLps] = useState(1);

  const catalog = catalogs.value?.find(({ id }) => id === chosen);
  const hasPrinted = catalog?.law.name === "steel-plastic";
  const query = new URLSearchParams({
    temperature_c: String(typedNumber(temperature) ?? (temperature || "?")),
    all_bores: allBores,
    as_printed: hasPrinted ? asPrinted : "false",
  });
  const path = `catalogs/${encodeURIComponent(chosen)}/loss-table/?${query}`;
  const table = useLoaded(() => get<LossTable>(path), path);
  const typed = typedNumber(flow);
  const lookUp = `${path}&flow_lps=${encodeURIComponent(typed === undefined ? flow : typed / unitsPerLps)}`;
  const oneFlow = useLoaded(async () => {
    if (flow.trim()) return { ...(await get<LossTable>(lookUp)).sheet, footnotes: [] };
  }, lookUp);

  return (
    <>
      <div class="card row">
        <label>
          {t("Pipe catalog")}
          <select
            name="catalog"
            value={chosen}
            onChange={(event) => choose(event.currentTarget.value)}
          >
            {catalogs.value?.map(({ id, name }) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <label>
          {t("Water temperature (°C)")}
          <input
            name="temperature"
            size={5}
            value={temperature}
            onInput={(event) => setTemperature(event.currentTarget.value)}
          />
        </label>
        <label>
          {t("Look up one flow")}
          <input
            name="flow"
            size={8}
            value={flow}
            onInput={(event) => setFlow(event.currentTarget.value)}
          />
        </label>
        <select
          aria-label={t("Unit")}
          onChange={(event) => setUnitsPerLps(Number(event.currentTarget.value))}
        >
          <option value="1">L/s</option>
          <option value="3.6">m³/h</option>
        </select>
        {catalog?.sizes.some((size) => !size.standard_choice) && (
          <Flag title={t("Every series and bore")} value={allBores} onChange={setAllBores} />
        )}
        {hasPrinted && (
          <Flag
            title={t("As the printed tables (5.4 % lower)")}
            value={asPrinted}
            onChange={setAsPrinted}
          />
        )}
      </div>
      <Problems problem={catalogs.problem ?? table.problem ?? oneFlow.problem} />
      {table.value && (
        <div class="halves">
          <section class="card filling">
            <h2>{table.value.sheet.title}</h2>
            <SheetTable sheet={table.value.sheet} />
          </section>
          <section class="card filling">
            {oneFlow.value && <h2>{oneFlow.value.title}</h2>}
            {oneFlow.value && <SheetTable sheet={oneFlow.value} />}
            <LossChart table={table.value} />
          </section>
        </div>
      )}
    </>
  );
}
