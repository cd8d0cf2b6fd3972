// The nested-error model of Battese, Harter and Fuller (1988), fitted by restricted maximum likelihood (REML):
// a plot's error = a linear function of covariates + its zone's effect + its own noise.
import { range } from "../common/columns";
import { sum } from "../numeric/statistics";

const GREATEST_RATIO = 1e6;
/** A covariate is left out if the earlier ones explain all but this share of its sum of squares. */
const COLLINEAR = 1e-10;

/** A zone's units. The regression is fitted to the map's errors, so coefficients of 0 take the map as it is. */
export interface ZoneMoments {
  count: number;
  /** How many independent plots the units are worth. */
  weight: number;
  /** The means of the covariates, of which the first is 1, and last that of the error. */
  means: number[];
  /** Their sums of squares and products about those means, row by row. */
  products: number[];
  /** What both variances are multiplied by in this zone. */
  scale: number;
  /** The mean sample weight of its units, over that of all units. */
  importance: number;
}

/** The generalised least-squares fit for one ratio of the variance between zones to that within them. */
export interface Regression {
  /** The fitted error at some covariates, and its variance in units of `within`. */
  at(covariates: readonly number[]): { fitted: number; leverage: number };
  within: number;
  /** Minus twice the restricted log likelihood, but for a constant. */
  deviance: number;
}

export function regressionAt(ratio: number, zones: readonly ZoneMoments[]): Regression {
  const size = zones[0].means.length;
  const last = size - 1;
  // Centring keeps the digits of values that lie far from 0.
  const centre = zones[0].means.map((value, column) => (column ? value : 0));
  const matrix = new Float64Array(size * size);
  let [df, deviance] = [0, 0];
  for (const { count, weight, means, products, scale, importance } of zones) {
    const [between, factor] = [weight / (1 + weight * ratio), importance / scale];
    for (let i = 0; i < size; i++)
      for (let j = i; j < size; j++)
        matrix[i * size + j] +=
          factor * (products[i * size + j] + between * (means[i] - centre[i]) * (means[j] - centre[j]));
    df += importance * count;
    deviance += importance * Math.log1p(weight * ratio);
  }
  // Gaussian elimination leaves the residual sum of squares in the last corner.
  const least = range(last).map((i) => matrix[i * size + i] * COLLINEAR + matrix[0] * (COLLINEAR * centre[i]) ** 2);
  const kept: number[] = [];
  for (let i = 0; i < last; i++) {
    const pivot = matrix[i * size + i];
    if (!(pivot > least[i])) continue;
    kept.push(i);
    deviance += Math.log(pivot);
    for (let j = i + 1; j < size; j++)
      for (let k = j; k < size; k++) matrix[j * size + k] -= (matrix[i * size + j] * matrix[i * size + k]) / pivot;
  }
  df -= kept.length;
  const within = Math.max(0, matrix[size * size - 1]) / df;
  const rest = new Float64Array(size);
  const at: Regression["at"] = (covariates) => {
    for (let i = 0; i < size; i++) rest[i] = (i < last ? covariates[i] : 0) - covariates[0] * centre[i];
    let leverage = 0;
    for (const i of kept) {
      const multiple = rest[i] / matrix[i * size + i];
      leverage += multiple * rest[i];
      for (let j = i + 1; j < size; j++) rest[j] -= multiple * matrix[i * size + j];
    }
    return { fitted: -rest[last], leverage };
  };
  return { at, within, deviance: deviance + df * Math.log(within) };
}

/** Where a smooth function is least: the best of a grid, which is then narrowed about it. */
function minimise(cost: (at: number) => number, low: number, high: number): number {
  if (high - low < 1e-7) return low;
  const grid = range(13).map((step) => low + ((high - low) * step) / 12);
  const costs = grid.map(cost);
  const best = Math.max(0, costs.indexOf(Math.min(...costs)));
  return minimise(cost, grid[Math.max(0, best - 1)], grid[Math.min(12, best + 1)]);
}

/** The covariances of the estimates of the variances between (u) and within (e) zones, in units of the latter's square. */
export function covariancesAt(ratio: number, zones: readonly ZoneMoments[]): { uu: number; ue: number; ee: number } {
  const half = (term: (zone: ZoneMoments, scale: number) => number): number =>
    sum(zones.map((zone) => term(zone, (1 + zone.weight * ratio) ** -2))) / 2;
  const uu = half(({ weight }, scale) => weight ** 2 * scale);
  const ue = half(({ weight }, scale) => weight * scale);
  const ee = half(({ count }, scale) => count - 1 + scale);
  const determinant = uu * ee - ue * ue;
  return { uu: ee / determinant, ue: -ue / determinant, ee: uu / determinant };
}

/**
 * The ratio of the variance between zones to that within them. REML often finds none, merely for want of plots, and would then
 * claim to know every zone almost exactly. So it is kept above its own standard error at 0: the least that these plots could detect.
 */
export function varianceRatio(zones: readonly ZoneMoments[]): number {
  const least = Math.sqrt(covariancesAt(0, zones).uu);
  const deviance = (logRatio: number): number => regressionAt(Math.exp(logRatio), zones).deviance;
  return Math.exp(minimise(deviance, Math.log(least), Math.log(GREATEST_RATIO)));
}
