import path from "node:path";
import { otherFormatOf, startOf } from "../formats";
import { Fault } from "../messages";

type Reach = (file: string) => boolean;

const EXPORT = "Export the layer as a GeoPackage, from ArcGIS or QGIS.";

const shown = (file: string): string => (process.platform === "win32" ? path.normalize(file) : file);

function causeOf(said: string, mayReach: Reach): string {
  if (/libcurl|\/vsi(curl|s3|gs|az|adls|oss|swift|webhdfs)|\b(https?|ftp):\//.test(said))
    return "it refers to a URL, and a local file is never allowed to fetch one. Download what it refers to.";
  // A variable of a netCDF or HDF file is named as in NETCDF:"a.nc":height.
  const source = (/^`(.*)' not recognized as/.exec(said) ?? /\b(?:NETCDF|HDF\w+):(?:\w+:)?"([^"]+)"/.exec(said))?.[1];
  const missing = /^(.*): No such file or directory/.exec(said)?.[1];
  const needed = source ?? missing;
  if (needed && !mayReach(needed))
    return (
      `it needs "${shown(needed)}", and a file is never allowed to lead to a network share by itself. ` +
      "Open it by a path on that share, or have it name its sources by a drive's letter."
    );
  if (source) {
    const format = otherFormatOf(source, startOf(source)) ?? "cut short, or in a format that is not read. Replace it.";
    return `its source "${shown(source)}" is ${format}`;
  }
  if (/missing codec/.test(said))
    return `it has a compression that is not read (GDAL: ${said}). Convert it to GeoTIFF, as with gdal_translate.`;
  // The driver gives only a line of its source. In GDAL 3.8, this one meets a type of field that it does not know.
  if (/filegdbtable\.cpp at line 900\b/.test(said))
    return `it has a type of field that is too new for standin's GDAL, as from ArcGIS Pro 3.2 or later. ${EXPORT}`;
  if (/filegdb/i.test(said))
    return `it is too new for standin's GDAL, or it is damaged or cut short (GDAL: ${said.replace(/\S*\//, "")}). ${EXPORT}`;
  if (missing) return `it needs "${shown(missing)}", which is not there. Copy the files that belong together.`;
  return `it is damaged or cut short (GDAL: ${said}). Copy or make it again.`;
}

/** One of GDAL's errors, as its cause and its remedy. */
export const faultOf = (said: string, mayReach: Reach): Fault => new Fault(causeOf(said, mayReach));
