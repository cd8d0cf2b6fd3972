import type { WorkOptions } from "../../common/work";
import type { Grid } from "../grid";
import type { Raster } from "../raster";
import { thinToFit } from "../recipe/thin";
import { collect } from "./collect";

/** A raster's pixels, subsampled until neither side is over `maxSide`. It reads a file's overviews where it can. */
export async function thinned(
  raster: Raster,
  maxSide: number,
  options: WorkOptions = {},
): Promise<{ grid: Grid; bands: Float64Array[] }> {
  const recipe = thinToFit(raster.recipe, maxSide);
  const bands = raster.bands.map(() => new Float64Array(recipe.grid.width * recipe.grid.height));
  await collect(recipe, bands, { ...options, task: "Drawing" });
  return { grid: recipe.grid, bands };
}
