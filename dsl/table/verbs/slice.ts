import { range } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { sortedRows } from "../../expression/groups";
import type { FrameData } from "../held-columns";
import { Scope, takeRows, type Result } from "./scope";

/** How many rows `sliceMax` and `sliceMin` keep. */
export interface SliceOptions {
  /** The number of rows, in each group. Default 1. */
  n?: number;
  /** The columns that make the groups. Default: none. */
  by?: string | readonly string[];
  /** Whether to keep rows that tie with the last one. Default `true`. */
  withTies?: boolean;
}

const rules: Rules<SliceOptions> = { n: is.integer(0), by: is.oneOrList(is.text), withTies: is.boolean };

function ofEachGroup(data: FrameData, scope: Scope, choose: (rows: Int32Array) => Int32Array): Result {
  const { rowsOf } = sortedRows(scope.groups);
  return takeRows(data, Int32Array.from(range(scope.groups.count).flatMap((group) => [...choose(rowsOf(group))])));
}

/** The first or last rows of the whole table. */
export function endRows(data: FrameData, verb: "head" | "tail", count: number): Result {
  checkValue(verb, "the number of rows", count, is.integer(0));
  const rows = new Int32Array(Math.min(count, data.rowCount));
  return takeRows(
    data,
    rows.map((_, at) => (verb === "head" ? at : data.rowCount - rows.length + at)),
  );
}

export function slice(data: FrameData, start: number, end?: number): Result {
  if (!Number.isInteger(start) || (end !== undefined && !Number.isInteger(end)))
    throw new OptionError("slice takes positions as an array's slice does: slice(0, 10) gives the first ten rows.");
  return ofEachGroup(data, new Scope("slice", data), (rows) => rows.subarray(start, end));
}

export function sliceExtreme(
  data: FrameData,
  verb: "sliceMax" | "sliceMin",
  order: string,
  options: SliceOptions,
): Result {
  checkOptions(verb, options, rules);
  checkValue(verb, "the column", order, is.text);
  const { n = 1, by, withTies = true } = options;
  const scope = new Scope(verb, data).groupBy(by);
  const { values } = scope.compute(scope.items(order, `"height"`)[0]);
  const sign = verb === "sliceMax" ? -1 : 1;
  return ofEachGroup(data, scope, (rows) => {
    const sorted = rows
      .filter((row) => !Number.isNaN(values[row]))
      .sort((a, b) => sign * (values[a] - values[b]) || a - b);
    let end = n;
    while (withTies && end && end < sorted.length && values[sorted[end]] === values[sorted[n - 1]]) end++;
    return sorted.subarray(0, end);
  });
}
