import { formatNumber } from "../common/description-text";
import { adviceFor, option, wording } from "../common/message";
import { quote } from "../common/wording";
import { type Fault, rowsText } from "./finding";
import { isIdColumn } from "./ids";
import { distinctOf, type Numbers, valueAt } from "./numbers";
import type { Subject } from "./subject";

/** The ends of the integer types, and the values next to them that formats reserve. */
const TYPE_LIMITS = new Set([
  ...[-128, 255],
  ...[15, 31].flatMap((bits) => [-(2 ** bits), 1 - 2 ** bits, 2 - 2 ** bits, 2 ** bits - 1, 2 ** bits]),
  ...[16, 32].flatMap((bits) => [2 ** bits - 2, 2 ** bits - 1, 2 ** bits, 1 - 2 ** bits]),
]);

/** Digits such as those of 99, 999.9, 9998 and 8888. */
const FILL_DIGITS = /^(99+|999+[0-8]|888+|7777+)$/;

/** These give themselves away even among a column's other values, by recurring far more often. */
const COMMONEST = [-99, -999, -9999, 9999];

/** A quick test that clears most columns. */
export const mayHoldFills = ({ low, high, values }: Numbers): boolean =>
  isSpeltAsFill(low) ||
  isSpeltAsFill(high) ||
  COMMONEST.some((value) => value > low && value < high && values.includes(value));

function isSpeltAsFill(value: number): boolean {
  const size = Math.abs(value);
  if (size >= 1e18 || value === -1 || value === -9 || TYPE_LIMITS.has(value)) return true;
  if (value <= -1e4 || value >= 1e9) if (size === 10 ** Math.round(Math.log10(size))) return true;
  // Spares nearly every value the cost of being spelt out.
  if (size < 9 || size / 10 ** Math.floor(Math.log10(size)) < 7.7) return false;
  // -999.9 that has been a 32-bit number is -999.900024.
  return FILL_DIGITS.test(String(Number(size.toPrecision(Number.isInteger(size) ? 18 : 7))).replace(".", ""));
}

/** Whether a value that is spelt as a fill cannot be one more of the `others`. The shorter it is, the more it takes. */
function standsApart(value: number, count: number, others: Float64Array): boolean {
  const size = Math.abs(value);
  if (!others.length) return size >= 999;
  const [low, middle, high] = [0, 0.5, 1].map((share) => valueAt(others, share));
  const distinct = distinctOf(others);
  const gap = Math.max(low - value, value - high);
  const reach = Math.max(high - low, Math.abs(value < low ? low : high) / 2);
  if (size >= 1e18) return size > 1e6 * Math.max(-low, high);
  if (value === -1 || value === -9)
    return low >= 0 && distinct.length >= 8 && gap > (count > 1 ? (middle - low) / 2 : high - low);
  if (value <= -99 && low >= 0) return distinct.length >= 8 || size >= 999 || gap > reach;
  if (size >= 999 && gap > (size >= 7777 ? reach / 2 : reach)) return true;
  if (COMMONEST.includes(value) && others.length >= 20 && count >= 4 * mostRepeats(others)) return true;
  if (value < 0) return value < low && gap > reach && distinct.length >= 3;
  // 99 is a likely cover of a species that is mostly scarce.
  const isSkewed = middle - low < (high - low) / 4;
  return value > high && others.length >= 8 && distinct.length >= 2 && gap > (isSkewed ? 10 : 1) * reach;
}

/** How often the commonest value other than 0 occurs. */
function mostRepeats(sorted: Float64Array): number {
  let [most, run] = [1, 0];
  sorted.forEach((value, i) => (most = Math.max(most, (run = value && value === sorted[i - 1] ? run + 1 : 1))));
  return most;
}

/**
 * Numbers such as -9999 that stand for no value. It reads the columns themselves, so no transform hides one. `areRead`
 * says that the columns go into a result.
 */
export function fillValues(subject: Subject, areRead = subject.formulas.length > 0): Fault[] {
  return subject.used.flatMap((name): Fault[] => {
    const numbers = subject.numbers(name);
    if (!numbers || !mayHoldFills(numbers) || isIdColumn(subject, name)) return [];
    const { values, sorted } = numbers;
    const [fills, others] = separated(sorted);
    // As a class, 99 or 999 may well mean "other".
    const found = subject.isFactor(name) ? fills.filter((value) => value <= -99 || value >= 1e18) : fills;
    if (!found.length) return [];
    const rows = subject.rowsWhere((row) => found.includes(values[row]));
    const [one, spelt] = [found.length === 1, found.join(", ")];
    const rest = others.length
      ? `, while its other values run from ${formatNumber(others[0])} to ${formatNumber(others.at(-1)!)}`
      : "";
    const isBand = wording.current?.bands?.includes(name);
    const remedy = { [isBand ? "nodata" : "missing"]: one ? found[0] : [...found] };
    const message =
      `${isBand ? "Band" : "Column"} ${quote(name)} has ${spelt} in ${rowsText(subject.table, rows)}${rest}. If ${one ? "that means" : "those mean"} ` +
      `no value, ${adviceFor("reading-option", "read the file with")} ${option(remedy)}${isBand ? "" : ", or make those cells missing"}.`;
    // Field sheets use short codes on purpose, as 999 for the aspect of flat ground. They harm only a model that reads them.
    const isCode = !areRead && found.every((value) => value > 0 && value < 1000);
    return [{ kind: "fillValue", seriousness: isCode ? "note" : "serious", column: name, rows, message, remedy }];
  });
}

/** The fills and the other values. One fill must not hide another, so a suspect is among the others only once cleared. */
function separated(sorted: Float64Array): [fills: number[], others: Float64Array] {
  const suspects = new Set(distinctOf(sorted).filter(isSpeltAsFill));
  const counts = new Map([...suspects].map((value) => [value, 0]));
  for (const value of sorted) if (suspects.has(value)) counts.set(value, counts.get(value)! + 1);
  for (;;) {
    const others = sorted.filter((value) => !suspects.has(value));
    const cleared = [...suspects].filter((value) => !standsApart(value, counts.get(value)!, others));
    if (!cleared.length) return [[...suspects], others];
    for (const value of cleared) suspects.delete(value);
    if (!suspects.size) return [[], sorted];
  }
}
