import { mean, standardDeviation } from "../../numeric/statistics";

export type AgreementMeasures = {
  n: number;
  /** The agreement coefficient, and what it would be with only the systematic or only the unsystematic differences. */
  ac: number;
  acSystematic: number;
  acUnsystematic: number;
  /** The Kolmogorov–Smirnov distance between the two distributions. */
  ks: number;
  /** The geometric-mean regression of y on x. */
  slope: number;
  intercept: number;
};

/** How well two sets of paired values agree, with neither taken as the truth (Ji and Gallo 2006). */
export function agreementMeasures(x: Float64Array, y: Float64Array): AgreementMeasures {
  const [xMean, yMean] = [mean(x), mean(y)];
  const offset = Math.abs(xMean - yMean);
  let [differences, potential, covariation] = [0, 0, 0];
  x.forEach((value, i) => {
    differences += (value - y[i]) ** 2;
    potential += (offset + Math.abs(value - xMean)) * (offset + Math.abs(y[i] - yMean));
    covariation += (value - xMean) * (y[i] - yMean);
  });
  const ratio = standardDeviation(y) / standardDeviation(x);
  const slope = ratio > 0 && ratio < Infinity ? (covariation < 0 ? -ratio : ratio) : NaN;
  const intercept = yMean - slope * xMean;
  // A point's horizontal distance from the line is its vertical distance over the slope.
  const unsystematic =
    x.reduce((total, value, i) => total + (y[i] - intercept - slope * value) ** 2, 0) / Math.abs(slope);
  const coefficient = (squares: number): number => (potential > 0 ? 1 - squares / potential : NaN);
  return {
    n: x.length,
    ac: coefficient(differences),
    acSystematic: coefficient(differences - unsystematic),
    acUnsystematic: coefficient(unsystematic),
    ks: ksDistance(x, y),
    slope,
    intercept,
  };
}

/** The widest gap between the cumulative distributions of two samples of one size. */
function ksDistance(x: Float64Array, y: Float64Array): number {
  const [a, b] = [x.slice().sort(), y.slice().sort()];
  let [i, j, widest] = [0, 0, 0];
  while (i < a.length && j < b.length) {
    const value = Math.min(a[i], b[j]);
    while (a[i] === value) i++;
    while (b[j] === value) j++;
    widest = Math.max(widest, Math.abs(i - j));
  }
  return widest / a.length;
}
