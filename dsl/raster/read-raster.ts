import { kindRules, type KindOptions } from "../common/kinds";
import { asList, checkOptions, checkValue, is } from "../common/options";
import { workRules } from "../common/work";
import { openRaster } from "./open-raster";
import { Raster } from "./raster";
import { requireKindBands, withKinds } from "./with-kinds";

export interface ReadRasterOptions extends KindOptions {
  /** Stored values that mean no data, such as -9999, besides any that the file declares. Default: none. */
  nodata?: number | readonly number[];
  /** Stops a conversion or a download with an `AbortError`. Default: none. */
  signal?: AbortSignal;
}

export const readRasterRules = {
  ...kindRules,
  nodata: is.oneOrList(is.rule("a number", (value) => typeof value === "number")),
  signal: workRules.signal,
};

/**
 * Opens a GeoTIFF, whose cells are read later, window by window. An ERDAS, ASCII grid, ENVI, BIL, Esri grid, R .grd or
 * VRT raster is first converted, once, into a cache.
 *
 * A VRT that only copies cells from GeoTIFFs is read in place. As in GDAL, its last piece lies on top, and gaps are 0
 * if it has no no-data value. Reading a file that has been replaced since it was opened is an error.
 * @example const dem = await readRaster("elevation.tif")
 */
export async function readRaster(path: string, options: ReadRasterOptions = {}): Promise<Raster> {
  checkValue("readRaster", "path", path, is.text);
  checkOptions("readRaster", options, readRasterRules);
  const raster = new Raster(
    await openRaster(path, { alsoMissing: asList(options.nodata ?? []), signal: options.signal }),
  );
  requireKindBands(raster, options);
  return withKinds(raster, options);
}
