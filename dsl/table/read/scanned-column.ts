import type { Column } from "../../common/columns";
import { areDistinct, type Cell } from "../cells";
import { isCode, numberOf } from "../spelling";
import { isNumeric, isTwoFaced, type DecimalMark } from "./numbers";

/** A few cells from which a column's type follows just as from all of them. */
export interface Abridged {
  cells: Cell[];
  /** The whole column as numbers, if it is that under this decimal mark. */
  numbers?(decimal: DecimalMark): Column | undefined;
  /** The whole column, from what became of each of `cells`. */
  expand?(typed: readonly Cell[]): Cell[];
}

/** Which cells are missing. */
export interface Blanker {
  blank(cell: Cell): Cell;
  /** Every number that a missing cell might spell. */
  suspects: readonly number[];
}

/** A column of a large text file: its plain numbers as numbers, and each other spelling once. */
export class ScannedColumn {
  rowCount = 0;
  readonly values: Float64Array;
  /** How many decimals each plain number has. */
  readonly decimals: Uint8Array;
  /** Where a plain number starts in the file's text. For any other cell, `~` of its place in `texts`. */
  readonly sources: Int32Array;
  readonly texts: (string | null)[] = [];
  hasPoints = false;
  hasCommas = false;
  private ids?: { list?: number[] };
  private readonly plainNumber: RegExp;

  constructor(
    private readonly text: string,
    separator: string,
    mostRows: number,
  ) {
    this.values = new Float64Array(mostRows);
    this.decimals = new Uint8Array(mostRows);
    this.sources = new Int32Array(mostRows);
    this.plainNumber = separator === "," ? /[-\d.]+/y : /[-\d.,]+/y;
  }

  /** Every cell, as text. */
  cells(): Cell[] {
    const cells = new Array<Cell>(this.rowCount);
    for (let row = 0; row < cells.length; row++) cells[row] = this.cell(row);
    return cells;
  }

  /** The cells as numbers, if all are whole, distinct and without a sign, as row numbers and most IDs are. */
  get wholeIds(): number[] | undefined {
    return (this.ids ??= { list: this.asWholeIds() }).list;
  }

  /** `undefined` where the type depends on how often each cell occurs, as with words among numbers. */
  abridged(missing: Blanker, isFactor: boolean): Abridged | undefined {
    return (isFactor ? undefined : this.asNumbers(missing)) ?? this.asLabels(missing, isFactor);
  }

  private cell(row: number): string | null {
    const source = this.sources[row];
    if (source < 0) return this.texts[~source];
    this.plainNumber.lastIndex = source;
    return this.plainNumber.exec(this.text)![0];
  }

  private asWholeIds(): number[] | undefined {
    if (this.hasPoints || this.hasCommas) return undefined;
    const ids = new Array<number>(this.rowCount);
    for (let row = 0; row < ids.length; row++) {
      if (this.sources[row] < 0 || this.text[this.sources[row]] === "-") return undefined;
      ids[row] = this.values[row];
    }
    return areDistinct(ids) ? ids : undefined;
  }

  private asNumbers({ blank, suspects }: Blanker): Abridged | undefined {
    const texts = this.texts.map(blank) as (string | null)[];
    const others = texts.filter((text) => text !== null);
    const valueOf = (text: string | null): number | undefined =>
      text === null ? NaN : numberOf(text.replace(",", "."));
    if (others.some((text) => valueOf(text) === undefined || isCode(text) || isTwoFaced(text))) return undefined;
    const hasPoints = this.hasPoints || others.some((text) => text.includes("."));
    const hasCommas = this.hasCommas || others.some((text) => text.includes(","));
    if (hasPoints && hasCommas) return undefined;

    const { sources } = this;
    const ofTexts = Float64Array.from(texts, (text) => valueOf(text)!);
    const values = this.values.slice(0, this.rowCount);
    if (texts.length || suspects.length)
      for (let row = 0; row < values.length; row++)
        if (sources[row] < 0) values[row] = ofTexts[~sources[row]];
        else if (suspects.length && suspects.includes(values[row]) && blank(this.cell(row)) === null) values[row] = NaN;
    return {
      cells: hasPoints || hasCommas ? [...this.tellingRows(values).map((row) => this.cell(row)), ...others] : [],
      numbers: (decimal) => ((decimal === "." ? hasCommas : hasPoints) ? undefined : { values }),
    };
  }

  /** A plain number whose mark is unmistakable, or else the first and last like 1.234 and the largest whole one. */
  private tellingRows(values: Float64Array): number[] {
    const { sources, decimals } = this;
    let [first, last, largest] = [-1, -1, -1];
    for (let row = 0; row < values.length; row++) {
      const size = Math.abs(values[row]);
      if (sources[row] < 0 || Number.isNaN(size)) continue;
      if (!decimals[row]) {
        if (largest < 0 || size > Math.abs(values[largest])) largest = row;
      } else if (decimals[row] !== 3 || size < 1 || size >= 1000) return [row];
      else if (first < 0) first = row;
      else last = row;
    }
    return [first, last, largest].filter((row) => row >= 0);
  }

  private asLabels({ blank }: Blanker, isFactor: boolean): Abridged | undefined {
    const { sources, rowCount } = this;
    const distinct: Cell[] = [...this.texts];
    const known = new Map<Cell, number>();
    const places = new Int32Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      if (sources[row] < 0) places[row] = ~sources[row];
      else {
        const cell = this.cell(row);
        if (!known.has(cell)) known.set(cell, distinct.push(cell) - 1);
        places[row] = known.get(cell)!;
      }
    }
    const cells = distinct.map(blank);
    const numeric = isFactor ? [] : (cells.filter(isNumeric) as string[]);
    // One code, such as 007, makes text of any whole numbers beside it.
    if (numeric.length && !(numeric.some(isCode) && numeric.every((text) => /^\d{1,99}$/.test(text)))) return undefined;
    const expand = (typed: readonly Cell[]): Cell[] => {
      const all = new Array<Cell>(rowCount);
      for (let row = 0; row < rowCount; row++) all[row] = typed[places[row]];
      return all;
    };
    return { cells, expand };
  }
}
