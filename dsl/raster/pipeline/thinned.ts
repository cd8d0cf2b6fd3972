import type { WorkOptions } from "../../common/work";
import type { Grid } from "../grid";
import type { Raster } from "../raster";
import { thinRecipe } from "../recipe/thin";
import { collect } from "./collect";

/** A raster's pixels, thinned until neither side is over `maxSide`. It reads a file's overviews where it can. */
export async function thinned(
  raster: Raster,
  maxSide: number,
  options: WorkOptions = {},
): Promise<{ grid: Grid; bands: Float64Array[] }> {
  const factor = Math.max(1, raster.width / maxSide, raster.height / maxSide);
  const [width, height] = [raster.width, raster.height].map((side) => Math.max(1, Math.round(side / factor)));
  const recipe = thinRecipe(raster.recipe, { width, height });
  const bands = raster.bands.map(() => new Float64Array(width * height));
  await collect(recipe, bands, { ...options, task: "Drawing" });
  return { grid: recipe.grid, bands };
}
