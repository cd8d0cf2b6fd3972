import { extremes, pick, range } from "../common/columns";
import { mean, sum } from "../numeric/statistics";
import type { BoundsCurve } from "./bounds-curve";
import { assumedScale, designEffect, errorTrend } from "./error-trend";

// Conformal intervals from the signed errors of the training rows with the nearest predictions.

/** Training rows with their independent predictions. Errors of rows that share a code in `groups` may be correlated. */
export interface Evidence {
  observed: Float64Array;
  predicted: Float64Array;
  groups?: Float64Array;
}

type Bounds = [lower: number, upper: number];

/** Rounding must not take a whole product, such as 20 × 0.05, to the rank below. */
const SLACK = 1e-9;
/** A window holds enough rows to leave at least this many in each tail. */
const TAIL_ROWS = 5;
const KNOTS_PER_WINDOW = 4;

export function evidenceAt({ observed, predicted, groups }: Evidence, rows: readonly number[]): Evidence {
  return { observed: pick(observed, rows), predicted: pick(predicted, rows), groups: groups && pick(groups, rows) };
}

/** The fewest independent rows whose errors can bound a share `level` of new ones. */
export function rowsNeeded(level: number): number {
  return Math.ceil(level / (1 - level) - SLACK);
}

/** How many independent rows the evidence is worth. */
export function independentRows({ observed, predicted, groups }: Evidence): number {
  const errors = observed.map((value, row) => value - predicted[row]);
  return observed.length && observed.length / designEffect(errors, groups);
}

/** `evidence` has at least one row, and no missing value. */
export function boundsCurve(evidence: Evidence, level: number, least: number): BoundsCurve {
  const all = { ...evidence, predicted: evidence.predicted.map((value) => Math.max(value, least)) };
  const [rows, tail] = [range(all.observed.length), (1 - level) / 2];
  // Where most rows are predicted to have none, their errors of 0 would drown those of the few that have some.
  const none = evidenceAt(
    all,
    rows.filter((row) => all.predicted[row] === least),
  );
  const noneBeyond = rowsBeyond(none.observed.length, independentRows(none), tail);
  const upperAtLeast = noneBeyond < 0 ? undefined : none.observed.sort().at(-1 - noneBeyond);
  const rest = rows.filter((row) => upperAtLeast === undefined || all.predicted[row] > least);
  // Equal predictions are scattered, lest a table that is sorted by the response fill a window with one end of them.
  const scattered = (row: number): number => (row * Math.SQRT2) % 1;
  rest.sort((a, b) => all.predicted[a] - all.predicted[b] || scattered(a) - scattered(b));

  const some = evidenceAt(all, rest);
  const worth = independentRows(some);
  const knots =
    rowsBeyond(rest.length, worth, tail) < 0
      ? wideKnots(some, worth, level, least, all)
      : windowKnots(some, worth, tail, least);
  const halfWidth = fallbackHalfWidth(all);
  const opened = knots.map(([at, [lower, upper]]): Bounds =>
    lower >= at && upper <= at ? [at - halfWidth, at + halfWidth] : [Math.min(lower, at), Math.max(upper, at)],
  );
  return {
    kind: "skewed",
    predicted: Float64Array.from(knots, ([at]) => at),
    lower: Float64Array.from(opened, ([lower]) => lower),
    upper: Float64Array.from(opened, ([, upper]) => upper),
    least,
    upperAtLeast,
  };
}

/** How many of `count` rows may lie beyond a bound that a new row passes with chance `tail`. Negative if too few. */
function rowsBeyond(count: number, worth: number, tail: number): number {
  return count ? Math.floor((((worth + 1) * tail - 1) * count) / worth + SLACK) : -1;
}

/** For rows in order of their predictions: the bounds at some of them, each from the rows around it. */
function windowKnots(evidence: Evidence, worth: number, tail: number, least: number): [number, Bounds][] {
  const { observed, predicted } = evidence;
  const count = observed.length;
  const tailRows = Math.max(TAIL_ROWS, Math.round(tail * worth ** (2 / 3)));
  const size = Math.min(count, Math.ceil(((tailRows / tail - 1) * count) / worth - SLACK));
  const step = Math.ceil(size / KNOTS_PER_WINDOW);
  const places = new Set([...range(Math.ceil(count / step)).map((i) => predicted[i * step]), predicted[count - 1]]);
  const { center, scale, scores } = errorTrend(observed, predicted, worth, least);

  return [...places].map((at) => {
    const [first, last] = [predicted.indexOf(at), predicted.lastIndexOf(at)];
    const length = Math.max(size, last - first + 1);
    const start = Math.max(0, Math.min(count - length, (first + last + 1 - length) >> 1));
    // What each row would have held at this prediction. One with none has none at any.
    const outcomes = Float64Array.from({ length }, (_, i) =>
      observed[start + i] === least ? least : Math.max(least, center(at) + scale(at) * scores[start + i]),
    ).sort();
    const beyond = Math.max(0, rowsBeyond(length, (length * worth) / count, tail));
    return [at, [outcomes[beyond], outcomes[length - 1 - beyond]]];
  });
}

/** Too few rows to bound each tail: the largest error either way. Too few even for that: all that was observed too. */
function wideKnots(
  { observed, predicted }: Evidence,
  worth: number,
  level: number,
  least: number,
  all: Evidence,
): [number, Bounds][] {
  const shortfall = rowsNeeded(level) / Math.max(worth, 1);
  const largest = observed.reduce((most, value, row) => Math.max(most, Math.abs(value - predicted[row])), 0);
  const scale = assumedScale(predicted, least);
  const reach = (at: number): number => largest * scale(at) * Math.sqrt(Math.max(1, shortfall));
  const [low, high] = shortfall > 1 || !worth ? extremes(all.observed) : [Infinity, -Infinity];
  return [...new Set(extremes(all.predicted))].map((at) => [
    at,
    [Math.min(low, at - reach(at)), Math.max(high, at + reach(at))],
  ]);
}

/** For where the nearest rows were all predicted exactly: the mean error, or half the mean step between values. */
function fallbackHalfWidth({ observed, predicted }: Evidence): number {
  const [low, high] = extremes(observed);
  const errors = observed.map((value, row) => Math.abs(value - predicted[row]));
  return sum(errors) ? mean(errors) : (high - low) / (2 * Math.max(1, new Set(observed).size - 1));
}
