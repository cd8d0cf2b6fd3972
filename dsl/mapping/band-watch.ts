import { allWithin, extremes } from "../common/columns";
import { formatNumber } from "../common/description-text";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import { type Count, countKey, countsOf } from "../estimators/predictor-columns";
import { mean } from "../numeric/statistics";
import { isFill, MOST_FILLS } from "../raster/fill-cells";

// Notices bands that cannot mean what their training columns meant: undeclared fill values, and other units. A band is
// taken to be in other units if over half its pixels lie more than a quarter of the training range beyond it, or nearly
// all are under a fiftieth of the training values' mean size.

/** A numeric training column's range, and the mean size of its values. */
export interface TrainingRange {
  low: number;
  high: number;
  size: number;
}

export function trainingRange(values: Float64Array): TrainingRange {
  const [low, high] = extremes(values);
  return { low, high, size: mean(values.map(Math.abs)) };
}

/** Where nothing is far out, this many of a window's pixels tell well enough how many are small. */
const SAMPLE_SIZE = 1024;

/**
 * Counts a window's pixels that are far from the training range, or far smaller than the training values. Says whether
 * all are near that range.
 */
export function watchBand(
  name: string,
  pixels: Float64Array,
  { low, high, size }: TrainingRange,
  count: Count,
): boolean {
  const span = high - low;
  const middle = low + span / 2;
  const reach = 0.75 * span;
  const allNear = allWithin(pixels, middle, reach);
  // An odd step does not keep to the same few columns of the window.
  const step = allNear ? Math.floor(pixels.length / SAMPLE_SIZE) | 1 : 1;
  const fills = new Map<number, number>();
  let near = 0;
  let far = 0;
  let small = 0;
  for (let pixel = 0; pixel < pixels.length; pixel += step) {
    const value = pixels[pixel];
    if (Math.abs(value - middle) <= reach) {
      near += step;
      small += step * Number(Math.abs(value) < size / 50);
    } else if (Number.isFinite(value)) {
      // Water and bare ground can truly be 0 or 255, so those count as fill only when well beyond the range.
      const isBeyond = (value !== 0 && value !== 255) || value < low - span || value > high + span;
      if (isBeyond && isFill(value) && (fills.size < MOST_FILLS || fills.has(value)))
        fills.set(value, (fills.get(value) ?? 0) + 1);
      else far++;
    }
  }
  // In full, since the warning offers the value as `nodata`.
  for (const [value, times] of fills) count(countKey("fill", name, String(value)), times);
  for (const [kind, times] of Object.entries({ near, far, small })) count(countKey("range", name, kind), times);
  return allNear;
}

export function warnOfBands(counts: ReadonlyMap<string, number>, ranges: ReadonlyMap<string, TrainingRange>): void {
  const trained = (name: string): string =>
    `${formatNumber(ranges.get(name)!.low)} to ${formatNumber(ranges.get(name)!.high)}`;
  for (const [name, fills] of countsOf(counts, "fill"))
    for (const [value, times] of [...fills].slice(0, 2))
      warn({
        code: "fill-pixels",
        about: name,
        severity: "serious",
        remedy: { nodata: Number(value) },
        text: `Band ${quote(name)} has ${value} in ${counted(times, "cell")}, where training had ${trained(name)}. If it means no data, those predictions are wrong:`,
        advice: (nodata) => `declare it, as in readTile(folder, ${nodata}).`,
      });
  for (const [name, kinds] of countsOf(counts, "range")) {
    const [near, far, small] = ["near", "far", "small"].map((kind) => kinds.get(kind) ?? 0);
    const share = Math.round((100 * far) / (near + far));
    if (far > near || small >= 0.99 * near)
      warn({
        code: "outside-training-range",
        about: name,
        severity: "serious",
        text:
          `Band ${quote(name)} ${far > near ? `lies far outside its training range in ${share}% of cells` : "is far smaller than its training column"} ` +
          `(${trained(name)}). Check that both are in the same units.`,
      });
  }
}
