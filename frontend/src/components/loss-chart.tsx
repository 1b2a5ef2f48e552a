import { useMemo } from "preact/hooks";
import { fixed, t } from "../i18n";
import type { LossTable } from "../types";
import { Plot } from "./chart";

function axis(name: string, nameGap: number) {
  return { type: "log", name, nameLocation: "middle", nameGap, minorSplitLine: { show: true } };
}

/** Gradient against flow for each size, on logarithmic axes. */
export function LossChart({ table }: { table: LossTable }) {
  const option = useMemo(
    () => ({
      tooltip: {
        renderMode: "richText",
        formatter: ({
          seriesName,
          value,
        }: {
          seriesName: string;
          value: [number, number, number];
        }) =>
          `${seriesName}\nq = ${value[0]} L/s\nv = ${fixed(value[2], 2)} m/s\ni = ${fixed(value[1], 4)} kPa/m`,
      },
      xAxis: axis(t("Flow (L/s)"), 28),
      yAxis: axis(t("Gradient i (kPa/m)"), 42),
      series: table.sizes.map(({ size, points }) => ({
        type: "line",
        name: size,
        symbolSize: 4,
        endLabel: { show: table.sizes.length <= 12, formatter: "{a}", fontSize: 10, distance: 2 },
        data: points.map((point) => [point.flow_lps, point.gradient_kpa_per_m, point.velocity_mps]),
      })),
    }),
    [table],
  );
  return <Plot option={option} title={t("Gradient i (kPa/m)")} />;
}
