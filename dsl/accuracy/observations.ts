import { categorical, range, type Label, type RowId } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { asList } from "../common/options";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { toColumn } from "../table/column";
import type { Series } from "../table/danfo";
import { isFrame, isSeries } from "../table/describe-frame";
import { cellsOfList } from "../table/frame";
import { toTable, type Table, type TableInput } from "../table/table";
import type { Assessed } from "./pairs";

// Turns the observed and predicted values that a user brings into variables to assess.

/** One value for each row. */
export type Values = Series | ArrayLike<Label | null>;

/** Which variables are classes though written as numbers: all of them, or those named. */
export type Factors = boolean | string | readonly string[];

export function isValues(input: unknown): input is Values {
  if (Array.isArray(input)) return input.every((cell) => cell === null || typeof cell !== "object");
  return isSeries(input) || ArrayBuffer.isView(input);
}

/** Tells whether the user declared a variable to be classes. */
export function factorTest(caller: string, factors: Factors, names: readonly string[]): (name: string) => boolean {
  if (typeof factors === "boolean") return () => factors;
  const chosen = asList(factors).map((name) => {
    const match = matchName(name, names);
    if (match !== undefined) return match;
    throw new OptionError(
      `${caller}: factors names ${quote(name)}, which is not a variable. ${suggestion(name, names)}`,
    );
  });
  return (name) => chosen.includes(name);
}

/** Cells read as a table's column is: numbers, unless they are labels or the user says that they stand for classes. */
export function assessedOf(
  name: string,
  ids: readonly RowId[],
  sides: readonly (readonly (Label | null)[])[],
  isFactor: boolean,
): Assessed {
  const [observed, predicted] = sides.map((cells) => (isFactor ? categorical(cells) : toColumn(name, cells, ids)));
  const [labels, numbers] = observed.levels ? [observed, predicted] : [predicted, observed];
  const fraction = numbers.values.find((value) => Number.isFinite(value) && !Number.isInteger(value));
  if (labels.levels?.length && fraction !== undefined)
    throw new DataError(
      `${quote(name)} has labels, such as ${quote(labels.levels[0])}, on one side and numbers, such as ${fraction}, ` +
        "on the other. Make both of them numbers, or both of them classes.",
    );
  return { name, observed, predicted };
}

/** Pairs two lists, or the columns that two tables share. `rows` are the paired rows of an observed `table`, at `positions` among its `count`. */
export function pairUp(
  caller: string,
  observed: Values | TableInput,
  predicted: Values | TableInput,
  factors: Factors = false,
): { variables: Assessed[]; rows?: Table; table?: Table; positions: number[]; count: number } {
  const [seen, told] = [sideOf(caller, observed, "observed"), sideOf(caller, predicted, "predicted")];
  const rows = matchRows(caller, seen, told);
  const sole = !seen.table || !told.table;
  const pairs = told.names.flatMap((name): [string, string][] => {
    const match =
      sole && seen.names.length === 1 && told.names.length === 1 ? seen.names[0] : matchName(name, seen.names);
    return match === undefined ? [] : [[match, name]];
  });
  if (!pairs.length)
    throw new DataError(
      `${caller}: the observed (${listOf(seen.names)}) and the predicted (${listOf(told.names)}) have no column in ` +
        "common. Give their columns the same names, or pass one column of each.",
    );
  const names = pairs.map(([name]) => name);
  const isFactor = factorTest(caller, factors, names);
  const ids = rows.map((row) => seen.ids?.[row] ?? row);
  const variables = pairs.map(([name, other]) => {
    const cells = seen.cells(name);
    const paired = rows.map((row) => cells[row]);
    return assessedOf(name, ids, [paired, told.cells(other)], isFactor(name));
  });
  return { variables, rows: seen.table?.take(rows), table: seen.table, positions: rows, count: seen.count };
}

interface Side {
  names: readonly string[];
  count: number;
  /** Only where the user gave rows an identity. */
  ids?: readonly RowId[];
  cells(name: string): readonly (Label | null)[];
  table?: Table;
}

function sideOf(caller: string, input: Values | TableInput, role: string): Side {
  if (!isValues(input)) {
    const table = toTable(input, caller);
    const ids = isFrame(input) || table.location ? table.ids : undefined;
    return { names: table.names, count: table.rowCount, ids, cells: (name) => table.cells(name), table };
  }
  const cells = cellsOfList(input, caller);
  const series = isSeries(input) ? (input as Series) : undefined;
  // Danfo calls a Series that has no name "0".
  const name = series && series.columns[0] !== "0" ? series.columns[0] : role;
  return { names: [name], count: cells.length, ids: series?.index, cells: () => cells };
}

/** For each predicted row, its observed row: by ID where both have IDs, and otherwise by position. */
function matchRows(caller: string, seen: Side, told: Side): number[] {
  if (seen.ids && told.ids) {
    const positions = new Map(seen.ids.map((id, row) => [String(id), row]));
    const stranger = told.ids.find((id) => !positions.has(String(id)));
    const unnamed = [seen.ids, told.ids].map((ids) => ids.every((id, row) => id === row));
    // Predictions numbered from 0 that are fewer than the observations may be of any rows.
    if (stranger === undefined && (!unnamed[1] || seen.count === told.count))
      return told.ids.map((id) => positions.get(String(id))!);
    if (!unnamed.includes(true))
      throw new DataError(
        `${caller}: the prediction for row ${quote(stranger)} has no observed row with that ID. ` +
          "Give both the same index, or pass their values to pair them by position.",
      );
  }
  if (seen.count !== told.count)
    throw new DataError(
      `${caller}: there are ${counted(seen.count, "observed value")} but ${counted(told.count, "prediction")}. ` +
        "Give one of each for every row.",
    );
  return range(seen.count);
}
