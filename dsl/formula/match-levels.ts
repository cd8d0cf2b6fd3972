import { labelFinder, wholeNumberOf, type Column, type Label } from "../common/columns";
import type { Domain } from "../common/kinds";

/** A category that training never saw, and how many rows hold it. */
export interface UnseenLabel {
  label: Label;
  count: number;
}

/** A continuous band given for a categorical predictor has a new label in every pixel. */
const MOST_UNSEEN = 100;

/** A raster holds false and true as 0 and 1, and mostly holds fractions in float32. Classes that it merges match nothing. */
function pixelFinder(known: readonly Label[]): (label: Label) => number | undefined {
  const positions = new Map<number | undefined, number | undefined>();
  known.forEach((label, position) => {
    if (typeof label === "string" || Number.isInteger(label)) return;
    const pixel = Math.fround(Number(label));
    positions.set(pixel, positions.has(pixel) ? undefined : position);
  });
  return (label) => positions.get(typeof label === "number" ? label : wholeNumberOf(label));
}

/** The label of a domain's code, or the code of its label. */
function counterpartIn(domain: Domain, label: Label): Label | undefined {
  const whole = wholeNumberOf(label);
  return domain.find(([code]) => code === label || code === whole)?.[1] ?? domain.find(([, own]) => own === label)?.[0];
}

/**
 * Each row's position among known levels, whether the rows hold labels or numbers. `NaN` where there is none. With a
 * `domain`, a code and its label are one class.
 */
export function matchLevels(
  { values, levels }: Column,
  known: readonly Label[],
  domain: Domain = [],
): { codes: Float64Array; unseen: UnseenLabel[] } {
  const find = labelFinder(known);
  const findPixel = pixelFinder(known);
  const positionOf = (label: Label): number | undefined => {
    const other = counterpartIn(domain, label);
    const [direct, byDomain] = [find(label) ?? findPixel(label), other === undefined ? undefined : find(other)];
    // A label may itself be digits, and a plain number is then still a code.
    return typeof label === "number" ? (byDomain ?? direct) : (direct ?? byDomain);
  };
  const labelOf = (value: number): Label => (levels ? levels[value] : value);
  const codeOf = new Map<number, number>();
  const unseenCounts = new Map<number, number>();
  const codes = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let code = Number.isNaN(value) ? NaN : codeOf.get(value);
    if (code === undefined) codeOf.set(value, (code = positionOf(labelOf(value)) ?? -1));
    codes[row] = code < 0 ? NaN : code;
    if (code < 0 && (unseenCounts.size < MOST_UNSEEN || unseenCounts.has(value)))
      unseenCounts.set(value, (unseenCounts.get(value) ?? 0) + 1);
  }
  return { codes, unseen: Array.from(unseenCounts, ([value, count]) => ({ label: labelOf(value), count })) };
}
