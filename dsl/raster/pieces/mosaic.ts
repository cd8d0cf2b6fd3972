import { isDeepStrictEqual } from "node:util";
import { DataError, GridError, OptionError } from "../../common/errors";
import { checkValue, is } from "../../common/options";
import { counted, listOf, quote } from "../../common/wording";
import type { Band } from "../band";
import type { Grid, Window } from "../grid";
import { gridText, sameGrid } from "../grids";
import { LIMITS } from "../limits";
import { betweenGrids, gridOfWindow, windowAround } from "../prepare/placement";
import { isRaster, Raster } from "../raster";
import { recipeOf, selectBands } from "../recipe/recipe";
import { layPieces } from "./lay-pieces";
import { sharedLegend, sharedType } from "./shared-band";

/** Where a grid lies among the cells of another, if it has the same CRS, cell size and cell edges. */
export function windowOn(model: Grid, grid: Grid): Window | undefined {
  // Adding 0 turns -0 into 0.
  const [left, top] = betweenGrids(grid, null, model)(0, 0).map((position) => Math.round(position) + 0);
  const window = { left, top, width: grid.width, height: grid.height };
  return sameGrid(gridOfWindow(model, window), grid) ? window : undefined;
}

/** Whether the bands are only numbered, as are those of a file that does not describe them. */
const areNumbered = ({ bands }: Raster): boolean => bands.every((name, band) => name.endsWith(`.${band + 1}`));

/** The position in a piece of each band of the first. Names decide where they can. */
function bandsLike(first: Raster, piece: Raster): number[] | undefined {
  if (piece.bands.length !== first.bands.length) return undefined;
  const named = first.bands.map((name) => piece.bands.indexOf(name));
  if (!named.includes(-1)) return named;
  return first.bands.length === 1 || areNumbered(first) || areNumbered(piece) ? [...first.bands.keys()] : undefined;
}

export function joinPieces(rasters: readonly Raster[], caller: string): Raster {
  const [first] = rasters;
  const model = rasters.find((raster) => raster.crs !== null) ?? first;
  const nameOf = (piece: number): string => {
    const { files } = rasters[piece];
    return files.length === 1 ? `"${files[0]}"` : `raster ${piece + 1} of the list`;
  };
  const found = rasters.map((raster, piece) => {
    const [window, positions] = [windowOn(model, raster), bandsLike(first, raster)];
    if (!positions)
      throw new DataError(
        `${caller}: ${nameOf(0)} has the bands ${listOf(first.bands)}, but ${nameOf(piece)} has ${listOf(raster.bands)}. ` +
          "Give them the same bands with select and rename.",
      );
    if (!window)
      throw new GridError(
        `${caller}: the pieces differ in CRS, cell size or cell edges.\n` +
          `  ${nameOf(rasters.indexOf(model))}: ${gridText(model)}\n  ${nameOf(piece)}: ${gridText(raster)}\n` +
          "Give one the other's cells with matchResolution(raster, reference).",
      );
    return { window, recipe: selectBands(raster.recipe, positions) };
  });
  const around = windowAround(
    found.flatMap(({ window: { left, top, width, height } }) => [
      [left, top] as const,
      [left + width, top + height] as const,
    ]),
  );
  if (Math.max(around.width, around.height) > LIMITS.side || around.width * around.height > LIMITS.pixels)
    throw new GridError(
      `${caller}: the pieces lie so far apart that the whole would have ${counted(around.width, "column")} and ` +
        `${counted(around.height, "row")}. Check the CRS and the extent of each.`,
    );
  const bands = first.bandInfo.map((own, band): Band => {
    const all = found.map(({ recipe }) => recipe.bands[band]);
    const { name, origin, scaling } = own;
    const legend = sharedLegend(all, `${caller}, band ${quote(name)}`, nameOf);
    const isShared = all.every((each) => isDeepStrictEqual(each.scaling, scaling));
    return { name, origin, ...sharedType(all), ...legend, ...(isShared && { scaling }) };
  });
  const clear = bands.map(() => NaN);
  const pieces = found.map(({ window, recipe }) => {
    const whole = { ...window, left: window.left - around.left, top: window.top - around.top };
    return { recipe, whole, used: whole, clear };
  });
  return new Raster(recipeOf(layPieces(pieces, gridOfWindow(model, around), bands, clear)));
}

/**
 * Joins rasters that have the same bands, CRS, cell size and cell edges into one that covers them all. Where they
 * overlap, the first with data wins, band by band. The bands take the first raster's names. Lazy.
 * @example mosaic([west, east])
 */
export function mosaic(rasters: readonly Raster[]): Raster {
  checkValue("mosaic", "rasters", rasters, is.listOf(isRaster));
  if (!rasters.length) throw new OptionError("mosaic: give at least one raster.");
  return joinPieces(rasters, "mosaic");
}
