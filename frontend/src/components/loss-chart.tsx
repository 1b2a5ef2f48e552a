import { LineChart } from "echarts/charts";
import { GridComponent, LegendComponent, TooltipComponent } from "echarts/components";
import { init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { useEffect, useRef } from "preact/hooks";
import { fixed, t } from "../i18n";
import type { LossTable } from "../types";

use([LineChart, GridComponent, LegendComponent, TooltipComponent, CanvasRenderer]);

function axis(name: string, nameGap: number) {
  return { type: "log", name, nameLocation: "middle", nameGap, minorSplitLine: { show: true } };
}

/** Gradient against flow for each size, on logarithmic axes. */
export function LossChart({ table }: { table: LossTable }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current as HTMLElement;
    const chart = init(element);
    chart.setOption({
      animation: false,
      grid: { left: 60, right: 24, top: 36, bottom: 44 },
      legend: { type: "scroll", top: 0 },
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
    });
    const observer = new ResizeObserver(() => chart.resize());
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.dispose();
    };
  }, [table]);
  return (
    <div class="chart" role="img" aria-label={t("Gradient i (kPa/m)")}>
      <div ref={holder} />
    </div>
  );
}
