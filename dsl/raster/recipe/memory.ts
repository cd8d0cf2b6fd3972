import type { GeoKeyTags } from "../../crs/geo-keys";
import { fitsFloat32, type Band } from "../band";
import type { Grid, Window } from "../grid";
import { copyOverlap, wholeWindow } from "../windows";
import { defineOperation, recipeOf, type Recipe } from "./recipe";
import { takePixels } from "./spare-pixels";

type Pixels = Float32Array | Float64Array;

export const memoryOp = defineOperation<{ whole: Window; arrays: Pixels[] }>(
  __filename,
  "memoryOp",
  ({ whole, arrays }) =>
    async (window, _tally, wanted) => {
      const bands: Float64Array[] = [];
      for (const band of wanted) {
        bands[band] = takePixels(window.width * window.height);
        copyOverlap(arrays[band], whole, bands[band], window);
      }
      return bands;
    },
);

export const bytesInMemory = (band: Band): number => (fitsFloat32(band) ? 4 : 8);

/** Room for a band's pixels, which worker threads share rather than copy. */
export function allocatePixels(grid: Grid, band: Band): Pixels {
  const buffer = new SharedArrayBuffer(grid.width * grid.height * bytesInMemory(band));
  return fitsFloat32(band) ? new Float32Array(buffer) : new Float64Array(buffer);
}

export function memoryRecipe(grid: Grid, bands: readonly Band[], arrays: Pixels[], geoKeys?: GeoKeyTags): Recipe {
  const params = { whole: wholeWindow(grid), arrays };
  const source = { files: [], identity: arrays, blockWidth: 1, overviews: [], geoKeys };
  return recipeOf({ operation: memoryOp, params, inputs: [], grid, bands, cost: 0.003, source });
}
