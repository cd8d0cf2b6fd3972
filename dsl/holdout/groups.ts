import { categorical, type Columns, extremes, range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { counted } from "../common/wording";
import { rowName } from "../table/column";
import type { Series } from "../table/danfo";
import { cellsOfList } from "../table/frame";
import { refuseOtherOrder } from "../table/row-order";
import type { Table } from "../table/table";

/** A column's name, or a label for each row. */
export type GroupLabels = string | Series | ArrayLike<string | number | boolean>;

/** A code for each row's group. A list of labels may also cover the `dropped` rows that the table has lost. */
export function groupCodes(groups: GroupLabels, table: Table, dropped: readonly { row: number }[] = []): Float64Array {
  refuseOtherOrder("groups", groups, table);
  let labels = typeof groups === "string" ? table.cells(groups) : cellsOfList(groups, "groups");
  if (dropped.length && labels.length === table.rowCount + dropped.length) {
    const gone = new Set(dropped.map(({ row }) => row));
    labels = labels.filter((_, row) => !gone.has(row));
  }
  if (labels.length !== table.rowCount)
    throw new OptionError(
      `groups has ${counted(labels.length, "label")} for ${counted(table.rowCount, "row")}. Give one for each.`,
    );
  const codes = categorical(labels).values;
  const row = codes.findIndex(Number.isNaN);
  if (row < 0) return codes;
  throw new DataError(`Training ${rowName(table.ids, row)} lacks its group. Fill it in, or remove the row.`);
}

/** A code for each row's square (or, on the globe, cube), counted from the least coordinates. */
export function blockCodes(coordinates: Columns, size: number): Float64Array {
  const origin = coordinates.map((axis) => extremes(axis)[0]);
  const blockOf = (row: number): string =>
    coordinates.map((axis, i) => Math.floor((axis[row] - origin[i]) / size)).join();
  return categorical(range(coordinates[0].length).map(blockOf)).values;
}

/**
 * The groups, with any that share a plot made one. `firstVisits` has each row's first row at its coordinates. Gives
 * `undefined` if most rows then fall into one group, as when the groups are the years in which every plot was visited.
 */
export function joinedByPlot(groups: Float64Array, firstVisits: Float64Array): Float64Array | undefined {
  if (groups.every((group, row) => group === groups[firstVisits[row]])) return groups;
  const parents = range(groups.length);
  const rootOf = (code: number): number => {
    while (parents[code] !== code) code = parents[code] = parents[parents[code]];
    return code;
  };
  groups.forEach((group, row) => (parents[rootOf(group)] = rootOf(groups[firstVisits[row]])));
  const joined = groups.map(rootOf);
  return [...rowsByKey(joined).values()].some(({ length }) => length > groups.length / 2) ? undefined : joined;
}
