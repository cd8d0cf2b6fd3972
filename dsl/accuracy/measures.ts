import { mean, sumOfSquares } from "../numeric/statistics";
import type { Pairs } from "./pairs";

type Values = Pick<Pairs, "observed" | "predicted" | "levels">;

export type NumberMeasures = Record<"r2" | "rmse" | "bias" | "rmsePercent" | "biasPercent" | "n", number>;

export interface ClassMeasures {
  overall: number;
  kappa: number;
  n: number;
  /** For each class: how often it was observed, how often predicted, and how often both. */
  observed: Float64Array;
  predicted: Float64Array;
  correct: Float64Array;
}

/** A ratio that is undefined, not infinite, when its base is 0. */
export const ratio = (part: number, base: number): number => (base === 0 ? NaN : part / base);

export function numberMeasures({ observed, predicted }: Values): NumberMeasures {
  const n = observed.length;
  let [errors, squares] = [0, 0];
  for (let pair = 0; pair < n; pair++) {
    const error = predicted[pair] - observed[pair];
    errors += error;
    squares += error * error;
  }
  const [rmse, bias, center] = [Math.sqrt(squares / n), errors / n, mean(observed)];
  const r2 = 1 - ratio(squares, sumOfSquares(observed));
  return { r2, rmse, bias, rmsePercent: ratio(100 * rmse, center), biasPercent: ratio(100 * bias, center), n };
}

export function classMeasures(pairs: Values): ClassMeasures {
  const n = pairs.observed.length;
  const [observed, predicted, correct] = [0, 1, 2].map(() => new Float64Array(pairs.levels?.length ?? 0));
  let hits = 0;
  for (let pair = 0; pair < n; pair++) {
    const [seen, told] = [pairs.observed[pair], pairs.predicted[pair]];
    observed[seen]++;
    predicted[told]++;
    if (seen !== told) continue;
    correct[seen]++;
    hits++;
  }
  const chance = observed.reduce((total, count, level) => total + count * predicted[level], 0) / (n * n);
  return { overall: hits / n, kappa: ratio(hits / n - chance, 1 - chance), n, observed, predicted, correct };
}

/** Counts with a row for each predicted class and a column for each observed one. */
export function confusionCounts({ observed, predicted, levels = [] }: Values): number[][] {
  const counts = levels.map(() => levels.map(() => 0));
  observed.forEach((seen, pair) => counts[predicted[pair]][seen]++);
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
