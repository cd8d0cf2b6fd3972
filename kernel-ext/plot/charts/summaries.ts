// One value for each x, with its error bar: given in the table, or computed from the rows that share that x.
import { pick } from "../../../dsl/common/columns";
import { DataError, OptionError } from "../../../dsl/common/errors";
import { rowsByKey } from "../../../dsl/common/group-by";
import { option } from "../../../dsl/common/message";
import { is, type Rules } from "../../../dsl/common/options";
import { namesWithUnits } from "../../../dsl/common/units";
import { counted, matchName, quote } from "../../../dsl/common/wording";
import { tQuantile } from "../../../dsl/numeric/distributions";
import { mean, median, standardDeviation, sum } from "../../../dsl/numeric/statistics";
import type { Raster } from "../../../dsl/raster/raster";
import type { Table } from "../../../dsl/table/table";
import { whiskers } from "../marks";
import { escapeText } from "../text";
import { isLog, type ChartOptions } from "./chart";
import type { NamedColumn } from "./colored-dots";
import { checkNumbers, type Series } from "./series";
import { findNames, namesOf, type Variables } from "./variables";

/** Options of a chart that has error bars. */
export interface ErrorBarOptions {
  /**
   * A column to add to and subtract from y, for error bars. For the means of `plot.bar` and `plot.line`, it may be
   * `"se"`, `"sd"` or `"ci"` (95%) to compute them. Default: none.
   */
  error?: string;
  /** The column of the error bars' lower ends, in place of `error`. */
  lower?: string;
  /** The column of their upper ends. */
  upper?: string;
}

/** Options of a chart that draws one value for each x. */
export interface SummaryOptions extends ErrorBarOptions {
  /** What to draw where several rows have the same x. Default `"mean"`. */
  stat?: "mean" | "median" | "sum" | "count";
}

const STATS = { mean, median, sum, count: (values: Float64Array): number => values.length };

const standardError = (values: Float64Array): number => standardDeviation(values) / Math.sqrt(values.length);

const SPREADS = new Map<string, [meaning: string, of: (values: Float64Array) => number]>([
  ["sd", ["± 1 standard deviation", standardDeviation]],
  ["se", ["± 1 standard error", standardError]],
  ["ci", ["95% confidence intervals", (values) => tQuantile(0.975, values.length - 1) * standardError(values)]],
]);

export const errorBarRules: Rules<ErrorBarOptions> = { error: is.text, lower: is.text, upper: is.text };
export const summaryRules: Rules<SummaryOptions> = { ...errorBarRules, stat: is.oneOf(Object.keys(STATS)) };

/** Where the error bars come from: one column, two, or the spread of y. */
export interface ErrorSource {
  names: string[];
  spread?: (values: Float64Array) => number;
  note?: string;
}

export function errorSourceOf(
  caller: string,
  source: Raster | Table,
  options: SummaryOptions,
  ys: number,
): ErrorSource {
  const { error, lower, upper, stat = "mean" } = options;
  if (Boolean(lower) !== Boolean(upper) || (error && lower))
    throw new OptionError(`${caller}: for error bars, give either ${option("error")} or ${option("lower", "upper")}.`);
  const computed = error && matchName(error, namesOf(source)) === undefined && SPREADS.get(error);
  if (computed && (stat !== "mean" || !ys))
    throw new OptionError(`${caller}: ${option({ error })} is for the mean of a column y.`);
  if (computed) return { names: [], spread: computed[1], note: `Error bars: ${computed[0]}` };
  const names = findNames(caller, source, error ?? (lower && [lower, upper!]));
  if (names.length && ys !== 1) throw new OptionError(`${caller}: error bars from a column need one y.`);
  return {
    names,
    note: names.length ? escapeText(`Error bars: ${error ? "± " : ""}${names.join(" to ")}`) : undefined,
  };
}

/** Gives the ends of a row's error bar, if the table has them. */
export function endsReader(
  caller: string,
  { column }: Variables,
  { names }: ErrorSource,
): ((row: number, value: number) => [number, number]) | undefined {
  const columns = names.map(column);
  checkNumbers(caller, "an error bar's column", columns);
  const [first, second] = columns.map(({ values }) => values);
  return first && ((row, value) => (second ? [first[row], second[row]] : [value - first[row], value + first[row]]));
}

export function errorBars(values: ArrayLike<number>, ends: [number, number][], color: string): object {
  const [lower, upper] = [Math.min, Math.max].map((end) => ends.map((pair) => end(...pair)));
  return { ...whiskers(values, lower, upper, color), width: ends.length > 60 ? 0 : 3 };
}

export interface Summary {
  x: number[];
  y: number[];
  counts: number[];
  ends?: [number, number][];
}

/** Gives a series' value at each x that has one, from left to right. */
export function summariser(
  caller: string,
  variables: Variables,
  x: NamedColumn,
  errors: ErrorSource,
  stat: keyof typeof STATS = "mean",
): (series: Series) => Summary {
  const endsOf = endsReader(caller, variables, errors);
  return ({ rows, y: { values } }) => {
    const known = rows.filter((row) => Number.isFinite(x.values[row] + values[row]));
    const groups = [...rowsByKey(pick(x.values, known))].sort(([a], [b]) => a - b);
    const members = groups.map(([, places]) => places.map((place) => known[place]));
    if (endsOf && members.some(({ length }) => length > 1))
      throw new DataError(
        `${caller}: error bars from a column need one row for each value of ${quote(x.name)}. Summarise the table first, ` +
          `or tell its rows apart with ${option("color")} or ${option("facet")}.`,
      );
    const batches = members.map((some) => pick(values, some));
    const y = batches.map((batch) => STATS[stat](batch));
    const gaps = errors.spread && batches.map((batch) => (batch.length > 1 ? errors.spread!(batch) : NaN));
    const ends = gaps
      ? gaps.map((gap, at): [number, number] => [y[at] - gap, y[at] + gap])
      : endsOf && members.map(([row], at) => endsOf(row, y[at]));
    return { x: groups.map(([value]) => value), y, counts: batches.map(({ length }) => length), ends };
  };
}

/** The title of the axis of values, which names the statistic if any value stands for several rows. */
export function measureOf(ys: NamedColumn[], summaries: Summary[], stat?: string): string {
  const names = namesWithUnits(ys);
  const used = stat ?? (summaries.some(({ counts }) => counts.some((count) => count > 1)) && "mean");
  return used ? `${used[0].toUpperCase()}${used.slice(1)} of ${names}` : names;
}

/** `"se"`, `"sd"` and `"ci"` need several rows for a value. */
export function checkSpread(caller: string, { spread }: ErrorSource, summaries: Summary[]): void {
  if (spread && summaries.every(({ counts }) => counts.every((count) => count < 2)))
    throw new DataError(
      `${caller}: each value comes from one row, so it has no spread. Let ${option("error")} name a column.`,
    );
}

/** A note of the values that a log axis cannot show. They still count in the statistics. */
export function hiddenNote(options: ChartOptions, side: "x" | "y", summaries: Summary[]): string | false {
  const count = summaries.flatMap(({ y }) => y).filter((value) => value <= 0).length;
  return isLog(options, side) && count > 0 && `${counted(count, "value")} at or below 0 cannot be shown on a log axis`;
}
