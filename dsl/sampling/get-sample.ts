import path from "node:path";
import { OptionError } from "../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { counted } from "../common/wording";
import { asOneCall, workRules, type WorkOptions } from "../common/work";
import { isGeographic } from "../crs/crs";
import { checkOutput } from "../files/check-output";
import { sum } from "../numeric/statistics";
import { requireNumbers } from "../raster/prepare/bands";
import { isBand, isRaster, type Raster } from "../raster/raster";
import { toFrame } from "../table/frame";
import { Points } from "../table/points";
import { mapClusters } from "./cluster-map";
import { drawPoints, proportionalShares, type Point } from "./draw-points";
import type { KMeansAlgorithm } from "./k-means";
import { Sample } from "./sample";
import { fitStrata } from "./stratify";

export interface SampleOptions extends WorkOptions {
  /** How many points to draw. */
  n: number;
  /** How many strata k-means makes. Default 5. */
  strata?: number;
  /**
   * The bands to stratify by, by name or by position from 0. A cell needs data in each, and none may have a legend.
   * Default: all.
   */
  layers?: string | number | readonly (string | number)[];
  /** Standardise those bands, so that their units do not matter. Default true. */
  norm?: boolean;
  /** Least distance between two points, in map units. Default 0. */
  mindist?: number;
  /** A stratum gives up after this many draws for each point of its share. Default 30. */
  maxIter?: number;
  /** Give the points `x` and `y` columns. Default true. */
  xy?: boolean;
  /** A GeoTIFF to write the cluster map to. Default: none. */
  filenameCluster?: string;
  /** A Shapefile to write the points to. Its extension becomes `.shp`. Default: none. */
  filenameSample?: string;
  /** Most cells that k-means is fitted to. Default 10,000. */
  nSamples?: number;
  /** Random starts of k-means, of which the best is kept. Default 25. */
  nStarts?: number;
  /** `"Hartigan-Wong"` or `"Lloyd"`. Default `"Hartigan-Wong"`. */
  algorithm?: KMeansAlgorithm;
  /** The same seed gives the same points. Default 1. */
  seed?: number;
}

const rules: Rules<SampleOptions> = {
  n: is.integer(1, 2e6),
  strata: is.integer(1, 1000),
  layers: is.oneOrList(isBand),
  norm: is.boolean,
  mindist: is.nonNegative,
  maxIter: is.integer(1),
  xy: is.boolean,
  filenameCluster: is.text,
  filenameSample: is.text,
  nSamples: is.integer(1, 2e6),
  nStarts: is.integer(1),
  algorithm: is.oneOf(["Hartigan-Wong", "Lloyd"]),
  seed: is.seed,
  ...workRules,
};

/** A final part such as ".2008" belongs to the name. */
function shapefilePath(file: string): string {
  const extension = path.extname(file);
  return `${/^\.[a-z]/i.test(extension) ? file.slice(0, -extension.length) : file}.shp`;
}

function warnOfShortfall(taken: Point[][], shares: number[], mindist: number, crs: string | null): void {
  const short = taken.flatMap(({ length }, stratum) =>
    length < shares[stratum] ? [`stratum ${stratum + 1} got ${length} of ${shares[stratum]}`] : [],
  );
  if (!short.length) return;
  const note = isGeographic(crs) ? " (it is in degrees here)" : "";
  warn(
    `getSample drew only ${counted(sum(taken.map(({ length }) => length)), "point")} of ${sum(shares).toLocaleString("en")}: ${short.join(", ")}. ` +
      `Lower mindist${note} or n, or raise maxIter.`,
  );
}

function pointsOf(taken: Point[][], xy: boolean, crs: string | null): Points {
  const [x, y] = (["x", "y"] as const).map((axis) => taken.flat().map((point) => point[axis]));
  const cluster = taken.flatMap((points, stratum) => points.map(() => stratum + 1));
  const columns = Object.entries(xy ? { cluster, x, y } : { cluster });
  return new Points(toFrame(columns), x, y, crs);
}

/**
 * Draws a stratified random sample of a raster's cells. K-means makes the strata, and each gets its share of `n` by
 * area. It reads the raster window by window, so that any size will do.
 * @example const sample = await getSample(predictors, { n: 100, strata: 5 })
 */
export async function getSample(raster: Raster, options: SampleOptions): Promise<Sample> {
  checkValue("getSample", "the raster", raster, isRaster);
  checkOptions("getSample", options ?? {}, rules);
  checkValue("getSample", "n", options?.n, rules.n);
  return asOneCall("Sampling", (check) => drawSample(raster, options, check));
}

async function drawSample(raster: Raster, options: SampleOptions, check: () => void): Promise<Sample> {
  const { n, strata = 5, norm = true, mindist = 0, maxIter = 30, xy = true, seed = 1 } = options;
  const {
    nSamples = 10_000,
    nStarts = 25,
    algorithm = "Hartigan-Wong",
    filenameCluster,
    signal,
    onProgress,
    threads,
  } = options;
  if (nSamples < strata)
    throw new OptionError(`getSample: nSamples must be at least strata (${strata}), not ${nSamples}.`);
  const positions = asList(options.layers ?? raster.bands).map((layer) => raster.bandIndex(layer, "getSample"));
  if (!positions.length) throw new OptionError("getSample: layers must name at least one band.");
  const layers = raster.select([...new Set(positions)]);
  requireNumbers(layers, "getSample");
  const shapefile = options.filenameSample && shapefilePath(options.filenameSample);
  for (const file of [filenameCluster, shapefile]) if (file) await checkOutput(file, raster.files);
  check();

  const work = { signal, onProgress, threads };
  const model = await fitStrata(layers, { ...work, strata, norm, algorithm, nSamples, nStarts, seed });
  const { clusterMap, cells } = await mapClusters(layers, model, { ...work, out: filenameCluster });
  const valid = sum(cells);
  if (n > valid)
    warn(
      `getSample: n is ${n}, but only ${counted(valid, "cell has", "cells have")} data, and none is drawn twice. Lower n.`,
    );
  const wanted = proportionalShares(Math.min(n, valid), cells);
  const taken = await drawPoints(clusterMap, wanted, { ...work, mindist, maxIter, seed });
  warnOfShortfall(taken, wanted, mindist, raster.crs);

  const sample = pointsOf(taken, xy, raster.crs);
  if (shapefile) await sample.write(shapefile);
  const table = {
    cells,
    share: cells.map((count) => count / valid),
    wanted,
    points: taken.map(({ length }) => length),
  };
  return new Sample(
    sample,
    clusterMap,
    model,
    toFrame(
      Object.entries(table),
      cells.map((_, stratum) => stratum + 1),
    ),
  );
}
