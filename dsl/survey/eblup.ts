// The nested-error model of Battese, Harter and Fuller (1988), with the mean squared error of Prasad and Rao (1990):
// observed = intercept + slope · predicted + the zone's effect + the plot's error.
import { range } from "../common/columns";
import type { MeanEstimate } from "../design/linearised";
import { mean, sum, sumOfSquares } from "../numeric/statistics";
import { clustersOf, type Plot, type Unit, unitsOf } from "./field-sample";

/** The two variances can be told apart only in zones with two or more units. It takes this many such zones. */
const LEAST_REPLICATED_ZONES = 2;
/** Without those, it takes this many sampled zones, and as many clusters, to bound the error instead. */
const LEAST_FOR_A_BOUND = 10;
const GREATEST_RATIO = 1e6;
/** Satterthwaite's approximation runs to nothing where the variance between zones is barely seen. */
const LEAST_DF = 4;

/** A zone's units, weighted. The line is fitted to the map's errors, so a slope of 0 takes the map as it is. */
interface Moments {
  count: number;
  /** How many lone plots the units are worth. */
  weight: number;
  x: number;
  error: number;
  /** Sums of squares and products about those means. */
  xx: number;
  xe: number;
  ee: number;
}

function momentsOf(units: readonly Unit[], correlation: number): Moments {
  const total = (term: (x: number, error: number) => number): number =>
    sum(
      units.map(
        ({ size, observed, predicted }) =>
          (term(predicted, observed - predicted) * size) / (1 + (size - 1) * correlation),
      ),
    );
  const weight = total(() => 1);
  const [x, error] = [total((x) => x) / weight, total((_, error) => error) / weight];
  const [xx, xe, ee] = [
    total((a) => (a - x) ** 2),
    total((a, b) => (a - x) * (b - error)),
    total((_, b) => (b - error) ** 2),
  ];
  return { count: units.length, weight, x, error, xx, xe, ee };
}

/** How alike the errors of one cluster are, from 0 to 1: one less the share of the variance in zones that lies within clusters. */
function clusterCorrelation(zones: readonly (readonly Plot[])[]): number {
  const pooled = (groups: readonly (readonly Plot[])[]): number =>
    sum(groups.map((plots) => sumOfSquares(plots.map(({ observed, predicted }) => observed - predicted)))) /
    sum(groups.map(({ length }) => length - 1));
  const replicated = zones.filter((plots) => clustersOf(plots).length > 1);
  return Math.max(0, 1 - pooled(zones.flatMap(clustersOf)) / pooled(replicated)) || 0;
}

/** The generalised least-squares line for one ratio of the variance between zones to that within them. */
interface Line {
  /** It passes through this point, where its height and its slope are uncorrelated. */
  x: number;
  error: number;
  slope: number;
  /** The precisions of that height and of the slope, in units of the variance within zones. */
  weight: number;
  xx: number;
  within: number;
  /** Minus twice the restricted log likelihood, but for a constant. */
  deviance: number;
}

function lineAt(ratio: number, zones: readonly Moments[], hasSlope: boolean): Line {
  const total = (term: (zone: Moments, weight: number) => number): number =>
    zones.reduce((soFar, zone) => soFar + term(zone, zone.weight / (1 + zone.weight * ratio)), 0);
  const weight = total((_, w) => w);
  const [x, error] = [total((zone, w) => w * zone.x) / weight, total((zone, w) => w * zone.error) / weight];
  const xx = hasSlope ? total((zone, w) => zone.xx + w * (zone.x - x) ** 2) : Infinity;
  const xe = total((zone, w) => zone.xe + w * (zone.x - x) * (zone.error - error));
  const ee = total((zone, w) => zone.ee + w * (zone.error - error) ** 2);
  const df = total(({ count }) => count) - (hasSlope ? 2 : 1);
  const within = Math.max(0, ee - (xe * xe) / xx) / df;
  const deviance =
    df * Math.log(within) + total((zone) => Math.log1p(zone.weight * ratio)) + Math.log(weight * (hasSlope ? xx : 1));
  return { x, error, slope: xe / xx, weight, xx, within, deviance };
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
function covariancesAt(ratio: number, zones: readonly Moments[]): { uu: number; ue: number; ee: number } {
  const half = (term: (zone: Moments, scale: number) => number): number =>
    sum(zones.map((zone) => term(zone, (1 + zone.weight * ratio) ** -2))) / 2;
  const uu = half(({ weight }, scale) => weight ** 2 * scale);
  const ue = half(({ weight }, scale) => weight * scale);
  const ee = half(({ count }, scale) => count - 1 + scale);
  const determinant = uu * ee - ue * ue;
  return { uu: ee / determinant, ue: -ue / determinant, ee: uu / determinant };
}

/** Estimates a zone's mean from its units, if it has any, its map mean, and its number of cells. */
export type Eblup = (units: readonly Unit[], mapMean: number, cells: number) => MeanEstimate;

/** Whether the plots can tell the variance between zones from that within them. */
export function partsVariances(plotsByZone: readonly (readonly Plot[])[]): boolean {
  return (
    plotsByZone.filter((plots) => plots.length > 1 && clustersOf(plots).length > 1).length >= LEAST_REPLICATED_ZONES
  );
}

/**
 * For zones that hold one plot at most, as small stands on a grid do. Each takes the line alone, and all the scatter
 * about it is laid to the zones, which bounds the error however it is truly shared.
 */
function boundedByScatter(units: readonly Unit[], hasSlope: boolean, df: number): Eblup {
  const line = lineAt(0, [momentsOf(units, 1)], hasSlope);
  return (_, mapMean) => ({
    estimate: mapMean + line.error + line.slope * (mapMean - line.x),
    variance: line.within * (1 + 1 / line.weight + (mapMean - line.x) ** 2 / line.xx),
    df,
  });
}

/** Fits the model by REML to the plots of some zones, which share none. Too few plots give `undefined`. */
export function fitEblup(plotsByZone: readonly (readonly Plot[])[]): Eblup | undefined {
  const sampled = plotsByZone.filter(({ length }) => length);
  const unitsByZone = sampled.map(unitsOf);
  const all = unitsByZone.flat();
  const predictions = all.map(({ predicted }) => predicted);
  const hasSlope = sumOfSquares(predictions) > 1e-20 * all.length * mean(predictions) ** 2;
  const mostDf = new Set(sampled.flat().map(({ cluster }) => cluster)).size - 1;
  if (!partsVariances(sampled)) {
    // The scatter within one zone says nothing of the others.
    const isSpread = Math.min(sampled.length, mostDf + 1) >= LEAST_FOR_A_BOUND;
    const oneEach = sampled.flatMap((plots) => unitsOf(plots.map((plot) => ({ ...plot, cluster: 0 }))));
    return isSpread ? boundedByScatter(oneEach, hasSlope, Math.min(mostDf, oneEach.length - 2)) : undefined;
  }
  const isClustered = all.some(({ size }) => size > 1);
  const correlation = isClustered ? clusterCorrelation(sampled) : 0;
  const zones = unitsByZone.map((units) => momentsOf(units, correlation));

  // REML often finds no variance between zones, merely for want of plots, and would then claim to know every zone
  // almost exactly. So the ratio is kept above its own standard error at 0: the least that these plots could detect.
  const least = Math.sqrt(covariancesAt(0, zones).uu);
  const deviance = (logRatio: number): number => lineAt(Math.exp(logRatio), zones, hasSlope).deviance;
  const ratio = Math.exp(minimise(deviance, Math.log(least), Math.log(GREATEST_RATIO)));
  const line = lineAt(ratio, zones, hasSlope);
  const { uu, ue, ee } = covariancesAt(ratio, zones);

  return (units, mapMean, cells) => {
    const { weight, x, error } = units.length ? momentsOf(units, correlation) : { weight: 0, x: 0, error: 0 };
    const shrinkage = (weight * ratio) / (1 + weight * ratio);
    const fitted = (at: number): number => line.error + line.slope * (at - line.x);
    const g1 = (1 - shrinkage) * ratio;
    const g2 = (1 - shrinkage) ** 2 / line.weight + (mapMean - line.x - shrinkage * (x - line.x)) ** 2 / line.xx;
    const g3 = (weight * (uu + ratio ** 2 * ee - 2 * ratio * ue)) / (1 + weight * ratio) ** 3;
    // A zone smaller than a cell is no less certain than that cell.
    const squaredError = g1 + g2 + 2 * g3 + 1 / Math.max(1, cells);
    // That error is itself estimated, chiefly in g1. A normal interval ignores this, and covers too seldom.
    const [byU, byE] = [(1 - shrinkage) ** 2, shrinkage ** 2 / weight || 0];
    const df = (2 * squaredError ** 2) / (byU ** 2 * uu + 2 * byU * byE * ue + byE ** 2 * ee);
    return {
      estimate: mapMean + fitted(mapMean) + shrinkage * (error - fitted(x)),
      variance: line.within * squaredError,
      df: Math.min(mostDf, Math.max(LEAST_DF, Math.floor(df))),
    };
  };
}
