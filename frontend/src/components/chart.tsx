import { LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TooltipComponent } from "echarts/components";
import { type EChartsCoreOption, init, use } from "echarts/core";
import { LabelLayout } from "echarts/features";
import { CanvasRenderer } from "echarts/renderers";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { fixed } from "../i18n";
import type { Chart } from "../types";

use([
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  LabelLayout,
  CanvasRenderer,
]);

export function Plot({ option, title }: { option: EChartsCoreOption; title: string }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current as HTMLElement;
    const chart = init(element);
    chart.setOption({
      animation: false,
      grid: { left: 60, right: 30, top: 36, bottom: 44 },
      legend: { type: "scroll", top: 0 },
      ...option,
    });
    const observer = new ResizeObserver(() => chart.resize());
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.dispose();
    };
  }, [option]);
  return (
    <div class="chart" role="img" aria-label={title}>
      <div ref={holder} />
    </div>
  );
}

type Datum = { seriesName: string; value: [number, number, string] };

/** Labels and tooltips are drawn on the canvas, so users' ids are never read as markup. */
export function ChartView({ chart }: { chart: Chart }) {
  const option = useMemo(() => {
    const axis = (name: string, nameGap: number) => ({
      name,
      nameGap,
      nameLocation: "middle",
      scale: true,
    });
    return {
      color: ["#1667a8", "#8c6239", "#d9480f", "#4fae4a", "#8a56c2", "#2aa6b8", "#e6a817"],
      tooltip: {
        renderMode: "richText",
        formatter: ({ seriesName, value: [x, y, id] }: Datum) =>
          `${seriesName} ${id}\n${fixed(x, 2)}, ${chart.logarithmic ? y.toPrecision(3) : fixed(y, 3)}`,
      },
      xAxis: { type: "value", ...axis(chart.x_title, 26), minInterval: chart.logarithmic ? 1 : 0 },
      yAxis: {
        type: chart.logarithmic ? "log" : "value",
        ...axis(chart.y_title, 44),
        axisLabel: chart.logarithmic
          ? { formatter: (value: number) => value.toExponential(0) }
          : {},
      },
      series: chart.series.map(({ name, points, style, labels }) => ({
        name,
        type: style === "points" ? "scatter" : "line",
        symbolSize: style === "points" ? 9 : points.length > 30 && !labels.length ? 1 : 4,
        lineStyle: { type: style === "dashed" ? "dashed" : "solid" },
        label: { show: labels.length > 0, fontSize: 10, formatter: ({ value }: Datum) => value[2] },
        labelLayout: { hideOverlap: true },
        data: points.map((point, at) => [...point, labels[at] ?? ""]),
      })),
    };
  }, [chart]);
  return (
    <>
      <Plot option={option} title={chart.title} />
      {chart.note && <p class="hint">{chart.note}</p>}
    </>
  );
}
