import { warn } from "../common/warn";
import { warnOfShortLists } from "../estimators/donors";
import { costOfRow, type Fitted } from "../estimators/fitted";
import { aggregationOf } from "../estimators/knn-options";
import { sharedFitted } from "../estimators/shared-fitted";
import { requireSameGrid } from "../raster/grids";
import { derive } from "../raster/operation";
import { type Raster, requireDistinctNames } from "../raster/raster";
import { stepsOf } from "../raster/recipe/recipe";
import { WINDOW_SIDE } from "../raster/windows";
import { type Layer, type LayerRequest, planLayer } from "./layers";
import { CELLS, mapOperation } from "./map-operation";
import { bandsFor, type PixelDesign, placedOn, warnOfPixels } from "./pixel-predictors";

/** One for all the years of a map. */
const sharedCopies = new WeakMap<LayerRequest, Fitted>();

/** A model's map as a lazy raster. Cells where `mask` is 0 or has no data are not predicted. */
export function lazyMap(
  request: LayerRequest,
  design: PixelDesign,
  raster: Raster,
  layers: readonly (Layer | "donors")[],
  mask?: Raster,
): Raster {
  const { fitted, data, targets } = request;
  const inputs = [bandsFor(design.design, raster, "map"), ...(mask ? [mask] : [])];
  const grid = requireSameGrid(inputs, "map");
  const pixels = placedOn(grid, design, data.donors);
  const planned = layers.flatMap((layer) => planLayer(layer, request));
  const bands = planned.map(({ band }) => band);
  requireDistinctNames(
    bands.map(({ name }) => name),
    "map",
    "Ask for each layer and variable once, or rename the column.",
  );
  if (!sharedCopies.has(request)) sharedCopies.set(request, sharedFitted(fitted, data));
  const outputs = planned.map(({ output }) => output);
  const readsSlices = inputs.every(isStoredInTiles);
  const params = { pixels, fitted: sharedCopies.get(request)!, data, targets, outputs, readsSlices };
  return derive(mapOperation, params, inputs, {
    grid,
    bands,
    cost: costOfRow(fitted, data) + 0.01 * bands.length + (pixels.placing?.route ? 1 : 0),
    pixelwise: !pixels.placing,
    predicts: true,
    report(counts) {
      warnOfPixels(pixels, counts);
      // A shard or a window may well be empty, so only a pass over the whole grid can tell.
      if (!counts.has(CELLS.withPredictions) && (counts.get(CELLS.without) ?? 0) >= grid.width * grid.height)
        warn({
          code: "empty-map",
          severity: "serious",
          text: "No cell of the map has a prediction.",
          advice: "A cell needs a usable value in every predictor. Check each band's no-data cells, and any mask.",
        });
      if (data.donors) warnOfShortLists(counts, data.donors, aggregationOf(fitted.options).k, "cell");
    },
  });
}

/** Steps that compute would redo their margins for each slice, and strips would be decoded again for each window. */
function isStoredInTiles({ recipe }: Raster): boolean {
  return stepsOf(recipe).every(({ source }) => source && source.blockWidth <= 2 * WINDOW_SIDE);
}
