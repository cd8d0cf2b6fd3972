import type { RowId } from "../common/columns";
import type { Remedy } from "../common/message";
import { listOf } from "../common/wording";
import type { Table } from "../table/table";

/** What a check looks for. */
export type FindingKind =
  | "fillValue"
  | "labelCase"
  | "summaryRows"
  | "repeatedPlots"
  | "idAsNumber"
  | "formulaSlip"
  | "outliers"
  | "revisits"
  | "clustering";

/** One thing that `checkPlots` found. */
export interface Finding {
  /** The check that found it. */
  readonly kind: FindingKind;
  /** `"serious"` makes a map or its accuracy wrong, and `fit` warns of it. A `"note"` is worth a look. */
  readonly seriousness: "serious" | "note";
  /** The column at fault or, for repeated plots, the one to give as `groups`. `null` if there is none. */
  readonly column: string | null;
  /** The IDs of the rows concerned. Empty when it concerns a whole column or table. */
  readonly rows: readonly RowId[];
  /** What is wrong, where, and what to do. */
  readonly message: string;
}

/** A finding whose rows are positions in the table, as IDs may repeat. */
export interface Fault extends Omit<Finding, "rows"> {
  readonly rows: readonly number[];
  readonly remedy?: Remedy;
}

/** Rows as a message names them: `rows 3, 9 (counting from 0)`, or `the row with ID 1004`. */
export function rowsText(table: Table, rows: readonly number[]): string {
  const [s, ids] = [rows.length > 1 ? "s" : "", listOf(rows.map((row) => table.ids[row]))];
  return table.hasOwnIds ? `the row${s} with ID${s} ${ids}` : `row${s} ${ids} (counting from 0)`;
}
