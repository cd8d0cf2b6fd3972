import { pick, range, type Column, type RowId } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { columnHints, keepHints, markUnit } from "../common/kinds";
import { bareOption } from "../common/message";
import { unitEntries, type Units } from "../common/units";
import { categoriesOf } from "../expression/labels";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { repeatedIn, toCells, valuesOfList, type Cell, type NamedCells } from "./cells";
import { toColumn } from "./column";
import { frameContents, isFrame, isSeries } from "./describe-frame";
import { asCells, heldData, keepLevelOrder, orderedCategories, type HeldColumn } from "./held-columns";
import { checkTableSize } from "./limits";
import type { Points } from "./points";
import type { Polygons } from "./polygons";

/** A DataFrame or Series from any copy of Danfo. */
interface AnyFrame {
  readonly columns: string[];
  readonly index: RowId[];
  readonly shape: number[];
}

/** A table in any of its forms: a DataFrame, `Points`, `Polygons`, an array of records, or an object of columns. */
export type TableInput =
  AnyFrame | Points | Polygons | Table | readonly object[] | { readonly [name: string]: ArrayLike<unknown> | AnyFrame };

/** Where a table's rows lie. */
export interface Location {
  x: Float64Array;
  y: Float64Array;
  crs: string | null;
}

/** A column with its name: cells, which a table copies, or a column that nothing will change, which it shares. */
type NamedColumn = readonly [name: string, column: ArrayLike<Cell> | Column];

/** The library's own copy of a user's table. Nothing may change it, nor the lists and columns that it gives. */
export class Table {
  readonly names: string[];
  /** A column of numbers gets its cells only when they are asked for. */
  private readonly heldByName: Map<string, HeldColumn>;
  private readonly cellsByName = new Map<string, Cell[]>();
  private readonly columnsByName = new Map<string, Column>();

  constructor(
    columns: readonly NamedColumn[],
    /** The rows' IDs or, if those are their positions, only their number. */
    private idsOrCount: RowId[] | number,
    readonly location?: Location,
  ) {
    this.names = columns.map(([name]) => name);
    this.heldByName = new Map(
      columns.map(([name, column]): [string, HeldColumn] => {
        if (!("length" in column) && !column.levels) return [name, keepHints(column, { values: column.values })];
        // Categories already give valid cells, unless an empty label must become a missing value.
        if (!("length" in column) && column.levels!.every((level) => level && typeof level === "string"))
          return [name, asCells(column)];
        return [name, toCells("length" in column ? column : asCells(column), `Column ${quote(name)}`)];
      }),
    );
    if (this.heldByName.size < columns.length)
      throw new DataError(`The table has more than one column named ${listOf(repeatedIn(this.names))}. Rename them.`);
  }

  get ids(): RowId[] {
    if (typeof this.idsOrCount === "number") this.idsOrCount = range(this.idsOrCount);
    return this.idsOrCount;
  }

  get rowCount(): number {
    return typeof this.idsOrCount === "number" ? this.idsOrCount : this.idsOrCount.length;
  }

  /** Whether the IDs say more than the rows' positions do. */
  get hasOwnIds(): boolean {
    return typeof this.idsOrCount !== "number" && this.idsOrCount.some((id, row) => id !== row);
  }

  get columns(): NamedCells[] {
    return this.names.map((name) => [name, this.cells(name)]);
  }

  /** The table's spelling of a column's name, which may differ in letter case. */
  nameOf(name: string): string {
    const found = this.heldByName.has(name) ? name : matchName(name, this.names);
    if (found === undefined)
      throw new DataError(`No column ${quote(name)} in the table. ${suggestion(name, this.names)}`);
    return found;
  }

  cells(name: string): Cell[] {
    const key = this.nameOf(name);
    const held = this.held(key);
    if (Array.isArray(held)) return held;
    if (!this.cellsByName.has(key)) this.cellsByName.set(key, asCells(held));
    return this.cellsByName.get(key)!;
  }

  /** A column in the form that the table has it. */
  held(name: string): HeldColumn {
    return this.heldByName.get(this.nameOf(name))!;
  }

  /** The same values as `cells`, at no cost. */
  values(name: string): readonly Cell[] | Float64Array {
    const held = this.held(name);
    return Array.isArray(held) ? held : held.values;
  }

  /** A column as numbers or, if it holds text or booleans, as categories. A stray word among numbers is an error. */
  column(name: string): Column {
    const key = this.nameOf(name);
    const held = this.held(key);
    if (!this.columnsByName.has(key))
      this.columnsByName.set(
        key,
        Array.isArray(held) ? toColumn(key, held, this.ids) : { values: held.values.slice() },
      );
    return this.columnsByName.get(key)!;
  }

  /** The unit of a column, if there is such a column and it has one. */
  unitOf(name: string): string | undefined {
    const held = this.heldByName.get(this.heldByName.has(name) ? name : (matchName(name, this.names) ?? name));
    return held && columnHints.get(held)?.unit;
  }

  /** The same table, with these units in place of those that the columns had. */
  withUnits(units: Units | undefined): Table {
    if (!units) return this;
    const table = new Table([...this.heldByName], this.idsOrCount, this.location);
    for (const [name, unit] of unitEntries(units)) {
      if (matchName(name, this.names) === undefined)
        throw new OptionError(
          `There is no column ${quote(name)} for ${bareOption("units")}. ${suggestion(name, this.names)}`,
        );
      markUnit(table.held(name), unit);
    }
    return table;
  }

  /** Any column as categories. */
  categories(name: string): Required<Column> {
    const held = this.held(name);
    return Array.isArray(held) ? orderedCategories(held) : categoriesOf(held.values);
  }

  /** The table as a formula's source of columns. Under `factor()`, no word is a stray. */
  readonly source = (name: string, asLabels = false): Column =>
    keepHints(this.held(name), asLabels ? this.categories(name) : this.column(name));

  /** The rows at these positions. */
  take(rows: ArrayLike<number>): Table {
    const taken = <T>(list: readonly T[]): T[] =>
      keepLevelOrder(
        list,
        Array.from(rows, (row) => list[row]),
      );
    const { location } = this;
    return new Table(
      this.names.map((name) => [name, taken(this.cells(name))]),
      taken(this.ids),
      location && { x: pick(location.x, rows), y: pick(location.y, rows), crs: location.crs },
    );
  }
}

/** Any form of table as a `Table`. `caller` is the public function's name. */
export function toTable(input: unknown, caller: string): Table {
  if (input instanceof Table) return input;
  if (isFrame(input) || isSeries(input)) return heldTable(input, caller) ?? new Table(...frameColumns(input, caller));
  if (isRecord(input) && isFrame(input.data) && "shapes" in input) return toTable(input.data, caller);
  if (hasPointsShape(input)) {
    const [columns, ids] = frameColumns(input.data, caller);
    if (ids.length !== input.x.length)
      throw new DataError(
        `${caller}: the ${counted(input.x.length, "point")} have ${counted(ids.length, "row")} of data.`,
      );
    return new Table(columns, ids, { x: Float64Array.from(input.x), y: Float64Array.from(input.y), crs: input.crs });
  }
  if (Array.isArray(input)) return new Table(recordColumns(input, `${caller}: the table`), range(input.length));
  if (!isRecord(input)) {
    const hint = typeof input === "string" ? " Read a file with await readTable(path)." : "";
    throw new OptionError(
      `${caller} needs a table (a DataFrame, Points, an array of records or an object of columns), not ${quote(input)}.${hint}`,
    );
  }
  const columns = objectColumns(input, `${caller}: the table`);
  return new Table(columns, range(columns[0]?.[1].length ?? 0));
}

/** Whether a value is an object whose properties can be a row's cells or a table's columns. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** By shape, since the class is built on this file. Where nothing but `Points` will do, use the rule `isPoints`. */
function hasPointsShape(value: unknown): value is Points {
  return isRecord(value) && isFrame(value.data) && Array.isArray(value.x) && "crs" in value;
}

/** The table of a frame that holds columns and has never listed its IDs, which are then the rows' positions. */
function heldTable(frame: Parameters<typeof frameContents>[0], caller: string): Table | undefined {
  const held = heldData.get(frame);
  if (!held || held.ids || Object.getOwnPropertyDescriptor(frame, "$index")?.value) return undefined;
  checkTableSize(`${caller}: the table`, held.rowCount, held.columns.length);
  if (frame.columns.length !== held.columns.length) return undefined;
  return new Table(
    frame.columns.map((name, at) => [String(name), held.columns[at]]),
    held.rowCount,
  );
}

function frameColumns(frame: Parameters<typeof frameContents>[0], caller: string): [NamedColumn[], RowId[]] {
  const { names, ids, cells } = frameContents(frame);
  checkTableSize(`${caller}: the table`, ids.length, names.length);
  const held = heldData.get(frame)?.columns;
  return [names.map((name, column) => [name, held?.[column] ?? (cells(column) as Cell[])]), ids.slice()];
}

/** The columns of an array of records, in order of first appearance. `what` begins an error's message. */
export function recordColumns(records: readonly unknown[], what: string): NamedCells[] {
  checkTableSize(what, records.length, 1);
  const columns = new Map<string, Cell[]>();
  for (const [row, record] of records.entries()) {
    if (!isRecord(record))
      throw new DataError(
        `${what} has ${quote(record)} as row ${row}. Each row must be a record, such as { dem: 491 }.`,
      );
    for (const name of Object.keys(record)) {
      if (!columns.has(name)) {
        checkTableSize(what, records.length, columns.size + 1);
        columns.set(name, new Array<Cell>(records.length).fill(null));
      }
      columns.get(name)![row] = record[name] as Cell;
    }
  }
  return [...columns];
}

/** The columns of an object of lists. `what` begins an error's message. */
export function objectColumns(object: Record<string, unknown>, what: string): NamedCells[] {
  const columns = Object.entries(object).map(([name, list]): NamedCells => {
    const values = valuesOfList(list);
    if (!values)
      throw new DataError(`${what} has ${quote(list)} as column ${quote(name)}, which must be a list of values.`);
    return [name, values as ArrayLike<Cell>];
  });
  const rowCount = columns[0]?.[1].length ?? 0;
  const uneven = columns.find(([, cells]) => cells.length !== rowCount);
  if (uneven)
    throw new DataError(
      `${what} has ${counted(rowCount, "value")} in column ${quote(columns[0][0])} but ${uneven[1].length} in ` +
        `${quote(uneven[0])}. Columns must be of one length.`,
    );
  checkTableSize(what, rowCount, columns.length);
  return columns;
}
