import type { Column } from "../common/columns";

/** Rows in groups, which are numbered from 0 in the order of their keys. */
export interface Groups {
  /** Each row's group. */
  of: Int32Array;
  count: number;
}

export const oneGroup = (rowCount: number): Groups => ({ of: new Int32Array(rowCount), count: 1 });

/** The rows that agree in every key. Missing values are equal, and come last. */
export function groupsOf(keys: readonly Float64Array[], rowCount: number): Groups {
  if (!keys.length) return oneGroup(rowCount);
  return keys.map(denseRanks).reduce((major, minor) => {
    const pairs = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) pairs[row] = major.of[row] * minor.count + minor.of[row];
    return denseRanks(pairs);
  });
}

function denseRanks(values: Float64Array): Groups {
  let low = Infinity;
  let high = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < low) low = value;
    if (value > high) high = value;
    if (value !== Math.floor(value) && value === value) return ranksBySorting(values);
  }
  const span = high - low + 1;
  return span > 0 && span <= 4 * values.length + 1024 ? ranksByCounting(values, low, span) : ranksBySorting(values);
}

/** For whole numbers in a short range, such as codes, which need no sorting. */
function ranksByCounting(values: Float64Array, low: number, span: number): Groups {
  const of = new Int32Array(values.length);
  const ranks = new Int32Array(span + 1);
  for (let row = 0; row < of.length; row++) ranks[(of[row] = values[row] >= low ? values[row] - low : span)] = 1;
  let count = 0;
  for (let slot = 0; slot <= span; slot++) if (ranks[slot]) ranks[slot] = count++;
  for (let row = 0; row < of.length; row++) of[row] = ranks[of[row]];
  return { of, count };
}

/** Rows of one plot mostly come together, so a run of equal values is sorted and looked up only once. */
function ranksBySorting(values: Float64Array): Groups {
  const sorted = withoutRuns(withoutRuns(values).sort());
  const of = new Int32Array(values.length);
  for (let row = 0; row < of.length; row++) {
    const value = values[row];
    if (row && value === values[row - 1]) {
      of[row] = of[row - 1];
      continue;
    }
    // No value is at or above a missing one, which so gets the last rank.
    let low = 0;
    for (let high = sorted.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle] >= value) high = middle;
      else low = middle + 1;
    }
    of[row] = low;
  }
  return { of, count: sorted.length };
}

function withoutRuns(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    const last = row ? values[row - 1] : 0;
    if (!row || (value !== last && (value === value || last === last))) kept[count++] = value;
  }
  return kept.subarray(0, count);
}

/** Where each group starts once the rows are sorted by group, and then where the last ends. */
export function groupStarts({ of, count }: Groups): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let row = 0; row < of.length; row++) starts[of[row] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  return starts;
}

/** The rows sorted by group, each group's in their own order, and the rows of any one group. */
export function sortedRows(groups: Groups): { rows: Int32Array; rowsOf(group: number): Int32Array } {
  const starts = groupStarts(groups);
  const next = starts.slice();
  const { of } = groups;
  const rows = new Int32Array(of.length);
  for (let row = 0; row < of.length; row++) rows[next[of[row]]++] = row;
  return { rows, rowsOf: (group) => rows.subarray(starts[group], starts[group + 1]) };
}

/** Each group's first row. */
export function firstRows({ of, count }: Groups): Int32Array {
  const rows = new Int32Array(count).fill(-1);
  for (let row = of.length - 1; row >= 0; row--) rows[of[row]] = row;
  return rows;
}

/** A column's values at these positions. The position -1 gives a missing value. */
export function valuesAt({ values, levels }: Column, rows: Int32Array): Column {
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = rows[at] < 0 ? NaN : values[rows[at]];
  return { values: picked, levels };
}

/** A column with a value for each of `count` rows, where it may have had one for all. */
export function repeated(column: Column, count: number): Column {
  return column.values.length === count
    ? column
    : { ...column, values: new Float64Array(count).fill(column.values[0]) };
}
