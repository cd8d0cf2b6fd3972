import { adviceFor, bareOption } from "../../common/message";
import path from "node:path";
import { OptionError } from "../../common/errors";
import { readWholeFile } from "../../files/read-whole-file";
import { nestRings } from "../../geometry/nest-rings";
import { mapShapes } from "../../geometry/shapes";
import { TABLE_LIMITS } from "../limits";
import { decodeFile } from "./decode";
import { crsOfLayer, layerOfJson, shapesOfGeometries } from "./geojson";
import { isLayerFile, readLayer } from "./layer";
import { keepKind } from "./mixed-shapes";
import type { ReadTableOptions } from "./options";
import { parseJson } from "./parse-json";
import { unreadable, type RawLayer } from "./raw-table";
import { readPolygonShapefile, type RawPolygons } from "./shapefile";

/** A file's polygons and their table, in any format. */
export async function readRawPolygons(file: string, options: ReadTableOptions): Promise<RawPolygons> {
  if (await isLayerFile(file)) return polygonsOfLayer(file, await readLayer(file, options, true));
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
  const layer = layerOfJson(file, parseJson(file, decodeFile(file, bytes, options.encoding)), true);
  if (!layer)
    throw unreadable(
      file,
      `it is not GeoJSON, so it holds no polygons. ${adviceFor("is-plots", "Read a table with readTable.")}`,
    );
  return polygonsOfLayer(file, layer);
}

function polygonsOfLayer(file: string, layer: RawLayer): RawPolygons {
  if (layer.isTable)
    throw unreadable(
      file,
      `the layer is a table, with no polygons. ${adviceFor("layer-is-table", "Name another layer, or use readTable.")}`,
    );
  const { geometries, hasLooseRings, ...table } = keepKind(file, layer, "polygon");
  const given = shapesOfGeometries(file, geometries);
  const shapes = hasLooseRings ? mapShapes(given, (parts) => nestRings(parts.flat())) : given;
  return { ...table, shapes, crs: crsOfLayer(layer, shapes.coordinates) };
}
