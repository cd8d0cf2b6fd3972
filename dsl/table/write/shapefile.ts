import { crsToWkt } from "../../crs/crs";
import type { Contents } from "../../files/replace-file";
import type { NamedCells } from "../cells";
import { FILE_CODE, HEADER_SIZE, SHAPE } from "../shape-format";
import type { Location, Table } from "../table";
import { dbfBytes } from "./dbf";

/** Spatial indexes and an old spelling of the CRS, which would describe the points that were there before. */
const STALE_EXTENSIONS = [".qix", ".sbn", ".sbx", ".qpj"];

/** The files of a Shapefile of points, the .shp first. `null` is a file that must not be left over. */
export function shapefileParts(file: string, table: Table, location: Location): [string, Contents][] {
  const beside = (extension: string): string =>
    file.slice(0, -4) + (file.endsWith(".SHP") ? extension.toUpperCase() : extension);
  // A dBase table needs a field, and has no other place for the index.
  const idName = table.names.some((name) => name.toLowerCase() === "id") ? "rowId" : "id";
  const ids: NamedCells[] = table.hasOwnIds || !table.names.length ? [[idName, table.ids]] : [];
  const { shapes, index } = geometryBytes(location);
  return [
    [file, shapes],
    [beside(".shx"), index],
    [beside(".dbf"), dbfBytes(file, [...ids, ...table.columns])],
    [beside(".cpg"), "UTF-8"],
    [beside(".prj"), location.crs && crsToWkt(location.crs)],
    ...STALE_EXTENSIONS.map((extension): [string, null] => [beside(extension), null]),
  ];
}

/** The format counts lengths in 16-bit words, and mixes the two byte orders. */
function geometryBytes({ x, y }: Location): { shapes: Buffer; index: Buffer } {
  const shapes = Buffer.alloc(HEADER_SIZE + 28 * x.length);
  const index = Buffer.alloc(HEADER_SIZE + 8 * x.length);
  let box = [Infinity, Infinity, -Infinity, -Infinity];
  let at = HEADER_SIZE;
  for (let row = 0; row < x.length; row++) {
    const isPlaced = !Number.isNaN(x[row] + y[row]);
    const words = isPlaced ? 10 : 2;
    index.writeInt32BE(words, index.writeInt32BE(at / 2, HEADER_SIZE + 8 * row));
    at = shapes.writeInt32BE(words, shapes.writeInt32BE(row + 1, at));
    at = shapes.writeInt32LE(isPlaced ? SHAPE.point : SHAPE.none, at);
    if (!isPlaced) continue;
    at = shapes.writeDoubleLE(y[row], shapes.writeDoubleLE(x[row], at));
    box = [Math.min(box[0], x[row]), Math.min(box[1], y[row]), Math.max(box[2], x[row]), Math.max(box[3], y[row])];
  }
  const files = { shapes: shapes.subarray(0, at), index };
  for (const bytes of Object.values(files)) {
    bytes.writeInt32BE(FILE_CODE, 0);
    bytes.writeInt32BE(bytes.length / 2, 24);
    bytes.writeInt32LE(1000, 28);
    bytes.writeInt32LE(SHAPE.point, 32);
    box.forEach((edge, place) => bytes.writeDoubleLE(Number.isFinite(edge) ? edge : 0, 36 + 8 * place));
  }
  return files;
}
