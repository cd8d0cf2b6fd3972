// The options that split a report's figures, by a column or by range.
import { compareLabels, isMissing, type Label } from "../common/columns";
import { DataError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { option } from "../common/message";
import { is, type Rules } from "../common/options";
import { matchName, quote, suggestion } from "../common/wording";
import type { Table } from "../table/table";
import { type Bins, isBins } from "./bins";
import { type Pairs, somePairs } from "./pairs";

/** How a report's figures are split. */
export interface BreakdownOptions {
  /**
   * A column of the plots, such as `"forestType"`, or `"fold"`: the table gets a row for each of its values. Default
   * `"variable"`: all plots pooled.
   */
  by?: string;
  /**
   * Also shows and draws the error by range of the observed value: a number of ranges of equal width, their edges, as
   * in `[0, 10, 20, 30]`, or `true` for round ranges. Default false.
   */
  bins?: Bins;
}

export const breakdownRules: Rules<BreakdownOptions> = { by: is.text, bins: isBins };

/** The column that `by` names, as the table spells it. */
export function groupColumn(by: string, table: Table | undefined): string {
  const name = table && matchName(by, table.names);
  if (name !== undefined) return name;
  throw new DataError({
    code: "no-column",
    verb: "accuracy",
    text: `the plots have no column ${quote(by)} for ${option("by")}.`,
    advice: table ? suggestion(by, table.names) : "Give the observations as a table that has it.",
  });
}

export interface Group {
  group: Label;
  pairs: Pairs;
}

/** The pairs of each group, in order. `labels` has one for each input row; those that have none come last. */
export function groupsOf(pairs: Pairs, labels: ArrayLike<Label | null | undefined>): Group[] {
  const keys = pairs.rows.map((row) => (isMissing(labels[row]) ? null : labels[row]!));
  return [...rowsByKey(keys)]
    .sort(([a], [b]) => (a === null ? 1 : b === null ? -1 : compareLabels(a, b)))
    .map(([group, chosen]) => ({ pairs: somePairs(pairs, chosen), group: group ?? "(missing)" }));
}
