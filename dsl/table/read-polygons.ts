import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { option } from "../common/message";
import { checkOptions, checkValue, is } from "../common/options";
import { warn } from "../common/warn";
import { counted } from "../common/wording";
import { crsName, isGeographic } from "../crs/crs";
import { isEmpty } from "../geometry/shapes";
import { rowName } from "./column";
import { crsRule } from "./coordinates";
import { frameOf } from "./frame";
import { Polygons } from "./polygons";
import { crsOfFile } from "./read/file-crs";
import { fromUrl, isUrl } from "./read/from-url";
import { readTableRules, type ReadTableOptions } from "./read/options";
import { readRawPolygons } from "./read/polygon-file";
import { settleTable } from "./read/settle";

/** How to read polygons. */
export interface ReadPolygonsOptions extends Omit<ReadTableOptions, "sheet" | "separator" | "headerRows"> {
  /** The CRS that the coordinates are in, as an EPSG code, WKT or a PROJ string. It does not reproject them. Default: the file's. */
  crs?: string | number;
}

/**
 * Reads polygons, such as stands or districts, from a Shapefile, GeoJSON, a GeoPackage or another file of layers. Rings
 * may run either way. A row with no geometry is kept, with a warning.
 * @example const stands = await readPolygons("stands.shp")
 */
export async function readPolygons(path: string, options: ReadPolygonsOptions = {}): Promise<Polygons> {
  checkValue("readPolygons", "the path", path, is.text);
  const { id, factors, angles, units, encoding, decimal, missing, layer, signal } = readTableRules;
  checkOptions("readPolygons", options, {
    id,
    factors,
    angles,
    units,
    encoding,
    decimal,
    missing,
    layer,
    signal,
    crs: crsRule,
  });
  if (isUrl(path)) return fromUrl(path, options, readPolygons);
  const raw = await readRawPolygons(path, options);
  const table = settleTable(path, raw, options);
  const crs = crsOfFile(path, raw.crs, options.crs, "readPolygons");
  const { shapes } = raw;
  const rows = range(table.rowCount);
  const isPastDegrees = (row: number): boolean =>
    !isEmpty(shapes, row) &&
    shapes.boxes.subarray(4 * row, 4 * row + 4).some((edge, side) => Math.abs(edge) > (side % 2 ? 90.001 : 360.001));
  const stray = isGeographic(crs) ? rows.find(isPastDegrees) : undefined;
  if (stray !== undefined)
    throw new DataError(
      `"${path}" has coordinates in ${rowName(table.ids, stray)} that are not longitudes and latitudes in ` +
        `${crsName(crs)}. Check that x and y are not swapped, and give the right ${option("crs")}.`,
    );
  const empty = rows.filter((row) => isEmpty(shapes, row));
  if (empty.length)
    warn(`"${path}" has ${counted(empty.length, "row")} without a polygon, first ${rowName(table.ids, empty[0])}.`);
  return new Polygons(frameOf(table), shapes, crs);
}
