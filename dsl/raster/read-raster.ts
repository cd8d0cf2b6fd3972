import { asList, checkOptions, checkValue, is } from "../common/options";
import { openGeoTiff } from "./geotiff/open-geotiff";
import { Raster } from "./raster";

export interface ReadRasterOptions {
  /** Stored values that mean no data, such as -9999, besides any that the file declares. Default: none. */
  nodata?: number | readonly number[];
}

export const readRasterRules = { nodata: is.oneOrList(is.rule("a number", (value) => typeof value === "number")) };

/** Opens a GeoTIFF. Its pixels are read later, window by window. */
export async function readRaster(path: string, options: ReadRasterOptions = {}): Promise<Raster> {
  checkValue("readRaster", "path", path, is.text);
  checkOptions("readRaster", options, readRasterRules);
  return new Raster(await openGeoTiff(path, { alsoMissing: asList(options.nodata ?? []) }));
}
