// Esri's value attribute table, a dBase file beside a raster.
import fs from "node:fs";
import path from "node:path";
import { StandinError } from "../../common/errors";
import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import type { Cell } from "../../table/cells";
import type * as Dbf from "../../table/read/dbf";
import type * as Decode from "../../table/read/decode";
import type { RawColumn } from "../../table/read/raw-table";
import { describesValues } from "./attribute-table";

const NAMES_LABELS = /name|label|class|desc|legend/i;

/** Where a raster's table may be: ArcGIS adds to the whole name, and others to the stem. */
export function valueTablePaths(raster: string): string[] {
  return [raster, raster.slice(0, raster.length - path.extname(raster).length)].map((start) => `${start}.vat.dbf`);
}

/** Numbers and colours, even kept as text, name nothing. */
const isName = (cell: Cell): boolean =>
  typeof cell === "string" && !/^([-+]?[\d.,]+|\d+([\s,;]+\d+){2,3}|#[\da-f]{6,8})$/i.test(cell);

/** Of the columns of text: one that is called a name, then the one that tells most values apart, then the first. */
function labelColumn(columns: readonly RawColumn[]): RawColumn | undefined {
  const ranked = columns
    .filter(({ isText, cells }) => isText && cells.some(isName))
    .map((column) => ({
      column,
      named: NAMES_LABELS.test(column.name),
      distinct: new Set(column.cells.filter(Boolean)).size,
    }))
    .sort((a, b) => Number(b.named) - Number(a.named) || b.distinct - a.distinct);
  return ranked[0]?.column;
}

async function legendOf(file: string): Promise<Map<number, string> | undefined> {
  // Most rasters have no table, and worker threads load this file too.
  const { parseDbf } = require("../../table/read/dbf") as typeof Dbf;
  const { oddSample } = require("../../table/read/decode") as typeof Decode;
  const { columns, guessed } = await parseDbf(file);
  // R's terra puts the values first, under any name.
  const values =
    columns.find(({ name }) => /^value$/i.test(name)) ??
    columns.slice(0, 1).find(({ name, isText }) => !isText && !describesValues(name));
  const labels = labelColumn(columns);
  if (!values || !labels) return undefined;
  const entries = labels.cells.flatMap((label, row): [number, string][] => {
    const value = Number(values.cells[row] ?? NaN);
    return label !== null && Number.isInteger(value) ? [[value, String(label)]] : [];
  });
  const odd = oddSample(entries.flatMap(([, label]) => (guessed.has(label) ? label : [])).join(" "));
  if (odd)
    warn(
      `"${file}" names no code page, so it was read as Windows-1252, which gives ${quote(odd)}. ` +
        `If that is wrong, write the right one, such as 1250, in a text file "${file.slice(0, -3)}cpg".`,
    );
  return entries.length ? new Map(entries.sort(([a], [b]) => a - b)) : undefined;
}

/** The legend in the table beside a raster. A table of only values and counts is none. */
export async function readValueTable(raster: string): Promise<Map<number, string> | undefined> {
  const file = valueTablePaths(raster)
    .flatMap((each) => [each, each.replace(/\.vat\.dbf$/, ".VAT.DBF")])
    .find((each) => fs.existsSync(each));
  try {
    return file === undefined ? undefined : await legendOf(file);
  } catch (error) {
    if (!(error instanceof StandinError)) throw error;
    warn(`${error.message} The raster is read without its legend, so any classes are taken for numbers.`);
    return undefined;
  }
}
