import { dot, mean, sum } from "../numeric/statistics";
import type { NumberSums, Pairs } from "./pairs";

type Values = Pick<Pairs, "observed" | "predicted" | "levels" | "census" | "design">;

export type NumberMeasures = Record<
  "r2" | "rmse" | "mae" | "bias" | "slope" | "rmsePercent" | "biasPercent" | "n",
  number
>;

export interface ClassMeasures {
  overall: number;
  kappa: number;
  n: number;
  /** For each class: how often it was observed, how often predicted, and how often both, by any weights. */
  observed: Float64Array;
  predicted: Float64Array;
  correct: Float64Array;
}

/** A ratio that is undefined, not infinite, when its base is 0. */
export const ratio = (part: number, base: number): number => (base === 0 ? NaN : part / base);

export const pairCount = ({ observed, census }: Values): number => census?.n ?? observed.length;

/** The pairs' sample weights, if they have any, scaled to a mean of 1. */
export function relativeWeights({ design }: Values): Float64Array | undefined {
  const scale = design?.weights && design.weights.length / sum(design.weights);
  return design?.weights?.map((weight) => weight * scale!);
}

/** Taken from the first value, so that equal values have a spread of exactly 0. */
function weightedMean(values: Float64Array, weights: Float64Array): number {
  const steps = values.map((value) => value - values[0]);
  return values[0] + dot(weights, steps) / values.length;
}

export function numberSums(pairs: Values): NumberSums {
  const { observed, predicted, census } = pairs;
  if (census?.sums) return census.sums;
  const weights = relativeWeights(pairs);
  const center = weights ? weightedMean(observed, weights) : mean(observed);
  let [errors, sizes, squares, spread, products] = [0, 0, 0, 0, 0];
  for (let pair = 0; pair < observed.length; pair++) {
    const weight = weights ? weights[pair] : 1;
    const error = predicted[pair] - observed[pair];
    const step = observed[pair] - center;
    errors += weight * error;
    sizes += weight * Math.abs(error);
    squares += weight * (error * error);
    spread += weight * (step * step);
    products += weight * step * error;
  }
  return { errors, sizes, squares, center, spread, products };
}

export function numberMeasures(pairs: Values): NumberMeasures {
  const [n, { errors, sizes, squares, center, spread, products }] = [pairCount(pairs), numberSums(pairs)];
  const [rmse, bias, r2] = [Math.sqrt(squares / n), errors / n, 1 - ratio(squares, spread)];
  const [rmsePercent, biasPercent] = [ratio(100 * rmse, center), ratio(100 * bias, center)];
  return { r2, rmse, mae: sizes / n, bias, slope: 1 + ratio(products, spread), rmsePercent, biasPercent, n };
}

/** The RMSE over the standard deviation of the observed values. */
export function scaledRmsdOf(pairs: Values): number {
  return ratio(numberMeasures(pairs).rmse, Math.sqrt(numberSums(pairs).spread / (pairCount(pairs) - 1)));
}

export function classMeasures(pairs: Values): ClassMeasures {
  const n = pairCount(pairs);
  const [observed, predicted, correct] = [0, 1, 2].map(() => new Float64Array(pairs.levels?.length ?? 0));
  const counts = pairs.census?.repeats ?? relativeWeights(pairs);
  let hits = 0;
  for (let pair = 0; pair < pairs.observed.length; pair++) {
    const [seen, told, count] = [pairs.observed[pair], pairs.predicted[pair], counts?.[pair] ?? 1];
    observed[seen] += count;
    predicted[told] += count;
    if (seen !== told) continue;
    correct[seen] += count;
    hits += count;
  }
  const chance = observed.reduce((total, count, level) => total + count * predicted[level], 0) / (n * n);
  return { overall: hits / n, kappa: ratio(hits / n - chance, 1 - chance), n, observed, predicted, correct };
}

/** Counts with a row for each predicted class and a column for each observed one. */
export function confusionCounts({ observed, predicted, levels = [], census }: Values): number[][] {
  const counts = levels.map(() => levels.map(() => 0));
  observed.forEach((seen, pair) => (counts[predicted[pair]][seen] += census?.repeats?.[pair] ?? 1));
  return counts;
}

/** R², or the share correct. */
export function scoreOf(pairs: Values): number {
  return pairs.levels ? classMeasures(pairs).overall : numberMeasures(pairs).r2;
}

/** The mean score of the variables that have one: a number that never varies has no R². */
export function meanScore(variables: readonly Values[]): number {
  return mean(variables.map(scoreOf).filter((score) => !Number.isNaN(score)));
}
