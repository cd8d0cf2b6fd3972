import { adviceFor, bareOption } from "../../common/message";
import path from "node:path";
import { OptionError } from "../../common/errors";
import { readWholeFile } from "../../files/read-whole-file";
import { nestRings } from "../../geometry/nest-rings";
import { mapShapes } from "../../geometry/shapes";
import { TABLE_LIMITS } from "../limits";
import { isRecord } from "../table";
import { decodeFile } from "./decode";
import { crsOfJson, featuresOf, shapesOfGeometries, tableOfFeatures } from "./geojson";
import { parseJson } from "./json";
import { isLayerFile, readLayer } from "./layer";
import type { ReadTableOptions } from "./options";
import { unreadable } from "./raw-table";
import { readPolygonShapefile, type RawPolygons } from "./shapefile";

/** A file's polygons and their table, in any format. */
export async function readRawPolygons(file: string, options: ReadTableOptions): Promise<RawPolygons> {
  if (await isLayerFile(file)) {
    const { geometries, isTable, hasLooseRings, ...table } = await readLayer(file, options, true);
    if (isTable)
      throw unreadable(
        file,
        `the layer is a table, with no polygons. ${adviceFor("layer-is-table", "Name another layer, or use readTable.")}`,
      );
    const shapes = shapesOfGeometries(file, geometries);
    return { ...table, shapes: hasLooseRings ? mapShapes(shapes, (parts) => nestRings(parts.flat())) : shapes };
  }
  if (options.layer !== undefined)
    throw new OptionError(`The option ${bareOption("layer")} does not apply to the format of "${file}". Leave it out.`);
  const extension = path.extname(file).toLowerCase();
  if (extension === ".shp") return readPolygonShapefile(file, options.encoding);
  const bytes = await readWholeFile(file, TABLE_LIMITS.bytes);
  if ([".dbf", ".shx", ".prj", ".cpg"].includes(extension))
    throw unreadable(file, "it is only one file of a Shapefile. Name the .shp beside it.");
  if (!extension.includes("json"))
    throw unreadable(
      file,
      `it is not in a format that holds polygons, such as Shapefile, GeoPackage or GeoJSON. ${adviceFor("is-plots", "Read plots with readPoints.")}`,
    );
  const json = parseJson(file, decodeFile(file, bytes, options.encoding));
  // Drawing tools also save a bare geometry.
  const isBare = isRecord(json) && typeof json.type === "string" && ("coordinates" in json || "geometries" in json);
  const features = isBare ? [{ geometry: json }] : featuresOf(json);
  if (!features)
    throw unreadable(
      file,
      `it is not GeoJSON, so it holds no polygons. ${adviceFor("is-plots", "Read a table with readTable.")}`,
    );
  const table = tableOfFeatures(file, features);
  const geometries = (features as { geometry?: unknown }[]).map(({ geometry }) => geometry);
  const shapes = shapesOfGeometries(file, geometries);
  return { ...table, shapes, crs: crsOfJson(json, shapes.coordinates) };
}
