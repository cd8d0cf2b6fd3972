import { Votes } from "./votes";

// These run once for each pixel, so unlike those of numeric/statistics.ts they allocate nothing.

/** Sums up the first `count` values, at least one and none `NaN`. It may reorder them. */
export type Summary = (values: Float64Array, count: number) => number;

function sum(values: Float64Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i];
  return total;
}

function sort(values: Float64Array, count: number): void {
  if (count > 32) return void values.subarray(0, count).sort();
  for (let next = 1; next < count; next++) {
    const value = values[next];
    let place = next;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

/** R's default quantile (type 7). */
function quantileOfSorted(values: Float64Array, count: number, probability: number): number {
  const position = (count - 1) * probability;
  const below = Math.floor(position);
  return below === position ? values[below] : values[below] + (position - below) * (values[below + 1] - values[below]);
}

function extreme(values: Float64Array, count: number, sign: number): number {
  let best = values[0];
  for (let i = 1; i < count; i++) if (sign * values[i] > sign * best) best = values[i];
  return best;
}

const votes = new Votes();

export const summaries = {
  mean: (values, count) => sum(values, count) / count,
  sum,
  min: (values, count) => extreme(values, count, -1),
  max: (values, count) => extreme(values, count, 1),
  median(values, count) {
    sort(values, count);
    return quantileOfSorted(values, count, 0.5);
  },
  IQR(values, count) {
    sort(values, count);
    return quantileOfSorted(values, count, 0.75) - quantileOfSorted(values, count, 0.25);
  },
  sd(values, count) {
    const mean = sum(values, count) / count;
    let squares = 0;
    for (let i = 0; i < count; i++) squares += (values[i] - mean) ** 2;
    return count < 2 ? NaN : Math.sqrt(squares / (count - 1));
  },
  mode(values, count) {
    for (let i = 0; i < count; i++) votes.add(values[i], 1);
    return votes.take();
  },
} satisfies Record<string, Summary>;

/** A statistic that is built in. */
export type SummaryName = "mean" | "sum" | "min" | "max" | "median" | "IQR" | "sd" | "mode";

export const summaryNames = Object.keys(summaries) as SummaryName[];

/** The first values as a plain list, for a user's function to keep or change. */
export function firstOf(values: Float64Array, count: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < count; i++) list.push(values[i]);
  return list;
}
