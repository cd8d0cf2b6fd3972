import { extremes } from "../common/columns";
import { scramble } from "../common/random";
import type { Table } from "../table/table";

const SAMPLE_SIZE = 500;

/** A column of numbers, with `NaN` for a missing value or a stray word. Most checks of a clean column never sort it. */
export class Numbers {
  readonly low: number;
  readonly high: number;
  /** Up to 500 of its values, in order. */
  readonly sample: Float64Array;
  /** How many of those are distinct. */
  readonly variety: number;
  private all?: Float64Array;

  constructor(
    readonly name: string,
    readonly values: Float64Array,
  ) {
    [this.low, this.high] = extremes(values);
    const stride = Math.ceil(values.length / SAMPLE_SIZE);
    // One from each stretch, and not always its first, as a table's rows may come in cycles.
    const drawn = new Float64Array(Math.floor(values.length / stride)).map(
      (_, i) => values[i * stride + ((scramble(i) >>> 0) % stride)],
    );
    this.sample = sortedOf(drawn);
    this.variety = distinctOf(this.sample).length;
  }

  /** All its values, in order. */
  get sorted(): Float64Array {
    return (this.all ??= sortedOf(this.values));
  }

  get isWhole(): boolean {
    return !this.values.some((value) => value % 1);
  }
}

/** A table's column, if it holds more numbers than words. */
export function numbersIn(table: Table, name: string): Numbers | undefined {
  const cells = table.values(name);
  const values = new Float64Array(cells.length).fill(NaN);
  let lead = 0;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (typeof cell !== "number") lead -= Number(cell !== null);
    else if (Number.isFinite(cell)) {
      values[row] = cell;
      lead++;
    }
  }
  return lead > 0 ? new Numbers(name, values) : undefined;
}

/** The values other than `NaN`, in order. */
export function sortedOf(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  let count = sorted.length;
  while (count && Number.isNaN(sorted[count - 1])) count--;
  return sorted.subarray(0, count);
}

/** The distinct values of a sorted list. */
export function distinctOf(sorted: Float64Array): Float64Array {
  const distinct = new Float64Array(sorted.length);
  let count = 0;
  for (let i = 0; i < sorted.length; i++) if (sorted[i] !== sorted[i - 1]) distinct[count++] = sorted[i];
  return distinct.subarray(0, count);
}

/** The value of a sorted list that this share of it lies below. */
export const valueAt = (sorted: Float64Array, share: number): number => sorted[Math.round(share * (sorted.length - 1))];

/** What a number's last digit is worth, to seven digits: 0.1 for 18.3, and 1 for any whole number. */
export function lastDigitOf(value: number): number {
  const size = Math.abs(value);
  const isWholeAt = (scale: number): boolean =>
    Math.abs(size * scale - Math.round(size * scale)) <= 1e-7 * size * scale;
  let scale = 1;
  while (size * scale < 1e6 && scale < 1e12 && !isWholeAt(scale)) scale *= 10;
  return 1 / scale;
}
