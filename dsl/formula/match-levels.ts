import { labelFinder, wholeNumberOf, type Column, type Label } from "../common/columns";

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

/** Each row's position among known levels, whether the rows hold labels or numbers. `NaN` where there is none. */
export function matchLevels(
  { values, levels }: Column,
  known: readonly Label[],
): { codes: Float64Array; unseen: UnseenLabel[] } {
  const find = labelFinder(known);
  const findPixel = pixelFinder(known);
  const labelOf = (value: number): Label => (levels ? levels[value] : value);
  const codeOf = new Map<number, number>();
  const unseenCounts = new Map<number, number>();
  const codes = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let code = Number.isNaN(value) ? NaN : codeOf.get(value);
    if (code === undefined) codeOf.set(value, (code = find(labelOf(value)) ?? findPixel(labelOf(value)) ?? -1));
    codes[row] = code < 0 ? NaN : code;
    if (code < 0 && (unseenCounts.size < MOST_UNSEEN || unseenCounts.has(value)))
      unseenCounts.set(value, (unseenCounts.get(value) ?? 0) + 1);
  }
  return { codes, unseen: Array.from(unseenCounts, ([value, count]) => ({ label: labelOf(value), count })) };
}
