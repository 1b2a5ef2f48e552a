/** Paints a grid's cells into Tabulator's virtual rows. */

import {
  FormatModule,
  FrozenColumnsModule,
  ResizeColumnsModule,
  ResizeTableModule,
  Tabulator,
} from "tabulator-tables";
import { textElement } from "../components/text-element";
import type { GridModel, Range, Spot } from "./model";

Tabulator.registerModule([
  FormatModule,
  FrozenColumnsModule,
  ResizeColumnsModule,
  ResizeTableModule,
]);

export const ROW_HEIGHT = 24;

export class GridView {
  private table: Tabulator;
  private count: number;
  private built: Promise<unknown>;
  private observer = new MutationObserver(() => this.paint());

  constructor(
    private holder: HTMLElement,
    private model: () => GridModel,
    private range: Range,
    private onPainted: () => void,
  ) {
    this.count = model().count;
    this.table = new Tabulator(holder, {
      data: this.rows(),
      height: "100%",
      rowHeight: ROW_HEIGHT,
      columnHeaderVertAlign: "bottom",
      columns: model().columns.map(({ title, unit, width, numeric }, at) => ({
        title: "",
        field: `c${at}`,
        width,
        frozen: at === 0,
        resizable: "header",
        hozAlign: numeric ? "right" : "left",
        headerHozAlign: numeric ? "right" : "left",
        titleFormatter: () => textElement(title, unit),
      })),
      rowFormatter: (row) => Object.assign(row.getElement().dataset, { row: row.getIndex() }),
    });
    this.built = new Promise((done) => this.table.on("tableBuilt", () => done(true))).then(() => {
      this.observer.observe(holder.querySelector(".tabulator-table") as Element, {
        childList: true,
      });
      this.scroller?.addEventListener("scroll", onPainted);
      this.paint();
    });
  }

  private rows() {
    return Array.from({ length: this.count + 1 }, (_, id) => ({ id }));
  }

  private get scroller() {
    return this.holder.querySelector<HTMLElement>(".tabulator-tableholder");
  }

  async refresh() {
    await this.built;
    if (this.count !== this.model().count) {
      this.count = this.model().count;
      await this.table.replaceData(this.rows());
    }
    this.paint();
  }

  paint() {
    const model = this.model();
    for (const line of this.holder.querySelectorAll<HTMLElement>("[data-row]")) {
      const row = Number(line.dataset.row);
      line.classList.toggle("marked", model.marked(row));
      line.querySelectorAll<HTMLElement>(".tabulator-cell").forEach((element, column) => {
        const { text, hint = "", locked, fault = "" } = model.cell(row, column);
        const { active } = this.range;
        if (element.textContent !== (text || hint)) element.textContent = text || hint;
        element.title = fault;
        element.classList.toggle("hinted", !text);
        element.classList.toggle("locked", !!locked);
        element.classList.toggle("wrong", !!fault);
        element.classList.toggle("ranged", this.range.has(row, column));
        element.classList.toggle("active", active.row === row && active.column === column);
      });
    }
    this.onPainted();
  }

  element({ row, column }: Spot) {
    return this.holder.querySelector<HTMLElement>(
      `[data-row="${row}"] [tabulator-field="c${column}"]`,
    );
  }

  /** A column's heading is at row −1. */
  spotOf(target: EventTarget | null): Spot | undefined {
    const cell = (target as Element | null)?.closest?.("[tabulator-field]");
    const row = cell?.closest<HTMLElement>("[data-row]")?.dataset.row ?? -1;
    return cell
      ? { row: Number(row), column: Number(cell.getAttribute("tabulator-field")?.slice(1)) }
      : undefined;
  }

  async reveal({ row, column }: Spot) {
    await this.refresh();
    const { scroller } = this;
    if (!scroller) return;
    const widths = this.table.getColumns().map((one) => one.getWidth());
    const left = widths.slice(0, column).reduce((sum, width) => sum + width, 0);
    const within = (now: number, least: number, most: number) =>
      Math.min(Math.max(now, least), most);
    const top = row * ROW_HEIGHT;
    scroller.scrollTop = within(scroller.scrollTop, top + ROW_HEIGHT - scroller.clientHeight, top);
    const least = left + (widths[column] ?? 0) - scroller.clientWidth;
    scroller.scrollLeft = within(scroller.scrollLeft, least, left - (widths[0] ?? 0));
  }

  destroy() {
    this.observer.disconnect();
    this.built.then(() => this.table.destroy());
  }
}
