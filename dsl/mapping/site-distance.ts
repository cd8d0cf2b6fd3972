import { OptionError } from "../common/errors";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import { costOfRow, estimatorOf, type Fitted } from "../estimators/fitted";
import type { KnnEstimator } from "../estimators/knn-estimator";
import { type DistanceKernel, type DistanceSpace, pairDistances } from "../estimators/pair-distances";
import { countKey } from "../estimators/predictor-columns";
import type { TrainingData } from "../estimators/training-data";
import { requireSameGrid } from "../raster/grids";
import { defineOperation, derive, recyclePixels } from "../raster/operation";
import type { Raster } from "../raster/raster";
import { type Join, rowFinder } from "./join";
import type { Precision } from "./output-band";
import { bandsFor, type PixelDesign, pixelPredictors, warnOfPixels } from "./pixel-predictors";

interface SiteDistanceParams {
  pixels: PixelDesign;
  fitted: Fitted;
  data: TrainingData;
  /** From the ID band to the training rows. */
  join: Join;
  space: DistanceSpace;
  kernel?: DistanceKernel;
  weight?: (distance: number) => number;
}

const UNMATCHED = countKey("unmatched", "");

/** The distance from each pixel to the site that a one-band ID raster names, as a lazy raster. */
export function lazySiteDistance(
  params: SiteDistanceParams,
  ids: Raster,
  raster: Raster,
  precision: Precision = "float32",
): Raster {
  const inputs = [bandsFor(params.pixels.design, raster, "nnErrMap"), ids];
  return derive(siteDistanceOperation, params, inputs, {
    grid: requireSameGrid(inputs, "nnErrMap"),
    bands: [{ name: params.weight ? "error" : "distance", type: precision }],
    cost: costOfRow(params.fitted, params.data) / 4,
    pixelwise: true,
    report(counts) {
      warnOfPixels(params.pixels, counts);
      const unmatched = counts.get(UNMATCHED);
      if (unmatched)
        warn(
          `nnErrMap: no training row matches ${quote(ids.bands[0])} in ${counted(unmatched, "cell")}; those have no data.`,
        );
    },
  });
}

export const siteDistanceOperation = defineOperation<SiteDistanceParams>(
  __filename,
  "siteDistanceOperation",
  (params, [input, ids]) => {
    const { weight } = params;
    const measure = pairDistances(estimatorOf(params.fitted, params.data) as KnnEstimator, params.space, params.kernel);
    const predictors = pixelPredictors(params.pixels, input.bands);
    const findRows = rowFinder(params.join);
    return async (window, count) => {
      const [bands, [sites]] = await Promise.all([input.read(window), ids.read(window)]);
      const { rows, unmatched } = findRows(sites);
      count(UNMATCHED, unmatched);
      const distances = measure(predictors(bands, count, window), rows);
      recyclePixels([...bands, sites]);
      return [
        weight ? distances.map((distance) => (Number.isNaN(distance) ? NaN : errorAt(distance, weight))) : distances,
      ];
    };
  },
);

function errorAt(distance: number, weight: (distance: number) => number): number {
  const error = weight(distance);
  if (typeof error === "number") return error;
  throw new OptionError(`nnErrMap: weight gave ${quote(error)} at distance ${distance}. It must give a number.`);
}
