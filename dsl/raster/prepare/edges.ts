import { checkOptions, checkValue } from "../../common/options";
import { defineOperation, derive } from "../operation";
import { isRaster, type Raster } from "../raster";
import { byBand, isWindowSide } from "./bands";
import { squareGaps, widened, withoutMargin } from "./neighborhood";

export interface EdgesOptions {
  /** The side of the square round each cell, an odd number of cells. Default 3. */
  w?: number;
}

export const edgesOp = defineOperation<number>(__filename, "edgesOp", (side, [input]) => async (window) => {
  const withMargin = widened(window, side >> 1);
  const [values] = await input.read(withMargin);
  const gaps = squareGaps(values, window, side);
  const kept = withoutMargin(values, window, withMargin);
  for (let cell = 0; cell < kept.length; cell++) if (gaps[cell]) kept[cell] = NaN;
  return [kept];
});

/**
 * Sets a cell to no data if the `w` × `w` window around it reaches the raster's edge or a cell with no data. Each band
 * is treated separately. Lazy.
 * @example edges(image)
 */
export function edges(raster: Raster, options: EdgesOptions = {}): Raster {
  checkValue("edges", "the raster", raster, isRaster);
  checkOptions("edges", options, { w: isWindowSide });
  const { w = 3 } = options;
  return byBand(raster, (band, info) => derive(edgesOp, w, [band], { bands: [info], cost: 0.02 + 0.003 * w }));
}
