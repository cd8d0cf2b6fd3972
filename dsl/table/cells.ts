import { types } from "node:util";
import { isMissing, type Label, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { quote } from "../common/wording";
import { frameContents, isFrame, isSeries } from "./describe-frame";
import { keepLevelOrder } from "./held-columns";

/** One value of a table. Missing is `NaN` among numbers and `null` among labels. */
export type Cell = Label | null;

/** A column with its name. Lists of these keep their order and take any name, which objects do not. */
export type NamedCells = readonly [name: string, cells: ArrayLike<Cell>];

/** A date as ISO 8601 text, without the time when that is midnight. */
export function dateText(date: Date): string | null {
  return Number.isNaN(date.getTime()) ? null : date.toISOString().replace(/T00:00:00\.000Z$/, "");
}

/** A user's values as a new list of cells, with one spelling for missing. `where` names them in an error. */
export function toCells(values: ArrayLike<unknown>, where: string): Cell[] {
  const cells = new Array<Cell>(values.length);
  let [hasNumbers, hasLabels] = [false, false];
  for (let row = 0; row < cells.length; row++) {
    const cell = (cells[row] = toCell(values[row], where, row));
    if (typeof cell === "number") hasNumbers = true;
    else if (cell !== null) hasLabels = true;
  }
  const missing = hasNumbers && !hasLabels ? NaN : null;
  for (let row = 0; row < cells.length; row++) if (isMissing(cells[row])) cells[row] = missing;
  return keepLevelOrder(values, cells);
}

function toCell(value: unknown, where: string, row: number): Cell {
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (value == null || value === "") return null;
  if (typeof value === "string") return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (types.isDate(value)) return dateText(value);
  throw new DataError(`${where} holds ${quote(value)} in row ${row}. A cell must be a number, text, true or false.`);
}

/** The values of a Series, an array, a typed array or a frame of one column; `undefined` for anything else. */
export function valuesOfList(list: unknown): ArrayLike<unknown> | undefined {
  if (Array.isArray(list) || types.isTypedArray(list)) return list;
  if (!isSeries(list) && !isFrame(list)) return undefined;
  const { names, cells } = frameContents(list);
  return names.length > 1 ? undefined : cells(0);
}

/** Danfo's name for a column's type. Left to itself it looks at the first rows only, and calls "007" a number. */
export function dtypeOf(cells: readonly unknown[]): string {
  if (cells.every((cell) => typeof cell === "number"))
    return cells.every((cell) => (Number(cell) | 0) === cell) ? "int32" : "float32";
  const present = cells.filter((cell) => !isMissing(cell));
  if (!present.length) return "string";
  if (present.every((cell) => typeof cell === "number")) return "float32";
  if (present.every(types.isDate)) return "datetime";
  return present.every((cell) => typeof cell === "boolean") ? "boolean" : "string";
}

/** Whether no ID occurs twice. Most lists of IDs rise, which is far quicker to see. */
export function areDistinct(ids: readonly RowId[]): boolean {
  const rises = ids.every((id, row) => typeof id === "number" && (!row || id > (ids[row - 1] as number)));
  return rises || new Set(ids).size === ids.length;
}

/** The values that occur more than once. */
export function repeatedIn<T>(values: Iterable<T>): T[] {
  const [seen, repeated] = [new Set<T>(), new Set<T>()];
  for (const value of values) (seen.has(value) ? repeated : seen).add(value);
  return [...repeated];
}

/** A name that is not yet taken, which it then is: the wanted one, or else that with `.1`, `.2` and so on. */
export function unusedName(wanted: string, taken: Set<string>, mark = "."): string {
  let name = wanted;
  for (let number = 1; taken.has(name); number++) name = `${wanted}${mark}${number}`;
  taken.add(name);
  return name;
}
