// What would make a tree list's sums wrong with no error.
import { warnOfEach } from "../checks/faults";
import { fillValues, mayHoldFills } from "../checks/fill-values";
import { numbersIn } from "../checks/numbers";
import { Subject } from "../checks/subject";
import { range } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { option } from "../common/message";
import { warn } from "../common/warn";
import { counted, listOf } from "../common/wording";
import { sortedRows } from "../expression/groups";
import type { Cell } from "../table/cells";
import { Table } from "../table/table";
import { columnsIn } from "./expressions";

/** With fewer different trees than these, all of them may repeat by chance. */
const LEAST_TREES = 5;
/** Where trees repeat on more than this share of the other plots, the measurements are too coarse to judge one plot. */
const MOST_CHANCE_REPEATS = 0.05;
/** How many of a plot's trees must be found to repeat before all are compared. */
const PROBES = 8;

/** Warns of fill values in the columns that are summed, among the rows that are. */
export function warnOfTreeFills(trees: Table, expressions: readonly string[], rows: Int32Array): void {
  const columns = [...new Set(expressions.flatMap((text) => columnsIn(trees, text)))].filter((name) => {
    const numbers = numbersIn(trees, name);
    return numbers && mayHoldFills(numbers);
  });
  if (!columns.length) return;
  const keptOf = (cells: Cell[]): Cell[] => {
    if (rows.length === cells.length) return cells;
    const kept = new Array<Cell>(cells.length).fill(null);
    for (const row of rows) kept[row] = cells[row];
    return kept;
  };
  const summed = new Table(
    columns.map((name) => [name, keptOf(trees.cells(name))]),
    trees.ids,
  );
  // An expression such as ifelse(ht == 999, 0, ht) has dealt with that value.
  const compared = new Set(expressions.flatMap((text) => text.match(/(?<=[=!]= *)-?[\d.]+/g) ?? []).map(Number));
  const faults = fillValues(new Subject(summed, []), true);
  warnOfEach(
    faults.filter(({ column, rows }) => rows.some((row) => !compared.has(summed.cells(column!)[row] as number))),
  );
}

/** Warns of plots on which every row is repeated, as when a list, or a part of one, was pasted twice. */
export function warnOfRepeatedTrees(trees: Table, plotOf: Int32Array, keys: ArrayLike<Cell>): void {
  const columns = trees.names.map((name) => trees.values(name));
  // Group 0 has the trees with no plot.
  const groups = { of: new Int32Array(plotOf.length), count: 1 };
  for (let row = 0; row < plotOf.length; row++)
    groups.count = Math.max(groups.count, 1 + (groups.of[row] = plotOf[row] + 1));
  const { rowsOf } = sortedRows(groups);
  const plots = range(groups.count - 1)
    .map((plot) => rowsOf(plot + 1))
    .filter(({ length }) => length);
  // Measurements, which tell trees apart soonest, tend to come after the IDs.
  const repeats = (row: number, rows: Int32Array): boolean => {
    for (let at = 0; at < rows.length; at++) {
      let column = columns.length - 1;
      while (column >= 0 && Object.is(columns[column][row], columns[column][rows[at]])) column--;
      if (column < 0 && rows[at] !== row) return true;
    }
    return false;
  };

  const suspects = plots.filter((rows) => repeats(rows[0], rows));
  const doubled = suspects.flatMap((rows) => {
    if (!rows.slice(-PROBES).every((row) => repeats(row, rows))) return [];
    const copies = [...rowsByKey(Array.from(rows, (row) => columns.map((cells) => cells[row]).join("\0"))).values()];
    const times = copies.reduce((least, { length }) => Math.min(least, length), Infinity);
    const isMultiple = [2, times].some((each) => each > 1 && copies.every(({ length }) => length % each === 0));
    return isMultiple ? [{ row: rows[0], distinct: copies.length }] : [];
  });
  const distinct = doubled.reduce((sum, plot) => sum + plot.distinct, 0);
  const isBeyondChance =
    doubled.length === plots.length
      ? distinct >= LEAST_TREES && distinct > plots.length
      : suspects.length - doubled.length <= MOST_CHANCE_REPEATS * (plots.length - doubled.length) &&
        doubled.some((plot) => plot.distinct >= LEAST_TREES);
  if (!isBeyondChance) return;
  const names = doubled.map(({ row }) => keys[row]);
  warn({
    code: "repeated-trees",
    verb: "tally",
    severity: "serious",
    text:
      `every tree is listed twice or more on ${counted(doubled.length, "plot")} (${listOf(names, 3)}), as if rows had been ` +
      "pasted twice, and each copy was summed.",
    advice: `Remove the duplicate rows, or give ${option({ check: false })} if they are different trees.`,
  });
}
