import { checkOptions, checkValue, is } from "../common/options";
import { placeRules, type Points, pointsOf, type PointsOptions } from "./points";
import { crsOfFile } from "./read/file-crs";
import { fromUrl, isUrl } from "./read/from-url";
import { readTableRules, type ReadTableOptions } from "./read/options";
import { readRawTable } from "./read/read-file";
import { settleTable } from "./read/settle";
import { Table } from "./table";

/** How to read points. `x` and `y` are for tables; a Shapefile or GeoJSON file holds its own coordinates. */
export interface ReadPointsOptions extends PointsOptions, ReadTableOptions {}

/**
 * Reads points from a Shapefile, a GeoJSON file, or any table that has columns of coordinates.
 * @example const plots = await readPoints("plots.csv", { id: "plotID", crs: "EPSG:32611" })
 */
export async function readPoints(path: string, options: ReadPointsOptions = {}): Promise<Points> {
  checkValue("readPoints", "the path", path, is.text);
  checkOptions("readPoints", options, { ...placeRules, ...readTableRules });
  if (isUrl(path)) return fromUrl(path, options, readPoints);
  const raw = await readRawTable(path, options, true);
  const table = settleTable(path, raw, options);
  const { places } = raw;
  if (!places || options.x !== undefined || options.y !== undefined)
    return pointsOf(table, options, "readPoints", `"${path}"`);

  const crs = crsOfFile(path, places.crs, options.crs, "readPoints");
  const location = { x: Float64Array.from(places.x), y: Float64Array.from(places.y), crs };
  return pointsOf(new Table(table.columns, table.ids, location), {}, "readPoints", `"${path}"`);
}
