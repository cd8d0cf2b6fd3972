import { labelText, type Column } from "../common/columns";
import { DataError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { counted } from "../common/wording";
import { asCategories } from "../expression/labels";
import { sum } from "../numeric/statistics";
import { unusedName } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { shownWhole } from "../table/describe-frame";
import { toFrame } from "../table/frame";
import { checkTableSize } from "../table/limits";
import type { TableInput } from "../table/table";
import { naming, Scope } from "../table/verbs/scope";
import { dataIn } from "../table/verbs/verbs";
import { columnOf, isColumnInput, type ColumnInput } from "./variables";

export interface CrosstabOptions {
  /** A column or expression to sum, in place of counting rows. Its missing values are left out. Default: none. */
  wt?: string;
  /** Add a row and a column of totals, named `Sum`. Default false. */
  margins?: boolean;
}

function tableOf(
  down: Column,
  across: Column,
  weights: Float64Array | undefined,
  { margins }: CrosstabOptions,
): DataFrame {
  const [rows, columns] = [down, across].map(asCategories);
  checkTableSize("crosstab: the result", rows.levels.length, columns.levels.length);
  const counts = columns.levels.map(() => new Float64Array(rows.levels.length));
  rows.values.forEach((row, at) => {
    if (row >= 0 && columns.values[at] >= 0) counts[columns.values[at]][row] += weights ? weights[at] || 0 : 1;
  });
  const names = columns.levels.map(labelText);
  const index = rows.levels.map((level) => (typeof level === "boolean" ? labelText(level) : level));
  if (margins) {
    counts.push(Float64Array.from(index, (_, row) => sum(counts.map((column) => column[row]))));
    names.push(unusedName("Sum", new Set(names)));
    index.push(unusedName("Sum", new Set(index.map(String))));
  }
  const frame = toFrame(
    counts.map((column, at) => [names[at], margins ? Float64Array.from([...column, sum(column)]) : column]),
    index,
  );
  shownWhole.add(frame);
  return frame;
}

/**
 * Counts the rows with each pair of values, as R's `table` does: a row for each value of the first column, and a column
 * for each value of the second. Either may be an expression. Rows where one is missing are left out.
 * @example crosstab(plots, "forestType", "height > 20", { margins: true })
 */
export function crosstab(table: TableInput, rows: string, columns: string, options?: CrosstabOptions): DataFrame;
/** Counts each pair of values in two columns. */
export function crosstab(rows: ColumnInput, columns: ColumnInput, options?: Omit<CrosstabOptions, "wt">): DataFrame;
export function crosstab(first: unknown, second: unknown, third?: unknown, options: CrosstabOptions = {}): DataFrame {
  if (isColumnInput(first)) {
    const pairOptions: Omit<CrosstabOptions, "wt"> = third ?? {};
    checkOptions("crosstab", pairOptions, { margins: is.boolean });
    const [down, across] = [first, second].map((list) => columnOf(list, "crosstab"));
    if (down.values.length !== across.values.length)
      throw new DataError(
        `crosstab: the first column has ${counted(down.values.length, "value")}, but the second has ${across.values.length}.`,
      );
    return tableOf(down, across, undefined, pairOptions);
  }
  const scope = new Scope("crosstab", { ...dataIn(first, "crosstab"), groups: [] });
  const isName = { ...is.text, wanted: `a column's name, as in crosstab(table, "species", "size")` };
  checkValue("crosstab", "the rows", second, isName);
  checkValue("crosstab", "the columns", third, isName);
  checkOptions("crosstab", options, { wt: is.text, margins: is.boolean });
  return naming("crosstab", () => {
    const [down, across, weights] = [
      second,
      third,
      options.wt && `+(${scope.names.includes(options.wt) ? `\`${options.wt}\`` : options.wt})`,
    ].map((text) => {
      if (!text) return undefined;
      const [item, other] = scope.items(text, `"species"`);
      checkValue(
        "crosstab",
        "each argument",
        text,
        is.rule("one column", () => !other),
      );
      return scope.compute(item);
    });
    return tableOf(down!, across!, weights?.values, options);
  });
}
