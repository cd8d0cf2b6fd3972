import { range } from "../../dsl/common/columns";

export type Tick = [value: number, label: string];

const formats = new Map<string, Intl.NumberFormat>();

/** A tick's label, on an axis that reaches `largest`. */
export function tickLabel(value: number, largest: number): string {
  const notation = largest >= 1e9 || largest < 1e-4 ? "scientific" : "standard";
  if (!formats.has(notation))
    formats.set(notation, new Intl.NumberFormat("en", { notation, maximumSignificantDigits: 12 }));
  return value ? formats.get(notation)!.format(value).replaceAll("-", "−").replace("E", "e") : "0";
}

/** Round numbers between two limits, of which there are at most about `most`. */
export function roundTicks(low: number, high: number, most: number): Tick[] {
  const rough = Math.abs(high - low) / Math.max(2, most);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((times) => times * power).find((each) => each >= rough);
  if (!step) return [];
  const [first, last] = [Math.ceil(Math.min(low, high) / step), Math.floor(Math.max(low, high) / step)];
  const largest = Math.max(Math.abs(low), Math.abs(high));
  return range(last - first + 1).map((at) => [(first + at) * step, tickLabel((first + at) * step, largest)]);
}
