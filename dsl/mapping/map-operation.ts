// What each thread of a map runs. Every import here costs each of them time and memory.
import type { Columns } from "../common/columns";
import { release } from "../common/release";
import { type Resemblance, resemblanceMeter } from "../estimators/applicability";
import { countShortLists } from "../estimators/donors";
import type { Estimates, Estimator } from "../estimators/estimator";
import { estimatorOf, type Fitted, treeModels } from "../estimators/fitted";
import { intervalBound } from "../estimators/intervals";
import type { KnnEstimator } from "../estimators/knn-estimator";
import { countKey } from "../estimators/predictor-columns";
import type { Target, TrainingData } from "../estimators/training-data";
import { distancesAtRank, valuesAtRank } from "../neighbors/aggregate";
import type { Window } from "../raster/grid";
import { defineOperation, recyclePixels, takePixels, type Tally } from "../raster/operation";
import { SLICE_ROWS } from "../raster/recipe/spare-pixels";
import { donorBands } from "./donors";
import { needsOf, type Output } from "./layers";
import { toPixels } from "./output-band";
import { type PixelDesign, pixelPredictors } from "./pixel-predictors";

interface MapParams {
  pixels: PixelDesign;
  fitted: Fitted;
  data: TrainingData;
  targets: readonly Target[];
  outputs: Output[];
  /** Whether the inputs cost no more when they are read a few rows at a time. */
  readsSlices: boolean;
}

/** Counts of the cells in slices that have a prediction, and in those that have none. */
export const CELLS = { withPredictions: countKey("slices", "", "some"), without: countKey("slices", "", "none") };

/** Weak, so that an index goes when its pass has ended. */
const estimators = new WeakMap<Fitted, WeakRef<Estimator>>();

/** The years of one map share a thread's estimator, whose index can take hundreds of megabytes. */
function sharedEstimator({ fitted, data }: MapParams): Estimator {
  const estimator = estimators.get(fitted)?.deref() ?? estimatorOf(fitted, data);
  estimators.set(fitted, new WeakRef(estimator));
  return estimator;
}

export const mapOperation = defineOperation<MapParams>(__filename, "mapOperation", (params, [input, mask]) => {
  const { targets, outputs } = params;
  const estimator = sharedEstimator(params);
  const predictors = pixelPredictors(params.pixels, input.bands);
  const needs = needsOf(outputs);
  const [area] = outputs.flatMap((output) => ("area" in output ? [output.area] : []));
  const resemblanceOf = area && resemblanceMeter(estimator, area);
  const isRestricted = Boolean(params.data.donors);
  const predicts = isRestricted || outputs.some((output) => !("area" in output));
  const hasDonors = outputs.some(({ kind }) => kind === "donors");
  // A restricted search shares its work among a whole window's cells, and trees find more cells alike in it.
  const needsWhole = isRestricted || treeModels(params.fitted).length > 0;
  const sliceRows = needsWhole ? Infinity : SLICE_ROWS;

  const predict = (x: Columns, wanted: readonly number[], count: Tally): Float64Array[] => {
    const result: Estimates = predicts ? estimator.estimate(x, targets, needs) : { estimates: [] };
    if (isRestricted) countShortLists(x, result.neighbors!, (estimator as KnnEstimator).aggregation.k, count);
    const resemblance = resemblanceOf?.(x, result.neighbors);
    const donors = hasDonors ? donorBands(result.neighbors!, (estimator as KnnEstimator).aggregation) : [];
    const filled = wanted
      .map((band) => outputs[band])
      .map((output) => (output.kind === "donors" ? donors[output.band] : fill(output, result, resemblance)));
    if (result.neighbors) [result.neighbors.rows, result.neighbors.distances].forEach(release);
    return filled;
  };

  const read = async (window: Window, count: Tally): Promise<{ bands: Float64Array[]; x: Columns }> => {
    const bands = await input.read(window);
    if (mask) {
      const masks = await mask.read(window);
      blank(bands, masks[0]);
      recyclePixels(masks);
    }
    return { bands, x: predictors(bands, count, window) };
  };

  // A whole window's predictors, neighbours and weights would take many megabytes on every thread.
  return async (window, count, wanted) => {
    const { top, width, height } = window;
    const whole = params.readsSlices && !needsWhole ? undefined : await read(window, count);
    const filled: Float64Array[] = [];
    for (const band of wanted) filled[band] = takePixels(width * height);
    for (let row = 0; row < height; row += sliceRows) {
      const rows = Math.min(sliceRows, height - row);
      const { bands, x } = whole
        ? { bands: [], x: whole.x.map((values) => values.subarray(row * width, (row + rows) * width)) }
        : await read({ ...window, top: top + row, height: rows }, count);
      const slices = predict(x, wanted, count);
      count(slices.some(hasData) ? CELLS.withPredictions : CELLS.without, rows * width);
      slices.forEach((values, position) => filled[wanted[position]].set(values, row * width));
      recyclePixels([...bands, ...slices]);
    }
    recyclePixels(whole?.bands ?? []);
    return filled;
  };
});

function hasData(values: Float64Array): boolean {
  for (let cell = 0; cell < values.length; cell++) if (!Number.isNaN(values[cell])) return true;
  return false;
}

function blank(bands: Float64Array[], mask: Float64Array): void {
  for (let pixel = 0; pixel < mask.length; pixel++) if (!mask[pixel]) for (const band of bands) band[pixel] = NaN;
}

function fill(
  output: Exclude<Output, { kind: "donors" }>,
  { estimates, neighbors }: Estimates,
  resemblance?: Resemblance,
): Float64Array {
  switch (output.kind) {
    case "value":
      return toPixels(estimates[output.target].values, output.pixelValues);
    case "threshold": {
      const { values, confidence } = estimates[output.target];
      // Three votes of five must reach 0.6, however the weights were rounded.
      const reaches = (pixel: number): boolean => confidence![pixel] >= output.threshold - 1e-12;
      return toPixels(
        values.map((value, pixel) => (reaches(pixel) ? value : NaN)),
        output.pixelValues,
      );
    }
    case "confidence":
    case "spread":
      return estimates[output.target][output.kind]!;
    case "probability":
      return estimates[output.target].probabilities![output.level];
    case "bound":
      return intervalBound(estimates[output.target], output.calibration, output.side);
    case "id":
      return valuesAtRank(neighbors!, output.rank, output.pixelValues);
    case "distance":
      return distancesAtRank(neighbors!, output.rank);
    case "dissimilarity":
    case "applicable":
      return resemblance![output.kind];
  }
}
