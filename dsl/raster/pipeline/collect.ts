import type { Window } from "../grid";
import { stepsOf, type Recipe } from "../recipe/recipe";
import { recyclePixels } from "../recipe/spare-pixels";
import { copyOverlap, wholeWindow, windowsOf } from "../windows";
import type { PortableCall } from "./gathering";
import type { WindowResult } from "./messages";
import { runPass, withWork, type PassOptions } from "./pass";
import { Tallies } from "./tallies";

/** Runs a pass, and then has the steps report their tallies. */
async function runAndReport(
  pass: { recipe: Recipe; windows: readonly Window[]; gathering?: PortableCall; options: PassOptions },
  consume: (window: Window, result: WindowResult<Float64Array>) => void,
): Promise<void> {
  const tallies = new Tallies(stepsOf(pass.recipe));
  await withWork(pass.windows.length, pass.options, (work) =>
    runPass<Float64Array>({ ...pass, work }, (window, result) => {
      tallies.add(result.tallies);
      consume(window, result);
    }),
  );
  tallies.report();
}

/** Visits every window of a raster on the main thread, row by row at any thread count. */
export function eachWindow(
  { recipe }: { recipe: Recipe },
  options: PassOptions,
  visit: (window: Window, bands: Float64Array[]) => void,
): Promise<void> {
  return runAndReport({ recipe, windows: windowsOf(recipe.grid), options }, (window, { bands }) =>
    visit(window, bands),
  );
}

/** Hands over, in order, what is gathered from some windows. `gathering` gives each thread its `Gather`. */
export function gatherWindows(
  recipe: Recipe,
  windows: readonly Window[],
  gathering: PortableCall,
  options: PassOptions,
  consume: (gathered: Float64Array[], window: Window) => void,
): Promise<void> {
  return runAndReport({ recipe, windows, gathering, options }, (window, { gathered }) => consume(gathered!, window));
}

/** Fills one array for each band with the whole raster. */
export function collect(recipe: Recipe, arrays: (Float32Array | Float64Array)[], options: PassOptions): Promise<void> {
  const whole = wholeWindow(recipe.grid);
  return eachWindow({ recipe }, options, (window, bands) => {
    bands.forEach((values, band) => copyOverlap(values, window, arrays[band], whole));
    recyclePixels(bands);
  });
}
