import { checkOptions, checkValue, is } from "../common/options";
import type { DataFrame } from "./danfo";
import { frameOf } from "./frame";
import { fromUrl, isUrl } from "./read/from-url";
import { readTableRules, type ReadTableOptions } from "./read/options";
import { readRawTable } from "./read/read-file";
import { settleTable } from "./read/settle";

/**
 * Reads a CSV, TSV, xlsx, JSON or dbf file, or a layer of a GeoPackage or the like, as a DataFrame. It finds the
 * encoding, separator, decimal mark and header, and takes each column's type from all its values: `007` and very long
 * IDs stay text. `TRUE` and `FALSE` become booleans, dates become text such as `2014-06-21`, and so do a few classes
 * such as `3`, `4a` and `4b`. Missing is `NaN` among numbers and `null` among labels.
 * @example const trees = await readTable("trees.csv", { missing: -9999 })
 */
export async function readTable(path: string, options: ReadTableOptions = {}): Promise<DataFrame> {
  checkValue("readTable", "the path", path, is.text);
  checkOptions("readTable", options, readTableRules);
  if (isUrl(path)) return fromUrl(path, options, readTable);
  return frameOf(settleTable(path, await readRawTable(path, options, false), options));
}
