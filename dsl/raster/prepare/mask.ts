import { labelFinder } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { quote, suggestion } from "../../common/wording";
import { isPolygons, Polygons } from "../../table/polygons";
import type { Band } from "../band";
import { requireSameGrid } from "../grids";
import { defineOperation, derive } from "../operation";
import { isRaster, type Raster } from "../raster";
import { burnt } from "./rasterize";

export interface MaskOptions {
  /**
   * Values or class labels of the mask to blank, as well as its cells with no data. `[]` is none. If it is left out,
   * zeros in a mask that holds more than 0 and 1 (or 255) give a warning, as they may be measurements. Default 0.
   */
  maskValue?: number | string | readonly (number | string)[];
  /** Keep only the cells of `maskValue` or, without it, those where the mask is 0 or has no data. Default false. */
  inverse?: boolean;
}

export const maskRules: Rules<MaskOptions> = {
  maskValue: is.oneOrList(is.either(is.number, is.text)),
  inverse: is.boolean,
};

interface Masking {
  /** For each band of the mask. */
  values: number[][];
  /** Whether `values` are the only ones to keep, rather than those to blank. */
  keepsValues: boolean;
  /** Whether to blank what would be kept, and keep the rest. */
  flips: boolean;
}

export const maskOp = defineOperation<Masking>(
  __filename,
  "maskOp",
  ({ values, keepsValues, flips }, [input, mask]) =>
    async (window, tally) => {
      const marks = await mask.read(window);
      const count = window.width * window.height;
      const blank = new Uint8Array(count);
      let [zeros, others] = [0, 0];
      marks.forEach((mark, band) => {
        for (let cell = 0; cell < count; cell++) {
          const value = mark[cell];
          if (Number.isNaN(value) || values[band].includes(value) !== keepsValues) blank[cell] = 1;
          if (value === 0) zeros++;
          // Masks spell yes as 1 or, in GDAL, as 255.
          else if (value !== 1 && value !== 255 && !Number.isNaN(value)) others++;
        }
      });
      tally("zeros", zeros);
      tally("others", others);
      const kept = flips ? 1 : 0;
      if (!blank.includes(kept)) return input.bands.map(() => new Float64Array(count).fill(NaN));
      const bands = await input.read(window);
      for (const band of bands) for (let cell = 0; cell < count; cell++) if (blank[cell] !== kept) band[cell] = NaN;
      return bands;
    },
);

function pixelValuesOf(
  given: number | string,
  { name, levels = new Map<number, string>() }: Band,
  caller: string,
): number[] {
  if (typeof given === "number") return [given];
  const labels = [...levels.values()];
  const position = labelFinder(labels)(given);
  if (position !== undefined) return [...levels.keys()].filter((_, at) => labels[at] === labels[position]);
  throw new DataError(
    `${caller}: the mask's band ${quote(name)} has no class ${quote(given)}. ${suggestion(given, labels)}`,
  );
}

export function masked(
  raster: Raster,
  by: Raster,
  { maskValue, inverse = false }: MaskOptions,
  caller: string,
): Raster {
  const grid = requireSameGrid([raster, by], caller);
  const given = asList(maskValue ?? 0);
  const values = by.bandInfo.map((band) => given.flatMap((value) => pixelValuesOf(value, band, caller)));
  const keepsValues = inverse && maskValue !== undefined && given.length > 0;
  const report = (tallies: Map<string, number>): void => {
    if (maskValue === undefined && tallies.has("zeros") && tallies.has("others"))
      warn(
        `${caller}: the mask holds more than 0 and 1, and its zeros were treated like its cells with no data. ` +
          "Give maskValue: [] if they are data, or maskValue: 0 if that is meant.",
      );
  };
  const params = { values, keepsValues, flips: inverse && !keepsValues };
  return derive(maskOp, params, [raster, by], { grid, bands: raster.bandInfo, pixelwise: true, report });
}

/**
 * Removes the cells where any band of a mask, on the same grid, has no data or holds `maskValue` (0); or, given polygons
 * in any CRS, the cells whose centres lie in none. Lazy.
 * @example mask(image, stands)
 */
export function mask(raster: Raster, by: Raster | Polygons, options: MaskOptions = {}): Raster {
  checkValue("mask", "the raster", raster, isRaster);
  checkValue("mask", "the mask", by, is.either(isRaster, isPolygons));
  checkOptions("mask", options, maskRules);
  if (!(by instanceof Polygons)) return masked(raster, by, options, "mask");
  if (options.maskValue !== undefined)
    throw new OptionError(
      "mask: maskValue does not apply to polygons. To mask by a column, use rasterize(polygons, raster, { column }).",
    );
  const inside = burnt(by, raster.grid, new Float64Array(by.length).fill(1), { name: "inside", type: "uint8" }, "mask");
  return masked(raster, inside, options, "mask");
}
