// The columns that a frame holds until one of Danfo's methods asks for its rows. No column is ever changed.
import { categorical, labelText, type Column, type Label, type RowId } from "../common/columns";
import { keepHints } from "../common/kinds";
import { valuesAt } from "../expression/groups";
import { categoriesOf, withLevels } from "../expression/labels";
import type { Cell } from "./cells";

/** Numbers or categories, or else cells that no verb has yet needed as either. */
export type HeldColumn = Column | Cell[];

/** All that a frame holds. */
export interface FrameData {
  names: readonly string[];
  columns: readonly HeldColumn[];
  rowCount: number;
  /** Distinct. Default: 0, 1, 2 and so on. */
  ids?: readonly RowId[] | Int32Array;
  /** The columns that `groupBy` named. */
  groups?: readonly string[];
}

/** A frame is here while it has no rows. Once it has, they are the truth, as Danfo and its users change them in place. */
export const heldData = new WeakMap<object, FrameData>();

/** The columns that each frame is grouped by. */
export const groupNames = new WeakMap<object, readonly string[]>();

const levelOrders = new WeakMap<object, readonly Label[]>();
const converted = new WeakMap<Cell[], Column>();

/** Passes the order of a list's levels, as `cut` or `factor` set it, and its hints on to a list that was made from it. */
export function keepLevelOrder<List extends object>(from: object | undefined, to: List): List {
  const order = from && levelOrders.get(from);
  if (order) levelOrders.set(to, order);
  return keepHints(from, to);
}

export const hasLevelOrder = (cells: object): boolean => levelOrders.has(cells);

/** Cells as categories, whose levels are sorted unless they were given an order. */
export function orderedCategories(cells: readonly Cell[]): Required<Column> {
  const column = categoriesOf(cells);
  const order = levelOrders.get(cells);
  if (!order) return column;
  const used = new Set(column.levels.map(labelText));
  const levels = order.filter((level) => used.has(labelText(level)));
  return levels.length === used.size ? withLevels(column, levels) : column;
}

/** Numbers if every cell is one, and else categories. Cells that are all `null` stay so, as categories with no levels. */
export function asColumn(held: HeldColumn): Column {
  if (!Array.isArray(held)) return held;
  if (!converted.has(held)) {
    const values = new Float64Array(held.length);
    let row = 0;
    for (; row < held.length && (typeof held[row] === "number" || held[row] === null); row++)
      values[row] = (held[row] as number | null) ?? NaN;
    converted.set(
      held,
      keepHints(
        held,
        row === held.length && !held.every((cell) => cell === null) ? { values } : orderedCategories(held),
      ),
    );
  }
  return converted.get(held)!;
}

/** Missing is `NaN` among numbers, even as categories, and `null` among other labels. */
const missingAmong = (levels: readonly Label[]): Cell =>
  levels.length && levels.every((level) => typeof level === "number") ? NaN : null;

export function cellAt(held: HeldColumn, row: number): Cell {
  if (Array.isArray(held)) return held[row];
  return held.levels ? (held.levels[held.values[row]] ?? missingAmong(held.levels)) : held.values[row];
}

/** A column's cells, in a new list. */
export function asCells(held: HeldColumn): Cell[] {
  if (Array.isArray(held)) return keepLevelOrder(held, held.slice());
  const { values, levels } = held;
  const cells = new Array<Cell>(values.length);
  const missing = levels && missingAmong(levels);
  for (let row = 0; row < cells.length; row++) cells[row] = levels ? (levels[values[row]] ?? missing!) : values[row];
  if (levels && categorical(levels).values.some((rank, code) => rank !== code)) levelOrders.set(cells, levels);
  return keepHints(held, cells);
}

/** A column's cells at these positions. The position -1 gives a missing value. */
export const takeCells = (held: HeldColumn, rows: Int32Array): Column =>
  keepHints(held, valuesAt(asColumn(held), rows));
