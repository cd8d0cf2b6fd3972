import { rowsByKey } from "../common/group-by";
import { mean, sum } from "../numeric/statistics";

/** What was observed of one number on a plot, and what was independently predicted. */
export interface Plot {
  observed: number;
  predicted: number;
  /** Plots that were drawn together share it. A plot that was drawn alone has its own. */
  cluster: number;
}

/** The plots of one cluster that lie in one zone: their number and their means. It is the unit of sampling. */
export interface Unit {
  size: number;
  observed: number;
  predicted: number;
}

export function clustersOf(plots: readonly Plot[]): Plot[][] {
  return [...rowsByKey(plots.map(({ cluster }) => cluster)).values()].map((rows) => rows.map((row) => plots[row]));
}

export function unitsOf(plots: readonly Plot[]): Unit[] {
  return clustersOf(plots).map((members) => ({
    size: members.length,
    observed: mean(members.map(({ observed }) => observed)),
    predicted: mean(members.map(({ predicted }) => predicted)),
  }));
}

/** An estimate of a zone's mean, with the degrees of freedom of its variance. */
export interface MeanEstimate {
  estimate: number;
  variance: number;
  df: number;
}

/** The mean over plots of a value, with the variance that the scatter of their clusters gives it. */
export function sampleMean(units: readonly Unit[], valueOf: (unit: Unit) => number): MeanEstimate {
  const [count, plots] = [units.length, sum(units.map(({ size }) => size))];
  const estimate = sum(units.map((unit) => unit.size * valueOf(unit))) / plots;
  const squares = sum(units.map((unit) => (unit.size * (valueOf(unit) - estimate)) ** 2));
  return { estimate, variance: count < 2 ? NaN : ((count / (count - 1)) * squares) / plots ** 2, df: count - 1 };
}

export const directEstimate = (units: readonly Unit[]): MeanEstimate => sampleMean(units, ({ observed }) => observed);

/** The map's mean, corrected by its mean error at the plots. */
export function differenceEstimate(units: readonly Unit[], mapMean: number): MeanEstimate {
  const error = sampleMean(units, ({ observed, predicted }) => observed - predicted);
  return { ...error, estimate: mapMean + error.estimate };
}
