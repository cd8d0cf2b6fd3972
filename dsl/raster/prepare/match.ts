import { GridError, OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { counted, listOf } from "../../common/wording";
import { isGeographic } from "../../crs/crs";
import { reversed, type Route } from "../../crs/transformer";
import { kindOf } from "../band";
import type { Grid, Transform } from "../grid";
import { pixelSize, sameGrid } from "../grids";
import { LIMITS } from "../limits";
import { derive } from "../operation";
import { isRaster, type Raster } from "../raster";
import { stack } from "../stack";
import { averagedAngles } from "./angles";
import { areStats, statBand, statsFor, type AreaStat } from "./area-stats";
import { averagedBand, byBand } from "./bands";
import { ratiosAt, resampleMethods, type Ratios, type ResampleMethod } from "./footprints";
import { masked, maskRules, type MaskOptions } from "./mask";
import { betweenGrids, gridOfWindow, requireOverlap, routeOf, windowCovering } from "./placement";
import { resampleOp } from "./resample";
import { shifted } from "./shift";
import { watchingCodes } from "./watch-codes";

export interface MatchResolutionOptions {
  /**
   * `"nearest"`, `"bilinear"`, `"mean"` (by area) or `"mode"` (the value that covers most). Default: `"bilinear"`, but
   * `"nearest"` for classes, which are never averaged and take `"mode"` for `"mean"`. Angles are averaged as directions,
   * by default with `"mean"` if the new cells are over 1.5 times as wide. With `"bilinear"`, a cell whose centre is on no data has none.
   */
  method?: ResampleMethod;
  /**
   * In place of `method`: statistics of each band of numbers within each new cell, such as `["mean", "p95", "above2"]`,
   * in bands such as `height_p95`. `extractPoints` gives the same for plots. Default: none.
   */
  stats?: AreaStat | readonly AreaStat[];
}

export interface MatchExtentOptions extends MatchResolutionOptions, MaskOptions {
  /** Also mask the result by the reference, as `mask` does. Default false. */
  mask?: boolean;
}

const rules: Rules<MatchResolutionOptions> = { method: is.oneOf(resampleMethods), stats: areStats };
const keepingClasses = { nearest: "nearest", bilinear: "nearest", mean: "mode", mode: "mode" } as const;

/** At the middle of the result or, if that has no place in the source's CRS, at the middle of the source. */
function ratiosOf(grid: Grid, route: Route, source: Grid): Ratios {
  const sourceMiddle = betweenGrids(source, reversed(route), grid)(source.width / 2, source.height / 2);
  const mapping = betweenGrids(grid, route, source);
  const tried = [ratiosAt(mapping, grid.width / 2, grid.height / 2), ratiosAt(mapping, ...sourceMiddle)];
  return tried.find(([across, down]) => Number.isFinite(across + down)) ?? [1, 1];
}

/** `route` leads from the grid's CRS to the raster's. */
function onGrid(raster: Raster, grid: Grid, route: Route, given: ResampleMethod | undefined, caller: string): Raster {
  const [left, top] = betweenGrids(grid, null, raster)(0, 0).map(Math.round);
  const window = { left, top, width: grid.width, height: grid.height };
  if (!route && sameGrid(gridOfWindow(raster, window), grid)) return shifted(raster, window, grid);

  const method = given ?? "bilinear";
  const [classes, angles, numbers] = (["class", "angle", "number"] as const).map((kind) =>
    raster.bands.filter((_, band) => kindOf(raster.bandInfo[band]) === kind),
  );
  if (given && classes.length && keepingClasses[given] !== given)
    warn(`${caller}: classes cannot be averaged, so ${listOf(classes)} took method "${keepingClasses[given]}".`);
  const ratios = ratiosOf(grid, route, raster.grid);
  const resampled = (input: Raster, method: ResampleMethod): Raster => {
    const bands = keepingClasses[method] === method ? input.bandInfo : input.bandInfo.map(averagedBand);
    const cost = 0.05 + 0.01 * bands.length * (method === "nearest" ? 1 : (ratios[0] + 2) * (ratios[1] + 2));
    return derive(resampleOp, { grid, route, method, ratios }, [input], { grid, bands, cost });
  };
  if (keepingClasses[method] === method) return resampled(raster, method);
  const angleMethod = given ?? (Math.min(...ratios) > 1.5 ? "mean" : method);
  const parts = angles.map((name) => averagedAngles(raster.select(name), (each) => resampled(each, angleMethod)));
  if (numbers.length)
    parts.push(
      resampled(
        byBand(raster.select(numbers), (band) => watchingCodes(band, caller)),
        method,
      ),
    );
  if (classes.length) parts.push(resampled(raster.select(classes), keepingClasses[method]));
  return stack(parts).select(raster.bands);
}

/** Bands of numbers give their statistics. Classes take the largest share, and angles their mean direction. */
function statsOnGrid(raster: Raster, grid: Grid, route: Route, stats: readonly AreaStat[], caller: string): Raster {
  const ratios = ratiosOf(grid, route, raster.grid);
  const cost = 0.05 + 0.02 * stats.length * (ratios[0] + 2) * (ratios[1] + 2);
  return byBand(raster, (band, info) => {
    if (kindOf(info) !== "number") return onGrid(band, grid, route, kindOf(info) === "class" ? "mode" : "mean", caller);
    const bands = stats.map((stat) => statBand(info, stat));
    const resampling = { grid, route, method: "mean", ratios, stats } as const;
    return derive(resampleOp, resampling, [watchingCodes(band, caller)], { grid, bands, cost });
  });
}

function matched(raster: Raster, grid: Grid, route: Route, options: MatchResolutionOptions, caller: string): Raster {
  const { method, stats } = options;
  if (!stats) return onGrid(raster, grid, route, method, caller);
  if (method && method !== "mean")
    throw new OptionError(`${caller}: stats counts each cell by its area, so it takes no method. Leave method out.`);
  return statsOnGrid(raster, grid, route, statsFor(raster.bandInfo, stats, caller), caller);
}

/**
 * Gives a raster the CRS, cell size and cell edges of a reference, over the raster's own extent. The reference may
 * instead be a cell size in map units. Lazy.
 * @example matchResolution(dem, 30, { method: "mean" })
 */
export function matchResolution(
  raster: Raster,
  reference: Raster | number,
  options: MatchResolutionOptions = {},
): Raster {
  checkValue("matchResolution", "the raster", raster, isRaster);
  checkValue("matchResolution", "the reference", reference, is.either(isRaster, is.positive));
  checkOptions("matchResolution", options, rules);
  const model = typeof reference === "number" ? withCellSize(raster.grid, reference) : reference.grid;
  const route = routeOf(model, raster);
  const window = windowCovering(raster, reversed(route), model);
  const { width, height } = window;
  if (!width || !height || Math.max(width, height) > LIMITS.side || width * height > LIMITS.pixels)
    throw new GridError(
      `matchResolution: the result would have ${counted(width, "column")} and ${counted(height, "row")}. ` +
        "Check the CRS and the cell size of each, or use matchExtent to keep to the reference's extent.",
    );
  const grid = { ...gridOfWindow(model, window), crs: model.crs ?? raster.crs };
  return matched(raster, grid, route, options, "matchResolution");
}

function withCellSize(grid: Grid, size: number): Grid {
  const [[width, height], t] = [pixelSize(grid), grid.transform];
  if (isGeographic(grid.crs) && size > Math.max(width * grid.width, height * grid.height))
    throw new OptionError(
      `matchResolution: this raster's cells are in degrees, and ${size}° is more than the whole of it. ` +
        "For cells in metres, give a projected raster as the reference.",
    );
  const scaled = (term: number, side: number): number => (term / side) * size;
  const transform: Transform = [
    t[0],
    scaled(t[1], width),
    scaled(t[2], height),
    t[3],
    scaled(t[4], width),
    scaled(t[5], height),
  ];
  return { ...grid, transform };
}

/**
 * Puts a raster on exactly the grid of a reference: crops or extends it and, where needed, reprojects and resamples it.
 * Cells that already line up keep their values, and an unknown CRS is taken to be the other's. Lazy.
 * @example matchExtent(dem, image)
 */
export function matchExtent(raster: Raster, reference: Raster, options: MatchExtentOptions = {}): Raster {
  checkValue("matchExtent", "the raster", raster, isRaster);
  checkValue("matchExtent", "the reference", reference, isRaster);
  checkOptions("matchExtent", options, { ...rules, mask: is.boolean, ...maskRules });
  if (!options.mask && (options.inverse || options.maskValue !== undefined))
    throw new OptionError("matchExtent: inverse and maskValue need mask: true.");
  const grid = { ...reference.grid, crs: reference.crs ?? raster.crs };
  const route = routeOf(grid, raster);
  requireOverlap(grid, route, raster, "matchExtent");
  const result = matched(raster, grid, route, options, "matchExtent");
  return options.mask ? masked(result, reference, options, "matchExtent") : result;
}
