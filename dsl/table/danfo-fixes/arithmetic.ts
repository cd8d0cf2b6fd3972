// Arithmetic and summaries. Danfo's take null for 0, shift values over blanks, and on frames keep only seven digits.
import { Series, type DataFrame } from "#danfo";
import { isMissing } from "../../common/columns";
import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import { median } from "../../numeric/statistics";
import { isFrame, isSeries } from "../describe-frame";
import { numberOf as numberSpelt } from "../spelling";
import {
  framePrototype,
  mend,
  newFrame,
  rowsOf,
  seriesPrototype,
  unnamed,
  withRows,
  type Data,
  type MethodOptions,
} from "./parts";

const OPERATIONS: Record<string, (a: number, b: number) => number | boolean> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  pow: (a, b) => a ** b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
};

const STEPS: Record<string, (a: number, b: number) => number> = {
  sum: (a, b) => a + b,
  prod: (a, b) => a * b,
  min: Math.min,
  max: Math.max,
};

const numberOf = (cell: unknown): number => Number(cell ?? NaN);
const hasText = (data: Data): boolean => data.dtypes.includes("string");

/** The other operand's value for each cell; `undefined` where it does not plainly fit, which is left to Danfo. */
function operandOf(data: Data, other: unknown, axis = 1): ((row: number, column: number) => unknown) | undefined {
  if (typeof other === "number") return () => other;
  if ((isFrame(other) || isSeries(other)) && hasText(other)) return undefined;
  if (isFrame(other)) {
    const rows = rowsOf(other);
    return String(other.shape) === String(data.shape) ? (row, column) => rows[row][column] : undefined;
  }
  const list: unknown = isSeries(other) ? other.values : other;
  const along = isSeries(data) ? 0 : axis;
  return Array.isArray(list) && list.length === data.shape[along] ? (...place) => list[place[along]] : undefined;
}

for (const [name, operate] of Object.entries(OPERATIONS))
  for (const prototype of ["eq", "ne"].includes(name) ? [framePrototype] : [framePrototype, seriesPrototype])
    mend(prototype, name, (data: Data, original, other: unknown, options?: MethodOptions) => {
      const operand = hasText(data) ? undefined : operandOf(data, other, options?.axis);
      if (!operand) return original(other, options);
      const rows = rowsOf(data).map((cells, row) =>
        cells.map((cell, column) => operate(numberOf(cell), numberOf(operand(row, column)))),
      );
      const result = withRows(data, rows, data.index, options?.inplace);
      return typeof operate(0, 0) === "boolean" ? unnamed(result) : result;
    });

// To Danfo, 108 and "108" differ.
mend(seriesPrototype, "boolOps", (series: Series, compare, other: unknown, operation: string) => {
  if (!["eq", "ne"].includes(operation) || typeof other === "object") return compare(other, operation);
  const cells = series.values as unknown[];
  const wanted = typeof other === "string" ? numberSpelt(other) : other;
  if (wanted === undefined && other && cells.some(Number.isFinite) && !cells.some((cell) => typeof cell === "string"))
    warn(`${operation}: the column holds numbers, so no value equals ${quote(other)}. For missing values, use isNa().`);
  const spellsSame = (cell: unknown): boolean =>
    typeof cell !== typeof other &&
    wanted !== undefined &&
    (typeof cell === "string" ? numberSpelt(cell) : cell) === wanted;
  return other === undefined
    ? compare(other, operation)
    : compare(
        cells.map((cell) => (spellsSame(cell) ? cell : other)),
        operation,
      );
});

/** A running sum, prod, min or max. A blank stays blank, and the run goes on past it. */
export function running(cells: readonly unknown[], step: string): number[] {
  let total: number | undefined;
  return cells
    .map(numberOf)
    .map((value) => (Number.isNaN(value) ? NaN : (total = total === undefined ? value : STEPS[step](total, value))));
}

mend(seriesPrototype, "cumOps", (series: Series, original, step: string, options: MethodOptions) => {
  if (hasText(series)) return original(step, options);
  const rows = running(series.values, step).map((value) => [value]);
  return unnamed(withRows(series, rows, series.index, options.inplace));
});

mend(framePrototype, "cumOps", (frame: DataFrame, original, step: string, axis: number, inplace: boolean) => {
  if (hasText(frame)) return original(step, axis, inplace);
  const runs = (axis ? rowsOf(frame) : (frame.getColumnData as unknown[][])).map((cells) => running(cells, step));
  return withRows(frame, axis ? runs : frame.index.map((_, row) => runs.map((run) => run[row])), frame.index, inplace);
});

// Digits held as text would be strung together.
mend(seriesPrototype, "$checkAndCleanValues", (_: Series, clean, ...args: unknown[]) =>
  (clean(...args) as unknown[]).map((value) => (typeof value === "string" ? Number(value) : value)),
);

// Danfo's medians take quadratic time where values are tied.
mend(seriesPrototype, "median", (series: Series) =>
  median(seriesPrototype.$checkAndCleanValues.call(series, series.values, "median")),
);
mend(framePrototype, "median", (frame: DataFrame, original, { axis = 1 }: MethodOptions = {}) => {
  if (hasText(frame) || (axis !== 0 && axis !== 1)) return original({ axis });
  const lists = axis ? rowsOf(frame) : (frame.getColumnData as unknown[][]);
  const medians = lists.map((cells) => median(cells.filter((cell) => !isMissing(cell)).map(Number)));
  return new Series(medians, { index: [...(axis ? frame.index : frame.columns)] });
});

for (const [name, fewest] of Object.entries({ mean: 1, median: 1, min: 1, max: 1, std: 2, var: 2 }))
  mend(seriesPrototype, name, (series: Series, original) =>
    series.count() < fewest && !hasText(series) ? NaN : original(),
  );

for (const [name, sign] of Object.entries({ argMax: 1, argMin: -1 }))
  mend(seriesPrototype, name, (series: Series, original) => {
    if (hasText(series)) return original();
    const values = (series.values as unknown[]).map((cell) => sign * numberOf(cell));
    return values.reduce((best, value, row) => (isMissing(value) || value <= values[best] ? best : row), -1);
  });

mend(framePrototype, "describe", (frame: DataFrame) => {
  const names = frame.columns.filter((_, column) => frame.dtypes[column] !== "string");
  const columns = names.map((name): Series => framePrototype.column.call(frame, name).describe());
  const index = ["count", "mean", "std", "min", "median", "max", "variance"];
  return newFrame(
    index.map((_, row) => columns.map(({ values }) => values[row])),
    names,
    index,
  );
});

const distinctIn = (cells: readonly unknown[]): number => new Set(cells.filter((cell) => !isMissing(cell))).size;

mend(seriesPrototype, "nUnique", (series: Series) => distinctIn(series.values));
mend(framePrototype, "nUnique", (frame: DataFrame, original, axis: number = 1) => {
  const { index } = original(axis) as Series;
  return new Series((axis ? rowsOf(frame) : (frame.getColumnData as unknown[][])).map(distinctIn), { index });
});

// Danfo labels the counts of 1.5, "09" and "4a" as 1, 9 and 4.
mend(seriesPrototype, "valueCounts", (series: Series) => {
  const counts: Record<string, number> = Object.create(null);
  for (const value of series.values) counts[String(value)] = (counts[String(value)] ?? 0) + 1;
  const index = Object.keys(counts).map((text) =>
    text !== "NaN" && String(Number(text)) === text ? Number(text) : text,
  );
  return new Series(Object.values(counts), { index });
});
