import { formatNumber } from "../common/description-text";
import { quote } from "../common/wording";
import { type Fault, rowsText } from "./finding";
import { isIdColumn } from "./ids";
import { distinctOf, sortedOf, valueAt } from "./numbers";
import type { Subject } from "./subject";

/** Beyond the first and last deciles by twice the distance between them: 6.4 standard deviations of a normal variable. */
function fencesOf(sorted: Float64Array): [low: number, high: number] | undefined {
  // The many zeros of a cover or a count say nothing of how large it may be.
  const values = sorted[0] === 0 && valueAt(sorted, 0.1) === 0 ? sorted.filter((value) => value > 0) : sorted;
  if (values.length < 10 || distinctOf(values).length < 5) return undefined;
  const [low, high] = [valueAt(values, 0.1), valueAt(values, 0.9)];
  if (low === high) return undefined;
  // An amount with a long upper tail must be far out on a log scale too.
  const upper = Math.max(high + 2 * (high - low), low > 0 ? (high * high) / low : -Infinity);
  return [values === sorted ? low - 2 * (high - low) : 0, upper];
}

/** A decisive outlier is this many times as far from the median as any ordinary value. */
const DECISIVE_RATIO = 5;

/** Values far from the rest of their column, other than those that `known` faults account for. */
export function outliers(subject: Subject, known: readonly Fault[]): Fault[] {
  return subject.used.flatMap((name) => outliersIn(subject, name, known, "note"));
}

/** Outliers that hold most of their column's variance, as a slipped decimal point does, and so decide a model's figures. */
export function decisiveOutliers(subject: Subject, known: readonly Fault[]): Fault[] {
  const variables = [...subject.responses, ...subject.predictors];
  return subject.used.flatMap((name) => {
    const numbers = subject.numbers(name);
    // A logarithm or a comparison takes away such a value's weight.
    const hasWeight = variables.some(
      ({ columns, expression }) => columns.includes(name) && !/^log|[<>=]/.test(expression),
    );
    if (!numbers || !hasWeight) return [];
    // Spares an ordinary column the cost of being sorted.
    const [low, middle, high] = [0.1, 0.5, 0.9].map((share) => valueAt(numbers.sample, share));
    const reach = Math.max(numbers.high - middle, middle - numbers.low);
    return reach > DECISIVE_RATIO * Math.max(high - middle, middle - low)
      ? outliersIn(subject, name, known, "serious")
      : [];
  });
}

function outliersIn(
  subject: Subject,
  name: string,
  known: readonly Fault[],
  seriousness: Fault["seriousness"],
): Fault[] {
  const numbers = subject.numbers(name);
  if (!numbers || subject.isFactor(name) || isIdColumn(subject, name)) return [];
  const explained = new Set(known.flatMap(({ column, rows }) => (column === name ? rows : [])));
  const values = explained.size
    ? numbers.values.map((value, row) => (explained.has(row) ? NaN : value))
    : numbers.values;
  const sorted = explained.size ? sortedOf(values) : numbers.sorted;
  const usual = fencesOf(sorted);
  const fences = usual && seriousness === "serious" ? decisiveFences(sorted, usual) : usual;
  if (!fences) return [];
  const isOut = (value: number): boolean => value < fences[0] || value > fences[1];
  const rows = subject.rowsWhere((row) => isOut(values[row]));
  // More than a few are a second population, not slips.
  if (!rows.length || rows.length > Math.max(2, 0.02 * sorted.length)) return [];
  const rest = sorted.filter((value) => !isOut(value));
  const shown = rows.slice(0, 3).map((row) => formatNumber(values[row]));
  const advice =
    " That is enough to dominate the model's results. Check for a misplaced decimal point or another unit.";
  const message =
    `Column ${quote(name)} has ${shown.join(", ")}${rows.length > 3 ? " and more" : ""} in ` +
    `${rowsText(subject.table, rows)}, far from its other values, ${formatNumber(rest[0])} to ${formatNumber(rest.at(-1)!)}.` +
    (seriousness === "serious" ? advice : "");
  return [{ kind: "outliers", seriousness, column: name, rows, message }];
}

/** The wider fences of decisive outliers, if the values beyond them hold more of the variance than all the others. */
function decisiveFences(sorted: Float64Array, [low, high]: [number, number]): [number, number] | undefined {
  const middle = valueAt(sorted, 0.5);
  const ordinary = sorted.filter((value) => value >= low && value <= high);
  const reach = DECISIVE_RATIO * Math.max(middle - ordinary[0], ordinary.at(-1)! - middle);
  const lead = sorted.reduce(
    (sum, value) => sum + (Math.abs(value - middle) > reach ? 1 : -1) * (value - middle) ** 2,
    0,
  );
  return lead > 0 ? [Math.min(low, middle - reach), Math.max(high, middle + reach)] : undefined;
}
