import type { Columns } from "../common/columns";

export interface Predictors {
  columns: Columns;
  /** Each column's number of levels; 0 marks a number. */
  levelCounts: number[];
}

export interface Target {
  /** Numbers, or class positions. */
  values: Float64Array;
  /** 0 marks a number. */
  classCount: number;
}

/** One array for a number, or an array of probabilities for each class. */
export type Predictions = Float64Array[];

/** The rows that trees can place: each number is finite, and each category is one of its levels. */
export function completeRows({ columns, levelCounts }: Predictors): Int32Array {
  const rowCount = columns[0].length;
  const incomplete = new Uint8Array(rowCount);
  columns.forEach((values, column) => {
    const levelCount = levelCounts[column];
    for (let row = 0; row < rowCount; row++) {
      const value = values[row];
      if (levelCount ? !(value >= 0 && value < levelCount) : !Number.isFinite(value)) incomplete[row] = 1;
    }
  });
  const rows = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (!incomplete[row]) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The power of two just below the largest value. Dividing by it is exact, and keeps squares within range. */
export function magnitudeOf(values: Iterable<number>): number {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  if (!largest) return 1;
  let power = 1;
  while (power > largest) power /= 2;
  while (power * 2 <= largest) power *= 2;
  return power;
}
