import type { Band } from "./band";
import type { Grid } from "./grid";
import type * as RasterModule from "./raster";
import type { Raster } from "./raster";
import { recipeOf, type Operation } from "./recipe/recipe";

export { defineOperation, type Compute, type Operation, type Reader, type Tally } from "./recipe/recipe";
export { recyclePixels, takePixels } from "./recipe/spare-pixels";

export interface Derivation {
  /** Default: the first input's. */
  grid?: Grid;
  bands: readonly Band[];
  /** Microseconds a cell, roughly. It decides whether threads are worth starting. Default: 0.02 for each band. */
  cost?: number;
  /** Each pixel depends only on the same pixel of the inputs, so a preview can compute just those it shows. */
  pixelwise?: boolean;
  /** It gives a model's predictions, and files that are made from it say so. */
  predicts?: boolean;
  /** Called when a whole pass ends, with the tallies summed over its windows and threads. */
  report?: (tallies: Map<string, number>) => void;
}

/**
 * Makes a lazy raster. `params` are copied to worker threads, all but arrays on a SharedArrayBuffer. Params that hold
 * a function keep this step, and those after it, on the main thread.
 */
export function derive<Params>(
  operation: Operation<Params>,
  params: Params,
  inputs: readonly Raster[],
  { grid = inputs[0].grid, bands, cost = 0.02 * bands.length, pixelwise, predicts, report }: Derivation,
): Raster {
  const { width, height, transform, crs } = grid;
  const recipes = inputs.map((input) => input.recipe);
  // Worker threads load this file for defineOperation alone, and start sooner without all that a Raster can do.
  return new (require("./raster") as typeof RasterModule).Raster(
    recipeOf({
      operation,
      params,
      inputs: recipes,
      grid: { width, height, transform, crs },
      bands,
      cost,
      pixelwise,
      predicts,
      report,
    }),
  );
}
