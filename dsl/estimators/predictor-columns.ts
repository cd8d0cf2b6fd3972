import { allWithin, type Columns, labelText } from "../common/columns";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { type Design, designColumns } from "../formula/design";
import type { ColumnSource } from "../expression/evaluate";

/** Larger values are no measurements, but markers such as -1.8e308, and their squares would overflow. */
export const LARGEST_VALUE = 1e100;

/** Adds to a named count. Keys are JSON lists, so that counts from many windows and threads can be summed. */
export type Count = (key: string, count: number) => void;

export const countKey = (kind: string, name: string, detail = ""): string => JSON.stringify([kind, name, detail]);

/** The counts of one kind: for each name, its details with their counts. */
export function countsOf(counts: ReadonlyMap<string, number>, wanted: string): Map<string, Map<string, number>> {
  const byName = new Map<string, Map<string, number>>();
  for (const [key, count] of [...counts].sort()) {
    const [kind, name, detail] = JSON.parse(key) as string[];
    if (kind === wanted && count) byName.set(name, (byName.get(name) ?? new Map<string, number>()).set(detail, count));
  }
  return byName;
}

/**
 * The predictors of new rows or pixels. An unseen category, or an undefined, infinite or huge value, is missing and
 * counted. `finite` are sources that are known to need no such check.
 */
export function predictorColumns(
  design: Design,
  source: ColumnSource,
  rowCount: number,
  count: Count,
  finite: Columns = [],
): Float64Array[] {
  const { columns, unseen, undefinedCounts } = designColumns(design, source, rowCount);
  for (const each of unseen) count(countKey("unseen", each.variable, labelText(each.label)), each.count);
  undefinedCounts.forEach((rows, i) => rows && count(countKey("undefined", design.variables[i].label), rows));
  return columns.map((column, position) => {
    if (finite.includes(column) || allWithin(column, 0, LARGEST_VALUE)) return column;
    count(
      countKey("infinite", design.columns[position].name),
      column.filter((value) => Math.abs(value) > LARGEST_VALUE).length,
    );
    return column.map((value) => (Math.abs(value) <= LARGEST_VALUE ? value : NaN));
  });
}

/** Warns of what `predictorColumns` counted. */
export function warnOfPredictors(counts: ReadonlyMap<string, number>, noun: "row" | "cell"): void {
  const total = (details: Map<string, number>): string =>
    counted(
      [...details.values()].reduce((a, b) => a + b),
      noun,
    );
  for (const [name, labels] of countsOf(counts, "unseen"))
    warn({
      code: "unseen-categories",
      text: `${quote(name)} has categories that are not in the training data (${listOf(labels.keys())}): no prediction for ${total(labels)}.`,
      about: name,
    });
  for (const [name, details] of countsOf(counts, "undefined"))
    warn({
      code: "undefined-values",
      text: `${quote(name)} is undefined, as is 0/0 or the log of a negative number: no prediction for ${total(details)}.`,
      about: name,
    });
  for (const [name, details] of countsOf(counts, "infinite"))
    warn({
      code: "infinite-values",
      text: `${quote(name)} has infinite values, or ones beyond ±1e100: no prediction for ${total(details)}.`,
      about: name,
    });
}
