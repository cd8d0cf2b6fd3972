import fs from "node:fs";
import { range } from "../../common/columns";
import { FileError } from "../../common/errors";
import { crsToEsriWkt } from "../../crs/crs";
import type { Contents } from "../../files/replace-file";
import { asideEnding } from "../../files/set-aside";
import type { NamedCells } from "../cells";
import { FILE_CODE, HEADER_SIZE, SHAPE } from "../shape-format";
import { dbfBytes } from "./dbf";
import type { Geometries } from "./geometries";

/** Spatial indexes and an old spelling of the CRS, which would describe the shapes that were there before. */
const STALE_EXTENSIONS = [".qix", ".sbn", ".sbx", ".qpj"];

/** The files of a Shapefile, the .shp first. `null` is a file that must not be left over. */
export function shapefileParts(
  file: string,
  columns: readonly NamedCells[],
  geometries: Geometries,
): [string, Contents][] {
  // Readers take either letter case, so an old part must be replaced under its own.
  const beside = (extension: string): string => {
    const spellings = [extension, extension.toUpperCase()].map((each) => file.slice(0, -4) + each);
    if (file.endsWith(".SHP")) spellings.reverse();
    return spellings.find((each) => fs.existsSync(each)) ?? spellings[0];
  };
  const { shapes, index } = geometryBytes(geometries, columns[0][1].length);
  return [
    [file, shapes],
    [beside(".shx"), index],
    [beside(".dbf"), dbfBytes(file, columns)],
    [beside(".cpg"), "UTF-8"],
    [beside(".prj"), geometries.crs && crsToEsriWkt(geometries.crs)],
    ...STALE_EXTENSIONS.map((extension): [string, null] => [beside(extension), null]),
  ];
}

/** With no older Shapefile, a .dbf of that name is a table of its own, and a .prj belongs to a raster. */
export function refuseOthersParts([[shp], [shx], ...others]: readonly [string, Contents][]): void {
  if (fs.existsSync(shp) || fs.existsSync(shx) || asideEnding(shp)) return;
  for (const [part, contents] of others)
    if (/\.(dbf|prj)$/i.test(part) && fs.existsSync(part) && fs.readFileSync(part, "utf8") !== contents)
      throw new FileError({
        code: "part-exists",
        text: `Cannot write "${shp}": it would replace "${part}", which is not part of a Shapefile.`,
        remedy: { overwrite: true },
        advice: (remedy) => `Choose another name, or give ${remedy}.`,
      });
}

/** The format counts lengths in 16-bit words, and mixes the two byte orders. */
function geometryBytes({ box, shapeType, record }: Geometries, count: number): { shapes: Buffer; index: Buffer } {
  const records = range(count).map(record);
  const shapes = Buffer.alloc(records.reduce((size, bytes) => size + 12 + (bytes?.length ?? 0), HEADER_SIZE));
  const index = Buffer.alloc(HEADER_SIZE + 8 * count);
  let at = HEADER_SIZE;
  records.forEach((bytes, row) => {
    const words = 2 + (bytes?.length ?? 0) / 2;
    index.writeInt32BE(words, index.writeInt32BE(at / 2, HEADER_SIZE + 8 * row));
    at = shapes.writeInt32BE(words, shapes.writeInt32BE(row + 1, at));
    at = shapes.writeInt32LE(bytes ? shapeType : SHAPE.none, at);
    at += bytes?.copy(shapes, at) ?? 0;
  });
  for (const bytes of [shapes, index]) {
    bytes.writeInt32BE(FILE_CODE, 0);
    bytes.writeInt32BE(bytes.length / 2, 24);
    bytes.writeInt32LE(1000, 28);
    bytes.writeInt32LE(shapeType, 32);
    box.forEach((edge, place) => bytes.writeDoubleLE(Number.isFinite(edge) ? edge : 0, 36 + 8 * place));
  }
  return { shapes, index };
}
