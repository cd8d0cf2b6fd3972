import { dot, mean, sum, sumOfSquares } from "../numeric/statistics";
import type { NumberSums, Pairs } from "./pairs";

type Values = Pick<Pairs, "observed" | "predicted" | "levels" | "census" | "design">;

export type NumberMeasures = Record<"r2" | "rmse" | "bias" | "rmsePercent" | "biasPercent" | "n", number>;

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

function weightedSums({ observed, predicted }: Values, weights: Float64Array): NumberSums {
  const errors = predicted.map((value, pair) => value - observed[pair]);
  // Taken from the first value, so that equal values have a spread of exactly 0.
  const center =
    observed[0] +
    dot(
      weights,
      observed.map((value) => value - observed[0]),
    ) /
      observed.length;
  const squaresOf = (values: Float64Array, about: number): number =>
    dot(
      weights,
      values.map((value) => (value - about) ** 2),
    );
  return { errors: dot(weights, errors), squares: squaresOf(errors, 0), center, spread: squaresOf(observed, center) };
}

export function numberSums(pairs: Values): NumberSums {
  const { observed, predicted, census } = pairs;
  if (census?.sums) return census.sums;
  const weights = relativeWeights(pairs);
  if (weights) return weightedSums(pairs, weights);
  let [errors, squares] = [0, 0];
  for (let pair = 0; pair < observed.length; pair++) {
    const error = predicted[pair] - observed[pair];
    errors += error;
    squares += error * error;
  }
  return { errors, squares, center: mean(observed), spread: sumOfSquares(observed) };
}

export function numberMeasures(pairs: Values): NumberMeasures {
  const [n, { errors, squares, center, spread }] = [pairCount(pairs), numberSums(pairs)];
  const [rmse, bias, r2] = [Math.sqrt(squares / n), errors / n, 1 - ratio(squares, spread)];
  return { r2, rmse, bias, rmsePercent: ratio(100 * rmse, center), biasPercent: ratio(100 * bias, center), n };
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
