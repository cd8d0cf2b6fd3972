// Where the tree rules out few leaves, a matrix product of eight queries with every point is quicker. It covers the
// leading axes, which gives a lower bound of each sum, and only the points whose bound is within the limit are measured
// in full. All is in the 16-bit screen's whole units, where sums are exact.
import { coarseStride } from "./coarse-queries";
import { Keys } from "./keys";
import {
  coarseCoordinates,
  coarseLeaves,
  coarseSlack,
  leafCount,
  leafRows,
  productBlocks,
  productBounds,
  productPoints,
} from "./memory";
import { CoarseEuclidean } from "./screens";
import { addToShortlist, limit, startShortlist } from "./shortlist";

export const PRODUCT_QUERIES: u32 = 8;
/** A bound is |p|² − 2p·q, which lies within ±2³⁰, less this many bits. Rounding down keeps it a lower bound. */
const DROPPED_BITS = 15;

/** The limit is looked at again after this many points. */
const LEAST_LISTED: u32 = 32;

const listed = memory.data(i32(LEAST_LISTED + 64 + 4) * 4, 64);
const keys = memory.data(64, 64);
const allUsed = memory.data(64, 64);

/** The bytes of a query that the product covers. */
let leadingBytes: u32 = 0;

/** The bytes of one query's bounds, which are read 64 at a time. */
function boundsStride(): u32 {
  return ((leafCount + 3) >> 2) * 128;
}

/**
 * Copies the leaves twice: to `productPoints`, point after point, and to `productBlocks`, where each leaf has its
 * points' |p|²/2 and then their leading words.
 */
export function prepareProducts(words: u32): void {
  const stride = coarseStride();
  leadingBytes = words * 4;
  for (let point: u32 = 0; point < leafCount * 16; point++) {
    // As `leafStart` of ../search/tree.ts lays them out.
    const first = coarseLeaves + (point >> 8) * stride * 256 + ((point >> 4) & 15) * 256 + (point & 15) * 4;
    const lane = productBlocks + (point >> 4) * (words + 1) * 64 + (point & 15) * 4;
    let squares: i32 = 0;
    for (let word: u32 = 0; word * 4 < stride; word++) {
      const axes = load<i32>(first + (word >> 2) * 4096 + (word & 3) * 64);
      store<i32>(productPoints + point * stride + word * 4, axes);
      if (word >= words) continue;
      store<i32>(lane + word * 64, axes, 64);
      squares += i32(i16(axes)) * i32(i16(axes)) + (axes >> 16) * (axes >> 16);
    }
    store<i32>(lane, load<i32>(leafRows + point * 4) < 0 ? 2 ** 30 : squares >> 1);
  }
  // Places without a point keep the greatest bound, which is never taken.
  for (let at: u32 = 0; at < PRODUCT_QUERIES * boundsStride(); at += 2) store<i16>(productBounds + at, i16.MAX_VALUE);
}

/** Finds the bounds of eight of the batch's queries, from number `first`. */
export function multiply(first: u32): void {
  const stride = coarseStride();
  const boundsStep = boundsStride();
  const bytes = leadingBytes;
  const queries = coarseCoordinates + first * stride;
  const queriesEnd = queries + PRODUCT_QUERIES * stride;
  for (let block = productBlocks, at = productBounds, end = at + leafCount * 32; at < end; at += 32) {
    for (let query = queries, bounds = at; query < queriesEnd; query += 2 * stride, bounds += 2 * boundsStep)
      multiplyTwo(block, query, query + stride, bytes, bounds, bounds + boundsStep);
    block += bytes * 16 + 64;
  }
}

/** Two queries by a leaf: eight sums, which with their operands fill the processor's registers. */
function multiplyTwo(at: usize, query: usize, other: usize, bytes: u32, bounds: usize, otherBounds: usize): void {
  let a = v128.load(at, 0);
  let b = v128.load(at, 16);
  let c = v128.load(at, 32);
  let d = v128.load(at, 48);
  let e = a;
  let f = b;
  let g = c;
  let h = d;
  const end = query + bytes;
  do {
    const x = v128.load32_splat(query);
    const y = v128.load32_splat(other);
    let points = v128.load(at, 64);
    a = i32x4.sub(a, i32x4.dot_i16x8_s(x, points));
    e = i32x4.sub(e, i32x4.dot_i16x8_s(y, points));
    points = v128.load(at, 80);
    b = i32x4.sub(b, i32x4.dot_i16x8_s(x, points));
    f = i32x4.sub(f, i32x4.dot_i16x8_s(y, points));
    points = v128.load(at, 96);
    c = i32x4.sub(c, i32x4.dot_i16x8_s(x, points));
    g = i32x4.sub(g, i32x4.dot_i16x8_s(y, points));
    points = v128.load(at, 112);
    d = i32x4.sub(d, i32x4.dot_i16x8_s(x, points));
    h = i32x4.sub(h, i32x4.dot_i16x8_s(y, points));
    at += 64;
    other += 4;
  } while ((query += 4) < end);
  v128.store(bounds, Bounds.of(a, b));
  v128.store(bounds, Bounds.of(c, d), 16);
  v128.store(otherBounds, Bounds.of(e, f));
  v128.store(otherBounds, Bounds.of(g, h), 16);
}

/** Makes the shortlist of one of the eight queries. Some k points with low bounds go first, to set a close limit. */
export function screenByBounds(i: u32, k: u32): void {
  const query = coarseCoordinates + i * coarseStride();
  const bounds = productBounds + (i % PRODUCT_QUERIES) * boundsStride();
  const low = lowBound(bounds, k);
  startShortlist(k, coarseSlack);
  let own: i32 = 0;
  for (let at = query; at < query + leadingBytes; at += 2) own += i32(load<i16>(at)) * i32(load<i16>(at));
  measureUpTo(query, own, bounds, low);
  measureUpTo(query, own, bounds, i16.MAX_VALUE - 1);
}

/** The kth least of the least bounds at each of a leaf's 16 places, so that k points have one as low. */
function lowBound(bounds: usize, k: u32): i32 {
  let a = i16x8.splat(i16.MAX_VALUE - 1);
  let b = a;
  for (const end = bounds + boundsStride(); bounds < end; bounds += 64) {
    a = i16x8.min_s(a, i16x8.min_s(v128.load(bounds, 0), v128.load(bounds, 32)));
    b = i16x8.min_s(b, i16x8.min_s(v128.load(bounds, 16), v128.load(bounds, 48)));
  }
  v128.store(keys, Bounds.asSums(i32x4.extend_low_i16x8_s(a)), 0);
  v128.store(keys, Bounds.asSums(i32x4.extend_high_i16x8_s(a)), 16);
  v128.store(keys, Bounds.asSums(i32x4.extend_low_i16x8_s(b)), 32);
  v128.store(keys, Bounds.asSums(i32x4.extend_high_i16x8_s(b)), 48);
  Keys.make(keys, allUsed);
  let key = Keys.next(keys, 0);
  for (let rank: u32 = 1; rank < min<u32>(k, 16); rank++) key = Keys.next(keys, key + 1);
  return i32(key >> 4) + i16.MIN_VALUE;
}

/** Measures the points whose bounds are at most `most` and within the limit, and strikes those bounds out. */
function measureUpTo(query: usize, own: i32, bounds: usize, most: i32): void {
  const stride = coarseStride();
  const pointCount = leafCount * 16;
  // Points are listed first, so that the processor can fetch the coordinates of many at once.
  for (let first: u32 = 0; first < pointCount;) {
    const beyond = i16x8.splat(i16(min(most, (i32(limit) - own) >> DROPPED_BITS) + 1));
    let end = listed;
    for (; first < pointCount && end < listed + LEAST_LISTED * 4; first += 64) {
      const at = bounds + first * 2;
      let places =
        Bounds.below(at, beyond) |
        (Bounds.below(at + 32, beyond) << 16) |
        (Bounds.below(at + 64, beyond) << 32) |
        (Bounds.below(at + 96, beyond) << 48);
      const next = end + u32(popcnt(places)) * 4;
      // Four at a time, needed or not, which seldom takes a second round.
      do {
        store<u32>(end, first + u32(ctz(places)), 0);
        store<u32>(end, first + u32(ctz((places &= places - 1))), 4);
        store<u32>(end, first + u32(ctz((places &= places - 1))), 8);
        store<u32>(end, first + u32(ctz((places &= places - 1))), 12);
        end += 16;
      } while ((places &= places - 1));
      end = next;
    }
    for (let at = listed; at < end; at += 4) {
      const point = load<u32>(at);
      store<i16>(bounds + point * 2, i16.MAX_VALUE);
      const sum = sumOfSquares(query, productPoints + point * stride, stride);
      if (sum <= limit) addToShortlist(changetype<CoarseEuclidean>(0), sum, load<i32>(leafRows + point * 4));
    }
  }
}

function sumOfSquares(a: usize, b: usize, bytes: u32): u32 {
  let sums = i32x4.splat(0);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const gaps = i16x8.sub(v128.load(a + at), v128.load(b + at));
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(gaps, gaps));
  }
  sums = i32x4.add(sums, v128.shuffle<u32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}

class Bounds {
  /** From eight values of |p|²/2 − p·q. */
  @inline static of(low: v128, high: v128): v128 {
    return i16x8.narrow_i32x4_s(i32x4.shr_s(low, DROPPED_BITS - 1), i32x4.shr_s(high, DROPPED_BITS - 1));
  }

  /** Never negative, and with four bits free, as keys need. */
  @inline static asSums(bounds: v128): v128 {
    return i32x4.shl(i32x4.sub(bounds, i32x4.splat(i16.MIN_VALUE)), 4);
  }

  /** A bit for each of 16 bounds that is under `beyond`. */
  @inline static below(at: usize, beyond: v128): u64 {
    const low = i16x8.gt_s(beyond, v128.load(at));
    return u64(i8x16.bitmask(i8x16.narrow_i16x8_s(low, i16x8.gt_s(beyond, v128.load(at, 16)))));
  }
}
