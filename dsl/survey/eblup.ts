// Each zone's empirical best linear unbiased predictor (EBLUP), with the mean squared error of Prasad and Rao (1990).
import type { MeanEstimate } from "../design/linearised";
import { mean, sum, sumOfSquares } from "../numeric/statistics";
import { clustersOf, type Plot } from "./field-sample";
import { covariancesAt, regressionAt, varianceRatio, type ZoneMoments } from "./nested-error";

/** The two variances can be told apart only in zones with two or more units. It takes this many such zones. */
const LEAST_REPLICATED_ZONES = 2;
/** Without those, it takes this many sampled zones, and as many clusters, to bound the error instead. */
const LEAST_FOR_A_BOUND = 10;
/** It takes this many sampled zones to learn how the errors depend on the map's mean. */
export const LEAST_TO_ADJUST = 15;
/** Satterthwaite's approximation runs to nothing where the variance between zones is barely seen. */
const LEAST_DF = 4;
/** No zone's variances are below this share of the mean. */
const LEAST_SCALE = 0.05;

export interface SampledZone {
  plots: readonly Plot[];
  mapMean: number;
}

export interface EblupSettings {
  /** Leaves out the two adjustments: the map's mean as a covariate, and variances that depend on it. */
  isTextbook?: boolean;
  isShare: boolean;
  /** The sample weight of each row. Default: all equal. */
  weights?: ArrayLike<number>;
}

/** Estimates a zone's mean from its plots, if it has any, its map mean, and its number of cells. */
export type Eblup = (plots: readonly Plot[], mapMean: number, cells: number) => MeanEstimate;

/** Whether the plots can tell the variance between zones from that within them. */
export function partsVariances(plotsByZone: readonly (readonly Plot[])[]): boolean {
  return (
    plotsByZone.filter((plots) => plots.length > 1 && clustersOf(plots).length > 1).length >= LEAST_REPLICATED_ZONES
  );
}

/** How alike the errors of one cluster are, from 0 to 1: one less the share of the variance in zones that lies within clusters. */
function clusterCorrelation(zones: readonly (readonly Plot[])[]): number {
  const pooled = (groups: readonly (readonly Plot[])[]): number =>
    sum(groups.map((plots) => sumOfSquares(plots.map(({ observed, predicted }) => observed - predicted)))) /
    sum(groups.map(({ length }) => length - 1));
  const several = zones.filter(({ length }) => length > 1);
  const replicated = several.filter((plots) => clustersOf(plots).length > 1);
  return Math.max(0, 1 - pooled(several.flatMap(clustersOf)) / pooled(replicated)) || 0;
}

type Covariates = (predicted: number, mapMean: number) => number[];

/** Each of `units` enters as its mean. Unequal sample weights make them worth fewer plots (You and Rao 2002). */
function momentsOf(
  units: readonly (readonly Plot[])[],
  covariatesOf: (predicted: number) => number[],
  correlation: number,
  weights: EblupSettings["weights"],
): ZoneMoments {
  const rows: number[][] = [];
  const shares: number[] = [];
  let [total, squares, importance] = [0, 0, 0];
  for (const plots of units) {
    let [weight, x, y] = [0, 0, 0];
    for (const { row, predicted, observed } of plots) {
      const own = weights?.[row] ?? 1;
      weight += own;
      x += own * predicted;
      y += own * observed;
    }
    const [worth, each] = [plots.length / (1 + (plots.length - 1) * correlation), weight / plots.length];
    rows.push([...covariatesOf(x / weight), (y - x) / weight]);
    shares.push(worth * each);
    total += worth * each;
    squares += worth * each ** 2;
    importance += each / units.length;
  }
  const size = rows[0].length;
  const [means, products] = [new Array<number>(size).fill(0), new Array<number>(size * size).fill(0)];
  rows.forEach((row, unit) => row.forEach((value, i) => (means[i] += (shares[unit] * value) / total)));
  if (rows.length > 1)
    rows.forEach((row, unit) => {
      for (let i = 0; i < size; i++)
        for (let j = i; j < size; j++)
          products[i * size + j] += ((shares[unit] * total) / squares) * (row[i] - means[i]) * (row[j] - means[j]);
    });
  return { count: units.length, weight: total ** 2 / squares, means, products, scale: 1, importance };
}

/** A line through squared residuals, relative to their mean, by least squares with weights of one over its own square. */
function varianceFunction(at: readonly number[], squares: readonly number[]): (at: number) => number {
  const average = mean(squares);
  let [centre, height, slope] = [0, 1, 0];
  const scaleAt = (value: number): number => Math.max(LEAST_SCALE, height + slope * (value - centre));
  if (!(average > 0 && sumOfSquares(at) > 1e-20 * at.length * mean(at) ** 2)) return scaleAt;
  const weights = new Float64Array(at.length).fill(1);
  for (let round = 0; round < 12; round++) {
    let [total, x, y, xx, xy] = [0, 0, 0, 0, 0];
    for (let i = 0; i < at.length; i++) {
      // Half steps keep the weights from swinging between two lines.
      weights[i] = Math.sqrt(weights[i]) / scaleAt(at[i]);
      const [weight, across, up] = [weights[i], at[i] - at[0], squares[i] / average];
      total += weight;
      x += weight * across;
      y += weight * up;
      xx += weight * across * across;
      xy += weight * across * up;
    }
    [centre, height, slope] = [at[0] + x / total, y / total, (xy - (x * y) / total) / (xx - (x * x) / total)];
  }
  return scaleAt;
}

/** How the variances depend on a zone's mean: along a line, or for a share p, along p(1 − p). */
function scalesOf(
  sampled: readonly SampledZone[],
  zones: readonly ZoneMoments[],
  covariates: Covariates,
  isShare: boolean,
): (mean: number) => number {
  const shape = (value: number): number => (isShare ? Math.max(0, value * (1 - value)) : value);
  const line = regressionAt(0, zones);
  const [at, squares]: number[][] = [[], []];
  for (const { plots, mapMean } of sampled)
    for (const { observed, predicted } of plots) {
      at.push(shape(mapMean));
      squares.push((observed - predicted - line.at(covariates(predicted, mapMean)).fitted) ** 2);
    }
  const scaleAt = varianceFunction(at, squares);
  return (value) => scaleAt(shape(value));
}

/** Fits the model to the plots of some zones, which share none. Too few plots give `undefined`. */
export function fitEblup(
  sampled: readonly SampledZone[],
  { isTextbook, isShare, weights }: EblupSettings,
): Eblup | undefined {
  const plotsByZone = sampled.map(({ plots }) => plots);
  const mostDf = new Set(plotsByZone.flat().map(({ cluster }) => cluster)).size - 1;
  const isBound = !partsVariances(plotsByZone);
  // The scatter within one zone says nothing of the others.
  if (isBound && Math.min(sampled.length, mostDf + 1) < LEAST_FOR_A_BOUND) return undefined;

  const isAdjusted = !isTextbook && Math.min(sampled.length, mostDf + 1) >= LEAST_TO_ADJUST;
  // Noise in the plots' predictions flattens their slope. A zone's map mean averages that noise out, so it gets its own.
  const covariates: Covariates = (predicted, mapMean) => (isAdjusted ? [1, predicted, mapMean] : [1, predicted]);
  const correlation = isBound ? 1 : clusterCorrelation(plotsByZone);
  const momentsAt = (plots: readonly Plot[], mapMean: number): ZoneMoments => {
    const units = isBound || plots.length === 1 ? [plots] : clustersOf(plots);
    return momentsOf(units, (predicted) => covariates(predicted, mapMean), correlation, weights);
  };
  const zones = sampled.map(({ plots, mapMean }) => momentsAt(plots, mapMean));
  const overUnits = (term: (zone: ZoneMoments) => number): number =>
    sum(zones.map((zone) => zone.count * term(zone))) / sum(zones.map(({ count }) => count));
  const meanWeight = overUnits(({ importance }) => importance);
  for (const zone of zones) zone.importance /= meanWeight;
  // Unequal weights make the coefficients less certain (Kish's design effect).
  const designEffect = overUnits(({ importance }) => importance ** 2);
  const scaleAt = isAdjusted ? scalesOf(sampled, zones, covariates, isShare) : (): number => 1;
  zones.forEach((zone, at) => (zone.scale = scaleAt(sampled[at].mapMean)));
  const ratio = isBound ? 0 : varianceRatio(zones);
  const line = regressionAt(ratio, zones);

  // Zones hold one plot at most, as small stands on a grid do. Each takes the regression alone, and all residual
  // variance counts as between-zone variance, which bounds the error however it is truly shared.
  if (isBound) {
    const df = Math.min(mostDf, zones.length - covariates(0, 0).length);
    return (_, mapMean) => {
      const { fitted, leverage } = line.at(covariates(mapMean, mapMean));
      return { estimate: mapMean + fitted, variance: line.within * (scaleAt(mapMean) + designEffect * leverage), df };
    };
  }

  const { uu, ue, ee } = covariancesAt(ratio, zones);
  return (plots, mapMean, cells) => {
    const own = plots.length ? momentsAt(plots, mapMean) : undefined;
    const weight = own?.weight ?? 0;
    const shrinkage = (weight * ratio) / (1 + weight * ratio);
    const target = covariates(mapMean, mapMean);
    const { fitted, leverage } = line.at(own ? target.map((value, i) => value - shrinkage * own.means[i]) : target);
    const estimate = mapMean + fitted + (own ? shrinkage * own.means[target.length] : 0);
    // Plots may find much of a species that the map missed. The zone is then as variable as others with that much.
    const scale = own ? Math.max(scaleAt(mapMean), scaleAt(estimate)) : scaleAt(mapMean);
    const g1 = (1 - shrinkage) * ratio;
    const g2 = (designEffect * leverage) / scale;
    const g3 = (weight * (uu + ratio ** 2 * ee - 2 * ratio * ue)) / (1 + weight * ratio) ** 3;
    // A zone smaller than a cell is no less certain than that cell.
    const squaredError = g1 + g2 + 2 * g3 + 1 / Math.max(1, cells);
    // That error is itself estimated, chiefly in g1. A normal interval ignores this, and covers too seldom.
    const [byU, byE] = [(1 - shrinkage) ** 2, shrinkage ** 2 / weight || 0];
    const df = (2 * squaredError ** 2) / (byU ** 2 * uu + 2 * byU * byE * ue + byE ** 2 * ee);
    return {
      estimate,
      variance: line.within * scale * squaredError,
      df: Math.min(mostDf, Math.max(LEAST_DF, Math.floor(df))),
    };
  };
}
