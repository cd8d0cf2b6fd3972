import { pick } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import type { SamplingDesign } from "../design/design";
import { withVariance } from "../design/linearised";
import { tQuantile } from "../numeric/distributions";
import { mean, sum } from "../numeric/statistics";
import { numberSums, relativeWeights, scoreOf } from "./measures";
import type { Pairs } from "./pairs";

/** R² or the share correct, with a 95% interval. Its ends are `NaN` where there is too little to tell. */
export type ScoreInterval = Record<"score" | "lower" | "upper", number>;

/** `units` has a code for each input row. Rows that share one are not independent, and count as one draw. */
export function scoreInterval(
  pairs: Pairs & { isHeldOut?: boolean },
  units?: ArrayLike<number | string>,
): ScoreInterval {
  const score = scoreOf(pairs);
  // Every cell was counted, so nothing is left to chance.
  if (pairs.census) return { score, lower: score, upper: score };
  const members = [...rowsByKey(pairs.design?.clusters ?? pairs.rows.map((row) => units?.[row] ?? row)).values()];
  if (Number.isNaN(score) || members.length < (pairs.levels ? 2 : 3)) return { score, lower: NaN, upper: NaN };
  const [lower, upper] = pairs.levels
    ? shareInterval(pairs, score, members)
    : r2Interval(pairs, score, members, Boolean(pairs.isHeldOut));
  return { score, lower, upper };
}

/** The units' strata. If a unit, such as a block, spans two, the strata are ignored, which overstates the error. */
function strataOf({ design }: Pairs, members: number[][]): SamplingDesign["strata"] {
  const strata = design?.strata;
  if (!strata || members.some((unit) => unit.some((pair) => strata[pair] !== strata[unit[0]]))) return undefined;
  const ofCluster = members.map(([first]) => strata[first]);
  const sizes: number[] = [];
  for (const stratum of ofCluster) sizes[stratum] = (sizes[stratum] ?? 0) + 1;
  return { ofCluster, sizes };
}

/** The variance of an estimate, from each unit's linearised value. */
const varianceOf = (pairs: Pairs, members: number[][], values: number[]): number =>
  withVariance({ strata: strataOf(pairs, members) }, { estimate: 0, totals: new Map(values.entries()) }).variance;

const weightsIn = (pairs: Pairs): Float64Array => relativeWeights(pairs) ?? pairs.observed.map(() => 1);

/**
 * Held-out errors are correlated, as the plots predict each other, and a small sample often misses the largest errors. The
 * jackknife sees neither, so its variance is multiplied by this. The two constants come from simulation.
 */
const heldOutInflation = (units: number): number => 1.25 + 20 / units;

/** Satterthwaite's degrees of freedom for a variance from these deviations. They are few if a few deviations make most of it. */
function degreesOfFreedom(deviations: readonly number[]): number {
  const m = deviations.length;
  const [squares, fourths] = [2, 4].map((power) => sum(deviations.map((value) => value ** power)));
  const df = 2 / (fourths / squares ** 2 - (m - 3) / (m * (m - 1)));
  return Math.min(m - 1, Math.max(3, Math.floor(df) || m));
}

/** The jackknife of log(1 − R²), which is far less skewed than R² itself. */
function r2Interval(pairs: Pairs, r2: number, members: number[][], isHeldOut: boolean): number[] {
  if (r2 === 1) return [1, 1];
  const [{ observed, predicted }, weights] = [pairs, weightsIn(pairs)];
  const { center, squares: allErrors, spread: allSquares } = numberSums(pairs);
  const without = members.map((unit) => {
    const total = (term: (pair: number) => number): number => sum(unit.map((pair) => weights[pair] * term(pair)));
    const errors = allErrors - total((pair) => (predicted[pair] - observed[pair]) ** 2);
    const shift = total((pair) => observed[pair] - center) ** 2 / (observed.length - total(() => 1));
    const squares = allSquares - total((pair) => (observed[pair] - center) ** 2) - shift;
    // One unit may hold all the error or all the variation. The floors keep rounding from deciding the interval then.
    return Math.log(Math.max(errors, 1e-3 * allErrors) / Math.max(squares, 1e-3 * allSquares));
  });
  const [middle, m] = [mean(without), members.length];
  const deviations = without.map((value) => ((value - middle) * (m - 1)) / m);
  const error = Math.sqrt(varianceOf(pairs, members, deviations) * (isHeldOut ? heldOutInflation(m) : 1));
  const t = tQuantile(0.975, isHeldOut ? degreesOfFreedom(deviations) : m - 1);
  return [1, -1].map((side) => 1 - (1 - r2) * Math.exp(side * t * error));
}

/** Wilson's interval, on as many independent rows as the units are worth. */
function shareInterval(pairs: Pairs, share: number, members: number[][]): number[] {
  const [{ observed, predicted }, weights] = [pairs, weightsIn(pairs)];
  const [n, t] = [observed.length, tQuantile(0.975, members.length - 1)];
  const excess = weights.map((weight, pair) => (weight * (Number(observed[pair] === predicted[pair]) - share)) / n);
  const variance = varianceOf(
    pairs,
    members,
    members.map((unit) => sum(pick(excess, unit))),
  );
  // Unequal weights make the units worth fewer (Kish's effective sample size).
  const least = members.length / mean(weights.map((weight) => weight ** 2));
  const worth = Math.min(n, Math.max(least, (share * (1 - share)) / variance || least));
  const middle = share + t ** 2 / (2 * worth);
  const reach = t * Math.sqrt((share * (1 - share)) / worth + t ** 2 / (4 * worth ** 2));
  return [-1, 1].map((side) => Math.min(1, Math.max(0, (middle + side * reach) / (1 + t ** 2 / worth))));
}
