// Takes a batch's float64 screening coordinates to what the screens read. Each query keeps its eight bytes of a column
// and its word goes in the first four.
import { coarseCoordinates, coarseGain, COLUMN, dimensions, isGower, leafAxes, screenCoordinates } from "./memory";

/** Adding this to a small float64 leaves the nearest integer in its lowest bits. */
const ROUNDER: f64 = 6755399441055744; // 1.5 × 2⁵²

/** Each query's distance from the screen's origin. */
export const norms = memory.data(i32(COLUMN), 16);

export function measureNorms(count: u32): void {
  for (let row: usize = 0; row < count * 8; row += 16) {
    let sums = f64x2.splat(0);
    for (let at = screenCoordinates + row, end = at + dimensions * COLUMN; at < end; at += COLUMN) {
      const values = v128.load(at);
      sums = f64x2.add(sums, isGower ? f64x2.abs(values) : f64x2.mul(values, values));
    }
    v128.store(norms + row, isGower ? sums : f64x2.sqrt(sums));
  }
}

/** Rounds the batch to 16 bits, two axes to a word. Queries beyond `coarseReach` wrap round, and are not read. */
export function roundToCoarse(count: u32): void {
  const gain = f64x2.splat(coarseGain);
  const rounder = f64x2.splat(ROUNDER);
  for (let word: u32 = 0; word < ((leafAxes + 7) >> 3) * 4; word++) {
    let from = screenCoordinates + 2 * word * COLUMN;
    for (let to = coarseCoordinates + word * COLUMN, end = to + count * 8; to < end; from += 16, to += 16) {
      const even = f64x2.add(f64x2.mul(v128.load(from), gain), rounder);
      const odd = f64x2.add(f64x2.mul(v128.load(from, COLUMN), gain), rounder);
      v128.store(to, v128.shuffle<i16>(even, i64x2.shl(odd, 16), 0, 9, 2, 3, 4, 13, 6, 7));
    }
  }
}

/** Rounds one query to float32, in place. */
export function roundToFine(i: u32): void {
  for (let at = screenCoordinates + i * 8, end = at + dimensions * COLUMN; at < end; at += COLUMN)
    store<f32>(at, f32(load<f64>(at)));
}
