// Takes a batch's coordinates to the 16-bit screen, through float32. The queries end up one after another.
import {
  coarseCoordinates,
  coarseFactor,
  coarseRadius,
  coarseSpace,
  COLUMN,
  coordinates,
  dimensions,
  scaled,
  screenSpace,
} from "./memory";

/** Adding this to a small float32 leaves the nearest integer in its lowest bits. */
const ROUNDER: f32 = 12582912; // 1.5 × 2²³

/** The square of each query's distance from the screen's origin, in whole units. */
const squares = memory.data(i32(COLUMN / 2), 16);

/** Whether a query is complete, and near enough. The others wrap round, and are not read. */
export function fitsCoarse(i: u32): bool {
  return load<f32>(squares + i * 4) <= coarseRadius * coarseRadius;
}

/** Counts the queries that missed the screen, but by no more than a wide one reaches. The host resets and reads it. */
export const nearMisses = memory.data(4, 4);

export function countMiss(i: u32): void {
  const wideRadius = 2.4 * coarseRadius;
  store<u32>(nearMisses, load<u32>(nearMisses) + u32(load<f32>(squares + i * 4) <= wideRadius * wideRadius));
}

/** The bytes of one query: whole runs of eight axes. */
export function coarseStride(): u32 {
  return ((dimensions + 7) >> 3) * 16;
}

export function projectToCoarse(count: u32): void {
  const stride = coarseStride();
  const rotates = load<f64>(screenSpace, 8) > 0;
  for (let i: u32 = 0; i < count; i += 8) {
    centerEight(i);
    const target = coarseCoordinates + i * stride;
    for (let axis: u32 = 0; axis < dimensions; axis += 2) {
      if (rotates) rotateEight(coarseSpace + axis * 4, target + axis * 2, stride);
      else copyEight(scaled + axis * 32, target + axis * 2, stride);
    }
  }
}

/** Puts eight queries in `scaled`, axis after axis, and then an axis of zeros. */
function centerEight(i: u32): void {
  const factor = f64x2.splat(coarseFactor);
  let low = f32x4.splat(0);
  let high = low;
  let from = coordinates + i * 8;
  let to = scaled;
  for (let at = screenSpace + 16, end = at + dimensions * 8; at < end; at += 8, from += COLUMN, to += 32) {
    const center = v128.load64_splat(at);
    const a = Four.centered(from, center, factor);
    const b = Four.centered(from + 32, center, factor);
    v128.store(to, a);
    v128.store(to, b, 16);
    low = f32x4.add(low, f32x4.mul(a, a));
    high = f32x4.add(high, f32x4.mul(b, b));
  }
  v128.store(to, f32x4.splat(0));
  v128.store(to, f32x4.splat(0), 16);
  v128.store(squares + i * 4, low);
  v128.store(squares + i * 4, high, 16);
}

/** Finds two axes of eight queries. */
function rotateEight(weights: usize, target: usize, stride: usize): void {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at = scaled, end = at + dimensions * 32; at < end; at += 32, weights += stride * 2) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    const even = v128.load32_splat(weights);
    const odd = v128.load32_splat(weights, 4);
    a = f32x4.add(a, f32x4.mul(low, even));
    b = f32x4.add(b, f32x4.mul(low, odd));
    c = f32x4.add(c, f32x4.mul(high, even));
    d = f32x4.add(d, f32x4.mul(high, odd));
  }
  Four.storeWords(target, stride, a, b);
  Four.storeWords(target + 4 * stride, stride, c, d);
}

function copyEight(at: usize, target: usize, stride: usize): void {
  Four.storeWords(target, stride, v128.load(at), v128.load(at, 32));
  Four.storeWords(target + 4 * stride, stride, v128.load(at, 16), v128.load(at, 48));
}

/** Steps that take four queries at once. */
class Four {
  @inline static centered(at: usize, center: v128, factor: v128): v128 {
    const a = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(at), center), factor));
    const b = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(at, 16), center), factor));
    return v128.shuffle<u64>(a, b, 0, 2);
  }

  @inline static storeWords(target: usize, stride: usize, even: v128, odd: v128): void {
    const rounder = f32x4.splat(ROUNDER);
    const high = i32x4.shl(f32x4.add(odd, rounder), 16);
    const words = v128.shuffle<i16>(f32x4.add(even, rounder), high, 0, 9, 2, 11, 4, 13, 6, 15);
    v128.store32_lane(target, words, 0);
    v128.store32_lane(target + stride, words, 1);
    v128.store32_lane(target + 2 * stride, words, 2);
    v128.store32_lane(target + 3 * stride, words, 3);
  }
}
