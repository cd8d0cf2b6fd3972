import { DataError } from "../../common/errors";
import { quote } from "../../common/wording";
import { defineOperation, recipeOf, type Recipe } from "./recipe";
import { recyclePixels } from "./spare-pixels";

/** Takes one number for each band of a cell. `true` and `false` become 1 and 0; `NaN` and `null` are no data. */
export type PixelFunction = (...values: number[]) => number | boolean | null | undefined;

/** What a user's function returned, as a cell. */
export function toPixel(result: unknown, caller: string): number {
  if (typeof result === "number" || typeof result === "boolean") return Number(result);
  if (result == null) return NaN;
  throw new DataError(`${caller}: the function must return a number, true, false or null, not ${quote(result)}.`);
}

/** Overwrites the first band with the results, and uses up the others. */
export function calcPixels(bands: Float64Array[], fn: PixelFunction): Float64Array[] {
  const [results] = bands;
  const values = bands.map(() => NaN);
  for (let pixel = 0; pixel < results.length; pixel++) {
    let band = 0;
    while (band < bands.length && !Number.isNaN((values[band] = bands[band][pixel]))) band++;
    results[pixel] = band < bands.length ? NaN : toPixel(bands.length === 1 ? fn(values[0]) : fn(...values), "calc");
  }
  recyclePixels(bands.slice(1));
  return [results];
}

export const calcOp = defineOperation<PixelFunction>(
  __filename,
  "calcOp",
  (fn, [input]) =>
    async (window) =>
      calcPixels(await input.read(window), fn),
);

export function calcRecipe(input: Recipe, fn: PixelFunction, name: string): Recipe {
  const bands = [{ name, type: "float64" as const }];
  return recipeOf({
    operation: calcOp,
    params: fn,
    inputs: [input],
    grid: input.grid,
    bands,
    cost: 0.03,
    pixelwise: true,
  });
}
