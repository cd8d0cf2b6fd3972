// The loop of ../many-means.ts. It does the arithmetic of `Aggregator.mean` in the same order, four columns at a time.
import { COLUMN, foundDistances, foundRows, meanTable, means } from "./memory";

/**
 * Fills a batch's `means`, column by column. `foundRows` has `depth` rows for each query, and `foundDistances` has the
 * weights of its first k. `meanTable` has `width` finite values for each training row.
 */
export function weighMeans(count: u32, depth: u32, k: u32, width: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const rows = foundRows + i * depth * 4;
    const weights = foundDistances + i * k * 8;
    let found: u32 = 0;
    let total: f64 = 0;
    for (; found < k && load<i32>(rows + found * 4) >= 0; found++) total += load<f64>(weights + found * 8);
    const totals = f64x2.splat(total);
    const hasNoWeight = i64x2.splat(total > 0 ? 0 : -1);
    const nearest = max(load<i32>(rows), 0) * width * 8;
    for (let column: u32 = 0, to = means + i * 8; column < width; column += 4, to += 4 * COLUMN) {
      const table = meanTable + column * 8;
      const firstLow = v128.load(table + nearest);
      const firstHigh = v128.load(table + nearest, 16);
      let low = f64x2.splat(0);
      let high = low;
      let lowDiffers = hasNoWeight;
      let highDiffers = hasNoWeight;
      for (let j: u32 = 0; j < found; j++) {
        const values = table + load<u32>(rows + j * 4) * width * 8;
        const weight = v128.load64_splat(weights + j * 8);
        const a = v128.load(values);
        const b = v128.load(values, 16);
        low = f64x2.add(low, f64x2.mul(weight, a));
        high = f64x2.add(high, f64x2.mul(weight, b));
        lowDiffers = v128.or(lowDiffers, f64x2.ne(a, firstLow));
        highDiffers = v128.or(highDiffers, f64x2.ne(b, firstHigh));
      }
      if (!found) low = high = f64x2.splat(NaN);
      low = v128.bitselect(f64x2.div(low, totals), firstLow, lowDiffers);
      high = v128.bitselect(f64x2.div(high, totals), firstHigh, highDiffers);
      v128.store64_lane(to, low, 0);
      v128.store64_lane(to + COLUMN, low, 1);
      v128.store64_lane(to + 2 * COLUMN, high, 0);
      v128.store64_lane(to + 3 * COLUMN, high, 1);
    }
  }
}
