// Values that mean "no data" in a band that does not declare them.
import { formatNumber } from "../common/description-text";
import { warn } from "../common/warn";
import { quote } from "../common/wording";

// prettier-ignore
const FILL_VALUES = new Set([
  0, 255, -99, -999, 9999, -9999, -99999, -999999, 32767, -32767, -32768, 65535, 2 ** 31 - 1, 1 - 2 ** 31, -(2 ** 31), 2 ** 32 - 1,
]);

/** The most fill values that are kept track of in one band. */
export const MOST_FILLS = 8;

export const isFill = (value: number): boolean => FILL_VALUES.has(value) || Math.abs(value) >= 1e20;

/** A band's possible fill values and the range of its other values, for work that has no training range to go by. */
export class FillWatch {
  private low = Infinity;
  private high = -Infinity;
  private readonly fills = new Set<number>();

  add(value: number): void {
    if (!(value < this.low || value > this.high) || !Number.isFinite(value)) return;
    // Nothing in a band alone tells a fill of 0 from a real 0.
    if (value === 0 || !isFill(value)) [this.low, this.high] = [Math.min(this.low, value), Math.max(this.high, value)];
    else if (this.fills.size < MOST_FILLS) this.fills.add(value);
  }

  /** The values that bring another watch to the same state. */
  packed(): Float64Array {
    return Float64Array.of(this.low, this.high, ...this.fills);
  }

  /** Whether a mean lies far from the values seen, with no fill value to account for it. */
  isUnexplained(mean: number): boolean {
    const { low, high } = this;
    const isFar =
      (mean < 0 && low >= 0) || Math.max(low - mean, mean - high) > (high - low) / 2 + 1e-9 * Math.abs(mean);
    return isFar && ![...this.fills].some((value) => this.standsApart(value));
  }

  private standsApart(value: number): boolean {
    const { low, high } = this;
    // A mask holds only 255, or 0 and 255.
    if (!(high > low)) return Math.abs(value) >= 999;
    return (value < 0 && low >= 0) || Math.max(low - value, value - high) > high - low;
  }

  warn(band: string): void {
    const found = [...this.fills].filter((value) => this.standsApart(value));
    if (!found.length) return;
    const { low, high } = this;
    const rest = low <= high ? `, while its other values run from ${formatNumber(low)} to ${formatNumber(high)}` : "";
    warn({
      code: "fill-pixels",
      about: band,
      severity: "serious",
      remedy: { nodata: found.length > 1 ? found : found[0] },
      text: `Band ${quote(band)} has cells of ${found.join(", ")}${rest}. If that means no data, its means are wrong:`,
      advice: (nodata) => `declare it, as in readRaster(file, ${nodata}).`,
    });
  }
}
