import { DataError } from "../../common/errors";
import { quote } from "../../common/wording";
import { defineOperation, recipeOf, type Recipe } from "./recipe";

/** Takes one number for each band of a pixel. `true` and `false` become 1 and 0; `NaN` and `null` are no data. */
export type PixelFunction = (...values: number[]) => number | boolean | null | undefined;

function toPixel(result: unknown): number {
  if (typeof result === "boolean") return Number(result);
  if (result == null) return NaN;
  throw new DataError(`calc: the function must return a number, true, false or null, not ${quote(result)}.`);
}

export const calcOp = defineOperation<{ fn: PixelFunction }>(
  __filename,
  "calcOp",
  ({ fn }, [input]) =>
    async (window) => {
      const bands = await input.read(window);
      const [results] = bands;
      const values = bands.map(() => 0.5);
      for (let pixel = 0; pixel < results.length; pixel++) {
        let band = 0;
        while (band < bands.length && !Number.isNaN((values[band] = bands[band][pixel]))) band++;
        const result = band < bands.length ? NaN : bands.length === 1 ? fn(values[0]) : fn(...values);
        results[pixel] = typeof result === "number" ? result : toPixel(result);
      }
      return [results];
    },
);

export function calcRecipe(input: Recipe, fn: PixelFunction, name: string): Recipe {
  const bands = [{ name, type: "float64" as const }];
  return recipeOf({
    operation: calcOp,
    params: { fn },
    inputs: [input],
    grid: input.grid,
    bands,
    cost: 0.03,
    pixelwise: true,
  });
}
