import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { listOf } from "../common/wording";
import type { WorkOptions } from "../common/work";
import { mean, standardDeviation, sumOfSquares, sum } from "../numeric/statistics";
import type { Raster } from "../raster/raster";
import { kMeans, type KMeansAlgorithm } from "./k-means";
import { randomCells } from "../raster/random-cells";

/** The k-means fit that defines the strata. Its lists are by stratum, or by band where so stated. */
export interface StrataModel {
  /** How the centres were found. */
  algorithm: KMeansAlgorithm;
  /** The bands that were clustered. */
  bands: string[];
  /** Each stratum's mean in each band, in the band's own units. Strata are numbered by their mean in the first band. */
  centers: number[][];
  /** What each band was divided by: its standard deviation with `norm`, else 1. */
  scale: number[];
  /** How many of the cells that were clustered fell in each stratum. */
  sizes: number[];
  /** Their sums of squared distances to the centre, after scaling. */
  withinSS: number[];
  /** The same for all those cells, about their one mean. */
  totalSS: number;
  /** Rounds that the best start took. */
  iterations: number;
  /** Whether that start came to rest. */
  converged: boolean;
}

interface Stratification extends WorkOptions {
  strata: number;
  norm: boolean;
  algorithm: KMeansAlgorithm;
  nSamples: number;
  nStarts: number;
  seed: number;
}

/** Clusters a random sample of a raster's cells. */
export async function fitStrata(raster: Raster, options: Stratification): Promise<StrataModel> {
  const { strata, algorithm } = options;
  const { bands } = await randomCells(raster, {
    ...options,
    task: "Choosing cells",
    count: options.nSamples,
    stream: 0,
  });
  const [count, dimensions] = [bands[0].length, bands.length];
  if (!count)
    throw new DataError(
      `getSample: no cell has data in all of ${listOf(raster.bands)}. Check the mask, or choose other layers.`,
    );
  const middle = bands.map(mean);
  const scale = bands.map((values) => (options.norm && standardDeviation(values)) || 1);
  const totalSS = sum(bands.map((values, band) => sumOfSquares(values) / scale[band] ** 2));
  if (!Number.isFinite(totalSS))
    throw new DataError(
      `getSample: the values of ${listOf(raster.bands)} are too large to cluster. Mask any fill value first.`,
    );
  const values = new Float64Array(count * dimensions);
  bands.forEach((band, axis) =>
    band.forEach((value, cell) => (values[cell * dimensions + axis] = (value - middle[axis]) / scale[axis])),
  );

  const fit = kMeans({ values, count, dimensions }, strata, options);
  if (!fit.converged)
    warn("getSample: k-means did not converge. The strata are usable, and it may converge with fewer strata.");
  const centers = range(strata).map((own) =>
    middle.map((shift, axis) => fit.centres[own * dimensions + axis] * scale[axis] + shift),
  );
  const order = range(strata).sort((a, b) => centers[a][0] - centers[b][0]);
  return {
    algorithm,
    bands: [...raster.bands],
    centers: order.map((own) => centers[own]),
    scale,
    sizes: order.map((own) => fit.sizes[own]),
    withinSS: order.map((own) => fit.withinSS[own]),
    totalSS,
    iterations: fit.rounds,
    converged: fit.converged,
  };
}
