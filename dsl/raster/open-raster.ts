import { adviceFor } from "../common/message";
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../common/errors";
import { isUrl } from "../files/remote/address";
import { extensionOf, kindOf, refuseOtherFormat, startOf } from "../gdal/formats";
import { openGeoTiff } from "./geotiff/open-geotiff";
import { openConverted, type OpenRasterOptions } from "./open-converted";
import { openVrt } from "./pieces/open-vrt";
import { hasHeader, isEsriGrid, mainFileOf } from "./raster-files";
import type { Recipe } from "./recipe/recipe";

function refuseOthers(file: string, start: string | undefined): void {
  const kind = kindOf(start);
  const refuse = (cause: string): never => {
    throw new FileError(`Cannot read "${file}" as a raster: ${cause}.`);
  };
  refuseOtherFormat(file, start);
  if (kind === "zip") refuse("it is a zip archive. Unpack it first");
  if (kind === "layers" || kind === "shapefile" || extensionOf(file) === "gdb")
    refuse(
      `it is a file of vector layers, for ${adviceFor("vector-readers", "readPoints, readPolygons or readTable")}. ` +
        "If a GeoPackage or File Geodatabase holds a raster, export that as GeoTIFF",
    );
}

/** Opens a raster of any format. Its contents, not its extension, say which. */
export async function openRaster(given: string, options: OpenRasterOptions = {}): Promise<Recipe> {
  if (isUrl(given)) return openGeoTiff(given, options);
  const file = mainFileOf(path.resolve(given));
  const start = startOf(file);
  const kind = kindOf(start);
  if (kind === "tiff" || !fs.existsSync(file)) return openGeoTiff(file, options);
  const inPlace = kind === "raster" && start!.includes("<VRTDataset") && (await openVrt(file, options));
  if (inPlace) return inPlace;
  if (kind === "raster" || isEsriGrid(file)) return openConverted(file, options);
  // Bare pixels can begin with any bytes.
  if (start === undefined || !hasHeader(file) || /^(jp2|nc|hdf|h5)$/.test(extensionOf(file))) refuseOthers(file, start);
  const isForGdal = start !== undefined && !/^tiff?$/.test(extensionOf(file));
  return isForGdal ? openConverted(file, options) : openGeoTiff(file, options);
}
