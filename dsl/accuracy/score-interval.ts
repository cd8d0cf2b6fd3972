import { pick, range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { tQuantile } from "../numeric/distributions";
import { mean, sum, sumOfSquares } from "../numeric/statistics";
import { scoreOf } from "./measures";
import type { Pairs } from "./pairs";

/** R² or the share correct, with a 95% interval. Its ends are `NaN` where there is too little to tell. */
export type ScoreInterval = Record<"score" | "lower" | "upper", number>;

/** `units` has a code for each input row. Rows that share one are not independent, and count as one draw. */
export function scoreInterval(pairs: Pairs, units?: ArrayLike<number | string>): ScoreInterval {
  const score = scoreOf(pairs);
  // Every cell was counted, so nothing is left to chance.
  if (pairs.census) return { score, lower: score, upper: score };
  const members = [...rowsByKey(pairs.rows.map((row) => units?.[row] ?? row)).values()];
  if (Number.isNaN(score) || members.length < (pairs.levels ? 2 : 3)) return { score, lower: NaN, upper: NaN };
  const t = tQuantile(0.975, members.length - 1);
  const [lower, upper] = pairs.levels ? shareInterval(pairs, score, members, t) : r2Interval(pairs, score, members, t);
  return { score, lower, upper };
}

/** The jackknife of log(1 − R²), which is far less skewed than R² itself. */
function r2Interval({ observed, predicted }: Pairs, r2: number, members: number[][], t: number): number[] {
  if (r2 === 1) return [1, 1];
  const center = mean(observed);
  const errors = observed.map((value, pair) => (predicted[pair] - value) ** 2);
  const deviations = observed.map((value) => value - center);
  const [allErrors, allSquares] = [sum(errors), sumOfSquares(observed)];
  const without = members.map((unit) => {
    const own = pick(deviations, unit);
    const squares = allSquares - sum(own.map((value) => value ** 2)) - sum(own) ** 2 / (observed.length - unit.length);
    // One unit may hold all the error or all the variation. The floors keep rounding from deciding the interval then.
    return Math.log(
      Math.max(allErrors - sum(pick(errors, unit)), 1e-3 * allErrors) / Math.max(squares, 1e-3 * allSquares),
    );
  });
  const error = Math.sqrt((sumOfSquares(without) * (members.length - 1)) / members.length);
  return [1, -1].map((side) => 1 - (1 - r2) * Math.exp(side * t * error));
}

/** Wilson's interval, on as many independent rows as the units are worth. */
function shareInterval({ observed, predicted }: Pairs, share: number, members: number[][], t: number): number[] {
  const [n, m] = [observed.length, members.length];
  const excess = Float64Array.from(range(n), (pair) => Number(observed[pair] === predicted[pair]) - share);
  const variance = (sum(members.map((unit) => sum(pick(excess, unit)) ** 2)) / n ** 2) * (m / (m - 1));
  const worth = Math.min(n, Math.max(m, (share * (1 - share)) / variance || m));
  const middle = share + t ** 2 / (2 * worth);
  const reach = t * Math.sqrt((share * (1 - share)) / worth + t ** 2 / (4 * worth ** 2));
  return [-1, 1].map((side) => Math.min(1, Math.max(0, (middle + side * reach) / (1 + t ** 2 / worth))));
}
