import { pick, range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { checkOptions, is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf } from "../common/wording";
import { workRules, type WorkOptions } from "../common/work";
import { dot, mean } from "../numeric/statistics";
import { Raster } from "../raster/raster";
import type { DataFrame } from "../table/danfo";
import { isSeries, shownWhole } from "../table/describe-frame";
import { toFrame } from "../table/frame";
import type { TableInput } from "../table/table";
import { rowsWhere } from "../table/verbs/scope";
import {
  cellsOfRaster,
  isColumnInput,
  numbersOf,
  numericOnly,
  variablesOf,
  varies,
  type ColumnInput,
  type Variable,
} from "./variables";

export interface CorOptions extends WorkOptions {
  /** `"spearman"` correlates the ranks. Default `"pearson"`. */
  method?: "pearson" | "spearman";
  /**
   * The rows to use where values are missing: those that have both values of each pair, those that have every value,
   * or all, which makes the correlation missing. Default: `"everything"` as in R, but `"pairwise"` for a raster.
   */
  use?: "pairwise" | "complete" | "everything" | "pairwise.complete.obs" | "complete.obs";
}

const rules: Rules<CorOptions> = {
  method: is.oneOf(["pearson", "spearman"]),
  use: is.oneOf(["pairwise", "complete", "everything", "pairwise.complete.obs", "complete.obs"]),
  ...workRules,
};

/** Tied values share the mean of their ranks. */
function ranksOf(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  const countWhile = (isBefore: (value: number) => boolean): number => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (isBefore(sorted[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return values.map((value) => (countWhile((each) => each < value) + countWhile((each) => each <= value) + 1) / 2);
}

/** Centred and of length 1, so that the product of two is their correlation. */
function unitVector(values: Float64Array, method: CorOptions["method"]): Float64Array {
  const scores = method === "spearman" ? ranksOf(values) : values;
  const center = mean(scores);
  const centered = scores.map((value) => value - center);
  const length = Math.sqrt(dot(centered, centered));
  return centered.map((value) => value / length);
}

function completeRows(columns: Float64Array[]): Float64Array[] {
  const isComplete = new Float64Array(columns[0].length).fill(1);
  for (const values of columns)
    for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) isComplete[row] = 0;
  const rows = rowsWhere(isComplete);
  return columns.map((values) => pick(values, rows));
}

function correlations(variables: Variable[], { method, use }: CorOptions): Float64Array[] {
  const given = variables.map(({ values }) => values);
  const columns = use?.startsWith("complete") ? completeRows(given) : given;
  const hasGaps = columns.map((values) => values.includes(NaN));
  const isPairwise = use?.startsWith("pairwise");
  const namesWhere = (test: (at: number) => boolean): string =>
    listOf(variables.filter((_, at) => test(at)).map(({ name }) => name));
  if (columns[0].length < 2) throw new DataError("cor needs at least two rows that have values.");
  if (!use && hasGaps.includes(true))
    warn(
      `cor: values are missing in ${namesWhere((at) => hasGaps[at])}, so those correlations are too. Give ${option({ use: "pairwise" })}.`,
    );
  const constant = namesWhere((at) => !varies(columns[at]));
  if (constant) warn(`cor: the values of ${constant} do not vary, so those correlations are missing.`);

  const units = columns.map((values, at) => (hasGaps[at] ? undefined : unitVector(values, method)));
  const matrix = columns.map(() => new Float64Array(columns.length));
  for (const a of range(columns.length))
    for (const b of range(a + 1)) {
      let [x, y] = [units[a], units[b]];
      if (isPairwise && !(x && y))
        [x, y] = completeRows([columns[a], columns[b]]).map((values) => unitVector(values, method));
      const r = x?.length && y ? Math.max(-1, Math.min(1, dot(x, y))) : NaN;
      matrix[a][b] = matrix[b][a] = a === b && !(isPairwise && Number.isNaN(r)) ? 1 : r;
    }
  return matrix;
}

function tableOf(variables: Variable[], options: CorOptions): DataFrame {
  const numeric = numericOnly(variables, "cor");
  const names = numeric.map(({ name }) => name);
  const frame = toFrame(
    correlations(numeric, options).map((values, at) => [names[at], values]),
    names,
  );
  shownWhole.add(frame);
  return frame;
}

/**
 * The correlation of two columns, or a square table of those between all the columns or bands that hold numbers, which
 * `plot` draws. A raster needs `await`.
 * @example cor(plots, { method: "spearman", use: "pairwise" })
 */
export function cor(x: ColumnInput, y: ColumnInput, options?: CorOptions): number;
/** The correlations between a table's columns of numbers. */
export function cor(table: TableInput, options?: CorOptions): DataFrame;
/** The correlations between a raster's bands of numbers. */
export function cor(raster: Raster, options?: CorOptions): Promise<DataFrame>;
export function cor(x: unknown, y: unknown = {}, pairOptions: CorOptions = {}): unknown {
  const isPair = isColumnInput(x);
  if (isPair ? !isColumnInput(y) : typeof y === "string" || isColumnInput(y) || y instanceof Raster)
    throw new OptionError(
      'cor takes two columns, as in cor(table.a, table.b), or one table or raster, as in cor(table.select("a", "b")) or cor(stack([a, b])).',
    );
  const options = isPair ? pairOptions : (y as CorOptions);
  checkOptions("cor", options, rules);
  if (x instanceof Raster) {
    const { method, use = "pairwise", ...work } = options;
    return cellsOfRaster(x, "the correlations", work).then((bands) => tableOf(bands, { method, use }));
  }
  if (!isPair) return tableOf(variablesOf(x, "cor"), options);
  const pair = [x, y].map((list, at) => ({
    name: isSeries(list) ? String(list.columns[0]) : "xy"[at],
    values: numbersOf(list, "cor"),
  }));
  if (pair[0].values.length !== pair[1].values.length)
    throw new DataError(
      `cor: the first column has ${counted(pair[0].values.length, "value")}, but the second has ${pair[1].values.length}.`,
    );
  return correlations(pair, options)[0][1];
}
