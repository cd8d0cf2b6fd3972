// The accuracy to expect at each cell's distance. With `calc`, all of it would be computed and compressed on the main thread.
import type { DistanceAccuracy } from "../accuracy/distance-accuracy";
import { defineOperation, recipeOf, type Recipe } from "../raster/recipe/recipe";

type Line = DistanceAccuracy["line"];

export const expectedOp = defineOperation<Line>(__filename, "expectedOp", (line, [input]) => async (window) => {
  const { intercept, slope, highest } = line;
  const [values] = await input.read(window);
  for (let cell = 0; cell < values.length; cell++)
    values[cell] = Math.min(highest, Math.max(0, intercept + slope * values[cell]));
  return [values];
});

export function expectedRecipe(distance: Recipe, params: Line, name: string): Recipe {
  const [{ grid }, bands] = [distance, [{ name, type: "float64" as const }]];
  return recipeOf({ operation: expectedOp, params, inputs: [distance], grid, bands, cost: 0.01, pixelwise: true });
}
