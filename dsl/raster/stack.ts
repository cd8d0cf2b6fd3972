import { OptionError } from "../common/errors";
import { checkValue, is } from "../common/options";
import { requireSameGrid } from "./grids";
import { isRaster, Raster, requireDistinctNames } from "./raster";

export function joinRasters(rasters: readonly Raster[], caller: string, onRepeatedName: string): Raster {
  const grid = requireSameGrid(rasters, caller);
  const names = rasters.flatMap((raster) => raster.bands);
  requireDistinctNames(names, caller, onRepeatedName);
  const bands = rasters.flatMap((raster) => raster.bandInfo);
  return new Raster({ grid, bands, channels: rasters.flatMap((raster) => raster.recipe.channels) });
}

/**
 * Joins the bands of rasters that lie on one grid. No two may share a name. Grids are the same if they have the same size
 * and CRS, and corners within a thousandth of a cell; an unknown CRS agrees with any.
 * @example stack([image, dem])
 */
export function stack(rasters: readonly Raster[]): Raster {
  checkValue("stack", "rasters", rasters, is.listOf(isRaster));
  if (!rasters.length) throw new OptionError("stack: give at least one raster.");
  return joinRasters(rasters, "stack", "Use rename on one of the rasters first.");
}
