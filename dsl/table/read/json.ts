import type { RowId } from "../../common/columns";
import { quote } from "../../common/wording";
import type { Cell, NamedCells } from "../cells";
import { checkTableSize } from "../limits";
import { isRecord, objectColumns, recordColumns } from "../table";
import { tidyText, unreadable, type RawColumn, type RawTable } from "./raw-table";

/** A JSON value as a cell. Lists and objects stay as JSON text. */
function cellOf(value: unknown): Cell {
  if (typeof value === "string") return tidyText(value);
  return typeof value === "object" && value !== null ? JSON.stringify(value) : ((value ?? null) as Cell);
}

/** Columns of JSON values. Digits in quotes stay text, unless the file quotes all its numbers. */
export function jsonColumns(columns: readonly NamedCells[], hasOtherNumbers = false): RawColumn[] {
  const raw = columns.map(([name, values]) => ({ name: tidyText(name) ?? "", cells: Array.from(values, cellOf) }));
  const hasNumbers = raw.map(({ cells }) => cells.some((cell) => typeof cell === "number"));
  const isTyped = hasOtherNumbers || hasNumbers.includes(true);
  return raw.map((column, position) => ({ ...column, isText: isTyped && !hasNumbers[position] }));
}

/** A table in one of the layouts that JavaScript, R's jsonlite and pandas write. */
export function tableOfJson(file: string, json: unknown): RawTable {
  const { columns, ids } = layoutOf(file, json);
  const rowCount = columns[0]?.[1].length ?? 0;
  const rowNames: NamedCells[] = ids ? [["", ids]] : [];
  // jsonlite keeps row names under "_row".
  const named = columns.filter(([name]) => name !== "_row");
  const unnamed = columns.filter(([name]) => name === "_row").map(([, cells]): NamedCells => ["", cells]);
  const [first, rest] = [jsonColumns([...rowNames, ...unnamed]), jsonColumns(named)];
  return { columns: [...first.map((column) => ({ ...column, isText: false })), ...rest], rowCount };
}

function layoutOf(file: string, json: unknown): { columns: NamedCells[]; ids?: RowId[] } {
  const what = `"${file}"`;
  if (Array.isArray(json))
    return { columns: Array.isArray(json[0]) ? rowColumns(file, json[0], json.slice(1)) : recordColumns(json, what) };
  if (isRecord(json)) {
    const { columns, data, index } = json;
    if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray))
      return {
        columns: rowColumns(file, columns, data),
        ids: Array.isArray(index) && index.length === data.length ? index : undefined,
      };
    const parts = Object.values(json);
    const recordLists = parts.filter((part) => Array.isArray(part) && part.length && part.every(isRecord));
    const lists = parts.filter(Array.isArray);
    if (recordLists.length === 1 && (lists.length === 1 || lists.length < parts.length))
      return layoutOf(file, recordLists[0]);
    if (lists.length && !recordLists.length) return { columns: objectColumns(json, what) };
    if (parts.length && parts.every(isRecord)) {
      // pandas' default: each column maps row IDs to values.
      const rows = recordColumns(parts, what);
      const columnAt = (name: string, column: number): NamedCells => [name, rows.map(([, cells]) => cells[column])];
      return { columns: Object.keys(json).map(columnAt), ids: rows.map(([id]) => id) };
    }
  }
  throw unreadable(
    file,
    `it holds ${quote(json)} that is not a table. A table is a list of records, or an object of columns.`,
  );
}

function rowColumns(file: string, names: unknown[], rows: unknown[]): NamedCells[] {
  if (!names.every((name) => typeof name === "string"))
    throw unreadable(file, "its first row is not a list of the columns' names.");
  checkTableSize(`"${file}"`, rows.length, names.length);
  const uneven = rows.findIndex((row) => !Array.isArray(row) || row.length !== names.length);
  if (uneven >= 0)
    throw unreadable(file, `row ${uneven} is not a list of ${names.length} values, one for each column.`);
  return names.map((name, column) => [String(name), (rows as Cell[][]).map((row) => row[column])]);
}
