import { FileError } from "../common/errors";
import { asList, checkOptions, checkValue, is } from "../common/options";
import { warn } from "../common/warn";
import { isUrl } from "../files/remote/address";
import { isOneRaster } from "./folder/listing";
import { loadRasters, type ReadTileOptions } from "./folder/load-rasters";
import type { Raster } from "./raster";
import { isEsriGrid } from "./raster-files";
import { readRasterRules } from "./read-raster";
import { requireKindBands } from "./with-kinds";

export type { ReadTileOptions };

const isNames = is.rule(
  "a list of one or more names",
  (value) => is.listOf(is.text).test(value) && (value as []).length > 0,
);

export const readTileRules = {
  ...readRasterRules,
  layers: isNames,
  bands: isNames,
  labels: isNames,
  align: is.either(is.boolean, is.rule("a layer's name", is.text.test)),
};

/**
 * Opens the rasters of a folder, or of a list of files and folders, as the bands of one raster. Files that are pieces
 * of one layer are joined.
 *
 * Pieces have the same bands, CRS, cell size and cell edges, and overlap by less than half; a warning says if their
 * names share nothing, or differ only by a year. Their types, scales and no-data values may differ, and so may legends
 * that give no value two labels. Gaps have no data. Files that share a band's description have it named after them,
 * with a warning. Unless it is named, a VRT of files beside it, or another raster with a GeoTIFF's stem, is skipped.
 * @example const predictors = await readTile("rasters")
 */
export async function readTile(folder: string | readonly string[], options: ReadTileOptions = {}): Promise<Raster> {
  checkValue("readTile", "folder", folder, is.rule("a path, or a list of paths", is.either(is.text, isNames).test));
  checkOptions("readTile", options, readTileRules);
  if (typeof folder === "string" && isOneRaster(folder) && !isEsriGrid(folder))
    throw new FileError(
      `Cannot read ${isUrl(folder) ? "a URL" : `"${folder}"`} as a folder. For one file, use readRaster.`,
    );
  const { raster, account } = await loadRasters(asList(folder), options, "readTile");
  requireKindBands(raster, options);
  for (const note of account.notes) warn({ ...note, verb: "readTile" });
  return raster;
}
