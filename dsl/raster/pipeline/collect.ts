import type { Window } from "../grid";
import { stepsOf, type Recipe } from "../recipe/recipe";
import { recyclePixels } from "../recipe/spare-pixels";
import { copyOverlap, wholeWindow, windowsOf } from "../windows";
import { runPass, withWork, type PassOptions } from "./pass";
import { Tallies } from "./tallies";

/** Visits every window, row by row, and then has the steps report their tallies. */
export async function visitWindows(
  recipe: Recipe,
  options: PassOptions,
  visit: (window: Window, bands: Float64Array[]) => void,
): Promise<void> {
  const windows = windowsOf(recipe.grid);
  const tallies = new Tallies(stepsOf(recipe));
  await withWork(windows.length, options, (work) =>
    runPass<Float64Array>({ recipe, windows, work, options }, (window, result) => {
      tallies.add(result.tallies);
      visit(window, result.bands);
    }),
  );
  tallies.report();
}

/** Fills one array for each band with the whole raster. */
export function collect(recipe: Recipe, arrays: (Float32Array | Float64Array)[], options: PassOptions): Promise<void> {
  const whole = wholeWindow(recipe.grid);
  return visitWindows(recipe, options, (window, bands) => {
    bands.forEach((values, band) => copyOverlap(values, window, arrays[band], whole));
    recyclePixels(bands);
  });
}
