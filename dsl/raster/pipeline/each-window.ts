import type { Window } from "../grid";
import type { Raster } from "../raster";
import { visitWindows } from "./collect";
import type { PassOptions } from "./pass";

/** Visits every window of a raster on the main thread, in the same order at any thread count. */
export function eachWindow(
  raster: Raster,
  options: PassOptions,
  visit: (window: Window, bands: Float64Array[]) => void,
): Promise<void> {
  return visitWindows(raster.recipe, options, visit);
}
