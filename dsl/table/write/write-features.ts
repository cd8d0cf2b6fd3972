import { OptionError } from "../../common/errors";
import { option } from "../../common/message";
import { checkOptions } from "../../common/options";
import { replaceFile, replaceFiles } from "../../files/replace-file";
import { writeGeoPackage } from "../../gdal/geopackage";
import type { Shapes } from "../../geometry/shapes";
import { unusedName, type NamedCells } from "../cells";
import { SHAPE } from "../shape-format";
import { Table } from "../table";
import { pointGeometries, polygonGeometries, type Geometries } from "./geometries";
import { geoJsonText } from "./geojson";
import { writeFeaturesRules, type WriteFeaturesOptions } from "./options";
import { refuseOthersParts, shapefileParts } from "./shapefile";
import { checkExtension, TABLE_EXTENSIONS, writeColumns } from "./write-columns";

const LAYER_EXTENSIONS = [".shp", ".geojson", ".json", ".gpkg"];

/** Checks `write`'s options, and gives the extension of `file`, which must be among `extensions`. */
export function checkWrite(file: string, extensions: readonly string[], options: WriteFeaturesOptions): string {
  checkOptions("write", options, writeFeaturesRules);
  const extension = checkExtension(file, extensions);
  if (options.layer !== undefined && extension !== ".gpkg")
    throw new OptionError(`write: ${option("layer")} applies only to a GeoPackage (.gpkg), and not to "${file}".`);
  return extension;
}

/** Writes a table that has a location, in the format that its extension names. */
export async function writePoints(table: Table, file: string, options: WriteFeaturesOptions = {}): Promise<void> {
  const extension = checkWrite(file, [...LAYER_EXTENSIONS, ...TABLE_EXTENSIONS], options);
  if (TABLE_EXTENSIONS.includes(extension)) await writeColumns(table, file, options);
  else await writeLayer(table, pointGeometries(table.location!), file, options);
}

/** Writes a table with a shape for each row, in the format that its extension names. */
export function writePolygons(
  table: Table,
  shapes: Shapes,
  crs: string | null,
  file: string,
  options: WriteFeaturesOptions = {},
): Promise<void> {
  return writeLayer(table, polygonGeometries(shapes, crs), file, options);
}

async function writeLayer(
  table: Table,
  geometries: Geometries,
  file: string,
  options: WriteFeaturesOptions,
): Promise<void> {
  const extension = checkWrite(file, LAYER_EXTENSIONS, options);
  if (extension === ".shp") {
    // A dBase table needs a field.
    const columns = withIds(table, table.hasOwnIds || !table.names.length);
    const parts = shapefileParts(file, columns, geometries);
    if (!options.overwrite) refuseOthersParts(parts);
    await replaceFiles(parts);
  } else if (extension === ".gpkg") {
    const plain = new Table(withIds(table, table.hasOwnIds), [...table.ids.keys()]);
    const [geoJson, { crs, shapeType }] = [geoJsonText(plain, geometries), geometries];
    const kind = shapeType === SHAPE.point ? "point" : "polygon";
    await writeGeoPackage(file, { geoJson, crs, kind, columns: plain.names }, options);
  } else await replaceFile(file, geoJsonText(table, geometries));
}

/** The columns, for formats that have no other place for the index. */
function withIds({ names, ids, columns }: Table, isWanted: boolean): NamedCells[] {
  if (!isWanted) return columns;
  const name = names.some((each) => each.toLowerCase() === "id") ? unusedName("rowId", new Set(names)) : "id";
  return [[name, ids], ...columns];
}
