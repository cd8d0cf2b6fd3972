// Files of layers: GeoPackage, File Geodatabase, KML, GPX, FlatGeobuf, SQLite, and any of them, a Shapefile or GeoJSON zipped.
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../../common/errors";
import { adviceFor } from "../../common/message";
import { asOneCall } from "../../common/work";
import { fileError } from "../../files/file-error";
import { readWholeFile } from "../../files/read-whole-file";
import { temporaryFile } from "../../files/temporary-file";
import { extensionOf, kindOf, refuseOtherFormat, startOf } from "../../gdal/formats";
import { TABLE_LIMITS } from "../limits";
import { unpackDataset } from "./archive";
import { readDbf } from "./dbf";
import { decodeFile } from "./decode";
import { readGdalLayer } from "./gdal-layer";
import { JSON_EXTENSIONS, layerOfJson } from "./geojson";
import { parseKml } from "./kml";
import type { ReadTableOptions } from "./options";
import { parseJson } from "./parse-json";
import { unreadable, type RawLayer } from "./raw-table";

const EXTENSIONS = ["gpkg", "gdb", "gdbtable", "kml", "kmz", "gpx", "fgb", "zip", "shz"];

/** Whether a file is one of layers. One in a format that holds no table, or that is not read, is refused by name. */
export async function isLayerFile(file: string): Promise<boolean> {
  const start = startOf(file);
  const kind = kindOf(start);
  if (kind === "tiff" || kind === "raster")
    throw unreadable(file, `it is a raster. ${adviceFor("is-raster", "Use readRaster.")}`);
  // A workbook is a zip archive too.
  if (kind === "zip" && /\[Content_Types\]|xl\/|docProps\/|_rels\//.test(start!)) return false;
  if (kind === "layers" || EXTENSIONS.includes(extensionOf(file))) return true;
  if (fs.existsSync(file)) refuseOtherFormat(file, start);
  return false;
}

/** Its attributes are read as those of any Shapefile are, as GDAL would round a long ID and guess no code page. */
async function readUnzippedShapefile(
  file: string,
  shp: string,
  options: ReadTableOptions,
  wantsShapes: boolean,
): Promise<RawLayer> {
  const [dbf, prj] = ["dbf", "prj"].map((extension) => shp.replace(/shp$/, extension));
  const missing = [dbf, shp.replace(/shp$/, "shx")].find((part) => !fs.existsSync(part));
  if (missing)
    throw unreadable(file, `its Shapefile has no ${path.extname(missing)} file. Zip all of its files together.`);
  const { columns, kept, recordCount } = await readDbf(dbf, options.encoding, file);
  const table = { columns, rowCount: kept.length };
  if (!wantsShapes) return { ...table, geometries: [], crs: null };
  const crs = (fs.existsSync(prj) && fs.readFileSync(prj, "utf8").trim()) || null;
  for (const part of [dbf, prj]) fs.rmSync(part, { force: true });
  const { geometries } = await readGdalLayer(file, shp, { signal: options.signal }, true);
  if (geometries.length !== recordCount)
    throw unreadable(
      file,
      `it has ${geometries.length} shapes, but its .dbf has ${recordCount} rows. Export it again from a GIS.`,
    );
  return { ...table, geometries: kept.map((record) => geometries[record]), crs, hasLooseRings: true };
}

async function readUnzippedJson(file: string, source: string, { encoding }: ReadTableOptions): Promise<RawLayer> {
  const text = decodeFile(file, await readWholeFile(source, TABLE_LIMITS.bytes), encoding);
  const layer = layerOfJson(file, parseJson(file, text), true);
  if (!layer) throw unreadable(file, "it is a zip archive whose JSON is not GeoJSON. Unzip it, and read its table.");
  return layer;
}

async function readDataset(
  file: string,
  source: string,
  options: ReadTableOptions,
  wantsShapes: boolean,
): Promise<RawLayer> {
  const extension = extensionOf(source);
  if (extension === "shp") return readUnzippedShapefile(file, source, options, wantsShapes);
  const isKml = extension === "kml" || /<(\w+:)?kml\b/.test(startOf(source) ?? "");
  // Reading it is what holds a GPX file to its limit.
  const xml = isKml || extension === "gpx" ? await readWholeFile(source, TABLE_LIMITS.xmlBytes) : undefined;
  if (isKml) return parseKml(file, xml!, options);
  return readGdalLayer(file, extension === "gdbtable" ? path.dirname(source) : source, options, wantsShapes);
}

async function readZipped(file: string, options: ReadTableOptions, wantsShapes: boolean): Promise<RawLayer> {
  const folder = temporaryFile("unzipped");
  try {
    const { source, layer } = await unpackDataset(file, options, folder.path);
    if (JSON_EXTENSIONS.includes(extensionOf(source))) return await readUnzippedJson(file, source, options);
    return await readDataset(file, source, { ...options, layer }, wantsShapes);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new FileError(error.message.replaceAll(path.join(folder.path, "data"), `${file}/*`));
  } finally {
    fs.rmSync(folder.path, { recursive: true, force: true });
  }
}

/** The table of a file's layer and, if `wantsShapes`, its geometries. */
export function readLayer(file: string, options: ReadTableOptions, wantsShapes: boolean): Promise<RawLayer> {
  return asOneCall("Reading", async () => {
    const isZipped = kindOf(startOf(file)) === "zip" || ["zip", "kmz", "shz"].includes(extensionOf(file));
    try {
      return await (isZipped ? readZipped(file, options, wantsShapes) : readDataset(file, file, options, wantsShapes));
    } catch (error) {
      throw fileError(error, file, "read");
    }
  });
}
