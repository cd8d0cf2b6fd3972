import path from "node:path";
import { OptionError } from "../../common/errors";
import { readWholeFile } from "../../files/read-whole-file";
import { TABLE_LIMITS } from "../limits";
import { readDbf } from "./dbf";
import { decodeFile } from "./decode";
import { parseDelimited, scanDelimited } from "./delimited";
import { JSON_EXTENSIONS, layerOfJson, pointsOfLayer } from "./geojson";
import { tableOfJson } from "./json";
import { isLayerFile, readLayer } from "./layer";
import type { ReadTableOptions } from "./options";
import { parseJson } from "./parse-json";
import type { RawTable } from "./raw-table";
import { readShapefile } from "./shapefile";
import { findSidecar } from "./sidecar";
import { isWorkbook, parseWorkbook } from "./workbook";

/** From so many characters on, a scan repays the cost of reading the first lines twice. */
const LARGE_TEXT = 2 ** 18;

/** A file's table in any format and, if `wantsPlaces`, the coordinates that the format holds. */
export async function readRawTable(file: string, options: ReadTableOptions, wantsPlaces: boolean): Promise<RawTable> {
  const extension = path.extname(file).toLowerCase();
  const refuse = (...names: (keyof ReadTableOptions)[]): void => {
    const given = names.find((name) => options[name] !== undefined);
    if (given) throw new OptionError(`The option ${given} does not apply to the format of "${file}". Leave it out.`);
  };
  if (await isLayerFile(file)) {
    refuse("sheet", "separator", "headerRows");
    const layer = await readLayer(file, options, wantsPlaces);
    return wantsPlaces && !layer.isTable ? pointsOfLayer(file, layer) : layer;
  }
  refuse("layer");
  if (extension === ".shp" || extension === ".dbf") {
    refuse("sheet", "separator", "headerRows");
    if (extension === ".dbf") return readDbf(file, options.encoding);
    // The table of any Shapefile can be read, whatever its shapes.
    const dbf = wantsPlaces ? undefined : await findSidecar(file, ".dbf");
    return dbf ? readDbf(dbf, options.encoding) : readShapefile(file, options.encoding);
  }
  const bytes = await readWholeFile(file, TABLE_LIMITS.bytes);
  if (isWorkbook(bytes) || extension === ".xlsx") {
    refuse("separator");
    return parseWorkbook(file, bytes, options.sheet, options.headerRows);
  }
  refuse("sheet");
  const text = decodeFile(file, bytes, options.encoding);
  if (!JSON_EXTENSIONS.includes(extension.slice(1)))
    return (
      (text.length > LARGE_TEXT ? scanDelimited(file, text, options.separator, options.headerRows) : undefined) ??
      parseDelimited(file, text, options.separator, options.headerRows)
    );
  refuse("separator", "headerRows");
  const json = parseJson(file, text);
  const layer = layerOfJson(file, json);
  if (!layer) return tableOfJson(file, json);
  return wantsPlaces ? pointsOfLayer(file, layer) : layer;
}
