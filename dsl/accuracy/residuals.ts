import { cellsOf, type Label, pick } from "../common/columns";
import { DataError } from "../common/errors";
import type { NamedCells } from "../table/cells";
import { findCoordinates } from "../table/coordinates";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { Points } from "../table/points";
import type { Table } from "../table/table";
import type { Pairs } from "./pairs";

/** A variable's pairs, the table whose rows they follow, and any column that groups them. */
export interface PairedRows {
  pairs: Pairs;
  table?: Table;
  groups?: readonly [name: string, labels: ArrayLike<Label | null>];
}

function residualColumns({ pairs, table, groups }: PairedRows): NamedCells[] {
  const { name, observed, predicted, levels, rows, census } = pairs;
  if (census)
    throw new DataError(
      "A report on two rasters keeps no residuals. Map them with stack([truth, map]).calc((observed, predicted) => observed - predicted).",
    );
  // A table of predictions has its plots' IDs in a column.
  const ids = table && !table.hasOwnIds && table.names.includes("id") ? table.cells("id") : table?.ids;
  const columns: NamedCells[] = [
    ["id", rows.map((row) => ids?.[row] ?? row)],
    ["variable", rows.map(() => name)],
    ["observed", cellsOf({ values: observed, levels })],
    ["predicted", cellsOf({ values: predicted, levels })],
    levels
      ? ["correct", rows.map((_, pair) => observed[pair] === predicted[pair])]
      : ["residual", rows.map((_, pair) => observed[pair] - predicted[pair])],
  ];
  if (!groups || columns.some(([taken]) => taken === groups[0])) return columns;
  return [...columns, [groups[0], rows.map((row) => groups[1][row])]];
}

/** One variable after another. They are all numbers, or all classes. */
export function residualFrame(variables: readonly PairedRows[]): DataFrame {
  const parts = variables.map(residualColumns);
  return toFrame(parts[0].map(([name], at): NamedCells => [name, parts.flatMap((part) => Array.from(part[at][1]))]));
}

export function residualPointsOf(variable: PairedRows, responses?: readonly { columns: readonly string[] }[]): Points {
  const [frame, { pairs, table }] = [residualFrame([variable]), variable];
  const location = table && findCoordinates(table, { responses });
  if (!location)
    throw new DataError(
      "residualPoints: the plots have no coordinates. Give them as Points, or with columns such as x and y. For a table, use residuals.",
    );
  return new Points(frame, pick(location.x, pairs.rows), pick(location.y, pairs.rows), location.crs);
}
