// What the corrections to Danfo share.
import { DataFrame, Series } from "#danfo";
import type { RowId } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { quote, suggestion } from "../../common/wording";
import { dtypeOf } from "../cells";
import { frameContents, isSeries } from "../describe-frame";

// Danfo's methods return instances of the classes that the exported ones extend.
export const framePrototype = Object.getPrototypeOf(DataFrame.prototype);
export const seriesPrototype = Object.getPrototypeOf(Series.prototype);

export type Data = DataFrame | Series;

export interface MethodOptions {
  ascending?: boolean;
  inplace?: boolean;
  axis?: number;
}

/** Replaces a method. The new one is given the object, then Danfo's own method for it, then the arguments. */
export function mend<Self, Args extends unknown[]>(
  prototype: Record<string, (...args: unknown[]) => unknown>,
  name: string,
  method: (self: Self, original: (...args: unknown[]) => never, ...args: Args) => unknown,
): void {
  const original = prototype[name];
  prototype[name] = function (this: Self, ...args) {
    return method(this, original.bind(this) as () => never, ...(args as Args));
  };
}

/** New lists of the cells in each row. A Series has one in each. */
export function rowsOf(data: Data): unknown[][] {
  const { names, ids, cell } = frameContents(data);
  return ids.map((_, row) => names.map((__, column) => cell(row, column)));
}

export function newFrame(rows: unknown[][], columns: readonly string[], index?: readonly RowId[]): DataFrame {
  const dtypes = columns.map((_, column) => dtypeOf(rows.map((row) => row[column])));
  return new DataFrame(rows, { columns: [...columns], index: index && [...index], dtypes });
}

/** A frame or Series like this one with other rows or, if `inplace`, nothing, as this one then takes them. */
export function withRows(data: Data, rows: unknown[][], index: readonly RowId[], inplace?: boolean): Data | undefined {
  const { names } = frameContents(data);
  const cells = rows.map(([cell]) => cell);
  const made = isSeries(data)
    ? new Series(cells, { columns: names, index: [...index], dtypes: [dtypeOf(cells)] })
    : newFrame(rows, names, index);
  // With no rows, there are no values to tell the types from.
  if (!rows.length) made.$setDtypes([...data.dtypes]);
  if (!inplace) return made;
  data.$setValues(made.values, false, false);
  data.$setIndex(made.index);
  data.$setDtypes(made.dtypes);
  return undefined;
}

/** Danfo's sorts, comparisons and running totals give a Series no name, and `concat` goes by names. */
export function unnamed(result: Data | undefined): Data | undefined {
  if (isSeries(result)) result.$setColumnNames(["0"]);
  return result;
}

/** The rows at these positions, with their IDs. */
export function take(data: Data, positions: readonly number[], inplace?: boolean): Data | undefined {
  const { names, ids, cell } = frameContents(data);
  const rows = positions.map((row) => names.map((_, column) => cell(row, column)));
  const [index, dtypes] = [positions.map((row) => ids[row]), [...data.dtypes]];
  const result = withRows(data, rows, index, inplace);
  (result ?? data).$setDtypes(dtypes);
  return result;
}

/** A column's position. `what` begins the error for a name that is not there. */
export function positionOf(frame: DataFrame, name: string, what: string): number {
  const { names } = frameContents(frame);
  if (names.includes(String(name))) return names.indexOf(String(name));
  throw new OptionError(`${what} has no column ${quote(name)}. ${suggestion(String(name), names)}`);
}
