import { range } from "../common/columns";
import { costOfRow, estimatorOf, type Fitted } from "../estimators/fitted";
import type { KnnEstimator } from "../estimators/knn-estimator";
import { sharedFitted } from "../estimators/shared-fitted";
import type { TrainingData } from "../estimators/training-data";
import { type Aggregate, neighborShares, valuesAtRank } from "../neighbors/aggregate";
import { defineOperation, derive, recyclePixels } from "../raster/operation";
import type { Raster } from "../raster/raster";
import { bandsFor, type PixelDesign, pixelPredictors, placedOn } from "./pixel-predictors";

interface DonorMapParams {
  pixels: PixelDesign;
  fitted: Fitted;
  data: TrainingData;
  k: number;
  aggregates: readonly Aggregate[];
}

/** A lazy raster of k bands of training rows, nearest first, and then k bands of their weights for each aggregate. */
export function lazyDonorMap(params: DonorMapParams, predictors: Raster): Raster {
  const { fitted, data, k, aggregates } = params;
  const pixels = placedOn(predictors.grid, params.pixels, data.donors);
  const input = bandsFor(pixels.design, predictors, "view");
  return derive(donorMapOperation, { ...params, pixels, fitted: sharedFitted(fitted, data) }, [input], {
    bands: range(k * (1 + aggregates.length)).map((band) => ({ name: `(donors ${band})`, type: "float64" })),
    cost: costOfRow(fitted, data),
    pixelwise: !pixels.placing,
    predicts: true,
  });
}

export const donorMapOperation = defineOperation<DonorMapParams>(__filename, "donorMapOperation", (params, [input]) => {
  const estimator = estimatorOf(params.fitted, params.data) as KnnEstimator;
  const predictors = pixelPredictors(params.pixels, input.bands);
  const rows = Float64Array.from(params.data.ids.keys());
  return async (window, count) => {
    const bands = await input.read(window);
    const neighbors = estimator.estimate(predictors(bands, count, window), []).neighbors!;
    recyclePixels(bands);
    return [
      ...range(params.k).map((rank) => valuesAtRank(neighbors, rank, rows)),
      ...params.aggregates.flatMap((aggregate) => neighborShares(neighbors, estimator.aggregation, aggregate)),
    ];
  };
});
