/** What a spreadsheet-like grid shows, and the range that is selected in it. */

export interface GridColumn {
  title: string;
  unit: string;
  width: number;
  numeric?: boolean;
}

export interface Cell {
  text: string;
  /** Shown in grey when there is no text: a default, or what the product chose. */
  hint?: string;
  locked?: boolean;
  fault?: string;
  choices?: () => string[];
  flag?: boolean;
}

export interface Entry {
  row: number;
  column: number;
  text: string;
}

/** After its `count` rows there is always an empty one, to type a new row into. */
export interface GridModel {
  columns: GridColumn[];
  count: number;
  readOnly: boolean;
  cell: (row: number, column: number) => Cell;
  marked: (row: number) => boolean;
  enter: (entries: Entry[]) => void;
  paste: (rows: string[][], row: number, column: number) => void;
  select: (first: number, last: number) => void;
}

export type Spot = { row: number; column: number };

/** `active` is the cell that typing goes to, and `far` the opposite corner. */
export class Range {
  active: Spot = { row: 0, column: 0 };
  far: Spot = { row: 0, column: 0 };

  get rows(): [number, number] {
    return [Math.min(this.active.row, this.far.row), Math.max(this.active.row, this.far.row)];
  }

  get columns(): [number, number] {
    const ends = [this.active.column, this.far.column];
    return [Math.min(...ends), Math.max(...ends)];
  }

  has(row: number, column: number) {
    const [[top, bottom], [left, right]] = [this.rows, this.columns];
    return row >= top && row <= bottom && column >= left && column <= right;
  }

  cells<T>(each: (row: number, column: number) => T): T[][] {
    const [[top, bottom], [left, right]] = [this.rows, this.columns];
    return Array.from({ length: bottom - top + 1 }, (_, down) =>
      Array.from({ length: right - left + 1 }, (_, across) => each(top + down, left + across)),
    );
  }
}
