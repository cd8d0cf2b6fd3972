import path from "node:path";
import { OptionError } from "../../common/errors";
import { latex, markdown } from "../../common/markup";
import { listOf, quote } from "../../common/wording";
import { replaceFile } from "../../files/replace-file";
import { unusedName, type NamedCells } from "../cells";
import { POINT_COLUMNS } from "../coordinate-names";
import type { Table } from "../table";
import { delimitedText } from "./delimited";
import { markedUp } from "./marked-up";
import { sheetToReplace, workbookBytes } from "./workbook";

export const TABLE_EXTENSIONS = [".csv", ".tsv", ".xlsx", ".md", ".tex"];

/** Writes a table in the format that its extension names. The options are `writeTable`'s. Gives the path written. */
export async function writeColumns(
  table: Table,
  file: string,
  { id, overwrite }: { id?: string | false; overwrite?: boolean } = {},
): Promise<string> {
  const extension = checkExtension(file, TABLE_EXTENSIONS);
  if (id && table.names.includes(id))
    throw new OptionError(`writeTable: the table already has a column ${quote(id)}. Choose another name for id.`);
  const ids: NamedCells[] = id || (id === undefined && table.hasOwnIds) ? [[id || "", table.ids]] : [];
  const columns = [...ids, ...withCoordinates(table)];
  if (!columns.length) throw new OptionError(`Cannot write "${file}": the table has no columns.`);
  if (extension === ".md" || extension === ".tex")
    return replaceFile(file, `${markedUp(extension === ".md" ? markdown : latex, columns)}\n`);
  return replaceFile(
    file,
    extension === ".xlsx"
      ? workbookBytes(file, columns, overwrite ? undefined : await sheetToReplace(file))
      : delimitedText(columns, extension === ".tsv" ? "\t" : ","),
  );
}

/** A path's extension in lower case, which must be one of these. */
export function checkExtension(file: string, extensions: readonly string[]): string {
  const extension = path.extname(file).toLowerCase();
  if (extensions.includes(extension)) return extension;
  throw new OptionError(
    `Cannot write "${file}": its extension sets the format, and must be one of ${listOf(extensions)}.`,
  );
}

/** The table's columns and, for points, their coordinates as x and y, unless the pair read first holds them already. */
function withCoordinates(table: Table): NamedCells[] {
  const { location, names, columns } = table;
  if (!location) return columns;
  const { x, y } = location;
  const holds = (name: string, values: Float64Array): boolean =>
    names.includes(name) && table.cells(name).every((cell, row) => Object.is(cell, values[row]));
  const readFirst = POINT_COLUMNS.every((name) => names.includes(name)) ? POINT_COLUMNS : ["x", "y"];
  if (holds(readFirst[0], x) && holds(readFirst[1], y)) return columns;
  // Any other coordinates among the columns may be in another CRS, so ours take the names that are read first.
  const hasOthers = names.some((name) => /^(x|y|northing|lat|latitude|pointX|pointY)$/i.test(name));
  const [xName, yName] = hasOthers ? POINT_COLUMNS : ["x", "y"];
  const taken = new Set([...names, xName, yName]);
  const freed = columns.map(([name, cells]): NamedCells => [
    POINT_COLUMNS.includes(name) ? unusedName(name, taken) : name,
    cells,
  ]);
  return [...freed, [xName, x], [yName, y]];
}
