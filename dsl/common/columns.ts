/** The name of a class, as the user's table holds it. */
export type Label = string | number | boolean;

/** A row's ID: its value in the DataFrame's index. */
export type RowId = string | number;

/**
 * One variable of a table or of a raster window. `NaN` is missing. With `levels` it is categorical, and each value is
 * a position in `levels`.
 */
export interface Column {
  values: Float64Array;
  levels?: readonly Label[];
}

/** Several variables over the same rows, one array for each. All numerical code takes this form. */
export type Columns = readonly Float64Array[];

/** A label as R prints it. Labels that spell alike, such as 7 and "7", are the same class. */
export function labelText(label: Label): string {
  return typeof label === "boolean" ? (label ? "TRUE" : "FALSE") : String(label);
}

/** Numbers by size, and text by letter with case second, the same in every locale. */
export function compareLabels(a: Label, b: Label): number {
  if (typeof a !== "string" && typeof b !== "string") return Number(a) - Number(b);
  if (typeof a !== "string" || typeof b !== "string") return typeof a === "string" ? 1 : -1;
  const [lowerA, lowerB] = [a.toLowerCase(), b.toLowerCase()];
  return lowerA < lowerB ? -1 : lowerA > lowerB ? 1 : a > b ? -1 : a < b ? 1 : 0;
}

export function isMissing(cell: unknown): cell is null | undefined {
  return cell == null || Number.isNaN(cell);
}

/** Labels as a categorical column with sorted levels. */
export function categorical(labels: ArrayLike<Label | null | undefined>): Required<Column> {
  const distinct = new Map<string, Label>();
  const texts = Array.from(labels, (label) => {
    if (isMissing(label)) return undefined;
    const text = labelText(label);
    if (!distinct.has(text)) distinct.set(text, label);
    return text;
  });
  const levels = [...distinct.values()].sort(compareLabels);
  const codes = new Map<string | undefined, number>(levels.map((level, code) => [labelText(level), code]));
  return { values: Float64Array.from(texts, (text) => codes.get(text) ?? NaN), levels };
}

/** A column as the user sees it: numbers with `NaN`, or labels with `null`. */
export function cellsOf({ values, levels }: Column): (Label | null)[] {
  return levels ? Array.from(values, (code) => levels[code] ?? null) : Array.from(values);
}

/** The values at some row positions. */
export function pick(values: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** The least and the greatest value, passing over `NaN`. */
export function extremes(values: ArrayLike<number>): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** Whether no value lies further than `reach` from `middle`, passing over `NaN`. Unrolled, as it sees every pixel. */
export function allWithin(values: Float64Array, middle: number, reach: number): boolean {
  const isBeyond = (at: number): boolean => Math.abs(values[at] - middle) > reach;
  let at = 0;
  for (; at + 3 < values.length; at += 4)
    if (isBeyond(at) || isBeyond(at + 1) || isBeyond(at + 2) || isBeyond(at + 3)) return false;
  for (; at < values.length; at++) if (isBeyond(at)) return false;
  return true;
}

/** 0, 1, … `count` − 1. */
export function range(count: number): number[] {
  const positions = new Array<number>(count > 0 ? Math.floor(count) : 0);
  for (let position = 0; position < positions.length; position++) positions[position] = position;
  return positions;
}

/** A whole number's spelling: `09`, `9.0` and `9` all give 9. Anything else gives `undefined`. */
export function wholeNumberOf(label: Label): number | undefined {
  const value = typeof label === "string" && /^[+-]?\d+(\.0+)?$/.test(label) ? Number(label) : label;
  return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
}

/**
 * Finds a label's position among known labels: by its spelling or, failing that, by the whole number that it spells
 * (a raster holds `09` as 9) where only one label spells that number.
 */
export function labelFinder(labels: readonly Label[]): (label: Label) => number | undefined {
  const byText = new Map(labels.map((label, position) => [labelText(label), position]));
  const byNumber = new Map<number | undefined, number | undefined>();
  labels.forEach((label, position) => {
    const number = wholeNumberOf(label);
    if (number !== undefined) byNumber.set(number, byNumber.has(number) ? undefined : position);
  });
  return (label) => byText.get(labelText(label)) ?? byNumber.get(wholeNumberOf(label));
}
