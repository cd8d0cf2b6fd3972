// The points near the centre of a group of queries, nearest first, in blocks of sixteen. A point is at least as far from
// a query as it is from the centre, less the query's own distance from there. So a query reads blocks only until that
// passes its limit. A group far outside the points has the closer bound of ./facing-points.ts. All is in the 16-bit screen's whole units, where sums are exact.
import { coarseStride } from "./coarse-queries";
import { listFacingPoints } from "./facing-points";
import { Keys } from "./keys";
import {
  coarseLeaves,
  coarseSlack,
  dimensions,
  height,
  leafAxes,
  leafRows,
  lotCoordinates,
  nearBlocks,
  nearCenter,
  shortlist,
  typicalNorm,
} from "./memory";
import { CoarseEuclidean, CoarseListing } from "./screens";
import { addToShortlist, limit, MOST_LISTED, shortlistEnd, startListing, startShortlist } from "./shortlist";
import { screenNode, screenTree } from "./tree";

/** Smaller groups have fewer points near them, but each must list its own. */
export const MOST_IN_GROUP: u32 = 128;
/** Past this many blocks, a walk down the tree is quicker. */
const MOST_BLOCKS: u32 = 64;
/** Points are sorted only into this many bands of their squared distance from the centre. */
const BANDS: u32 = 256;

/** For each member of the group: its squared distance from the origin, and its distance from the centre. */
const members = memory.data(i32(MOST_IN_GROUP) * 8, 16);
const bandStarts = memory.data(i32(BANDS) * 4, 16);
/** The listed points in order: each one's band, and its place among the leaves. */
const sorted = memory.data(i32(MOST_LISTED) * 4, 16);
const sortedBands = memory.data(i32(MOST_LISTED), 16);
/** For each block, the root of the least key of any point from there on. The last is for the points not listed. */
const floors = memory.data(i32(MOST_BLOCKS + 1) * 4, 16);
const keys = memory.data(64, 64);

let pointCount: u32 = 0;
let blockCount: u32 = 0;
/** Blocks are filled when they are first read, as most queries stop early. */
let filledCount: u32 = 0;
let centerReach: f32 = 0;
let centerSquare: u32 = 0;
/** Whether the group lies far outside the points, which are then in the order of ./facing-points.ts, from `leastKey`. */
let isOutlying = false;
let leastKey: i32 = 0;

/** Lists the points for a group, whose queries' numbers lie at `order`. It fails if too many are near. */
export function listNearPoints(order: usize, size: u32, k: u32): bool {
  const stride = coarseStride();
  placeCenter(order, size, stride);
  const farthest = measureMembers(order, size, stride);
  screenTree<CoarseEuclidean>(nearCenter, k, coarseSlack);
  centerReach = sqrt(f32(limit));
  isOutlying = centerReach > 2 * typicalNorm;
  const radius = likelyReach(farthest);
  const most = u32(min<f32>(isOutlying ? likelySpan(farthest) : radius * radius, 2 ** 30)) | 15;
  leastKey = i32(limit) - i32(most >> 1);
  startListing(most);
  if (isOutlying) listFacingPoints(nearCenter, farthest, leastKey);
  else screenNode(changetype<CoarseListing>(0), nearCenter, 0, height - 1);
  if (limit !== most) return false;
  sortPoints(most);
  return true;
}

/** Makes the shortlist of one of the group's queries. It fails if a point that is not listed might belong there. */
export function screenNearPoints(query: usize, member: u32, k: u32): bool {
  const own = v128.load32_splat(members + member * 8);
  const offset = load<f32>(members + member * 8, 4);
  if (!isOutlying && likelyReach(offset * 0.8) > load<f32>(floors + blockCount * 4)) return false;
  // What turns the query's limit into one for the listed points' keys, and then for their roots.
  const toKey = isOutlying ? i64(centerSquare) - load<i32>(members + member * 8) - leastKey : 0;
  const beyond: f32 = isOutlying ? 1 : offset + 1;
  const wordBytes = ((dimensions + 1) >> 1) * 4;
  startShortlist(k, coarseSlack);
  let reach: f32 = Infinity;
  let at = nearBlocks;
  for (let block: u32 = 0; load<f32>(floors + block * 4) <= reach; block++) {
    if (block === blockCount) return false;
    if (block === filledCount) fillBlock(at);
    // |p − q|² = |p|² + |q|² − 2p·q, of which the block holds |p|² and −2p.
    let a = i32x4.add(own, v128.load(at, 64));
    let b = i32x4.add(own, v128.load(at, 80));
    let c = i32x4.add(own, v128.load(at, 96));
    let d = i32x4.add(own, v128.load(at, 112));
    const rows = at;
    at += 128;
    let word = query;
    do {
      const x = v128.load32_splat(word);
      a = i32x4.add(a, i32x4.dot_i16x8_s(x, v128.load(at, 0)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(x, v128.load(at, 16)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(x, v128.load(at, 32)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(x, v128.load(at, 48)));
      at += 64;
    } while ((word += 4) < query + wordBytes);
    const least = i32x4.min_u(i32x4.min_u(a, b), i32x4.min_u(c, d));
    if (!i32x4.bitmask(i32x4.gt_s(i32x4.splat(limit + 1), least))) continue;
    v128.store(keys, a, 0);
    v128.store(keys, b, 16);
    v128.store(keys, c, 32);
    v128.store(keys, d, 48);
    Keys.make(keys, rows);
    for (let key = Keys.next(keys, 0); key <= limit; key = Keys.next(keys, key + 1))
      addToShortlist(changetype<CoarseEuclidean>(0), key, load<i32>(rows + (key & 15) * 4));
    // One unit covers the rounding of these roots, which are under 2¹⁶.
    reach = sqrt(f32(max<i64>(i64(limit) + toKey, 0))) + beyond;
  }
  return true;
}

/** How far from the centre the neighbours may be expected of a query that lies `offset` from it. */
function likelyReach(offset: f32): f32 {
  return sqrt<f32>(centerReach * centerReach + 0.5 * offset * offset) + offset;
}

/** The span of keys, about the centre's own limit, in which an outlying group's limits may be expected. */
function likelySpan(farthest: f32): f32 {
  const neighborNorm = max<f32>(sqrt(f32(centerSquare)) - centerReach, 0) + typicalNorm;
  return 3 * farthest * neighborNorm;
}

function placeCenter(order: usize, size: u32, stride: u32): void {
  const share = f32x4.splat(1 / f32(size));
  for (let run: u32 = 0; run < stride; run += 16) {
    let low = i32x4.splat(0);
    let high = low;
    for (let member: u32 = 0; member < size; member++) {
      const axes = v128.load(lotCoordinates + load<u32>(order + member * 4) * stride + run);
      low = i32x4.add(low, i32x4.extend_low_i16x8_s(axes));
      high = i32x4.add(high, i32x4.extend_high_i16x8_s(axes));
    }
    // Rounding towards zero keeps it no farther out than the queries.
    low = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(low), share));
    high = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(high), share));
    v128.store(nearCenter + run, i16x8.narrow_i32x4_s(low, high));
  }
}

/** Fills `members`, and gives their greatest distance from the centre. */
function measureMembers(order: usize, size: u32, stride: u32): f32 {
  centerSquare = product(nearCenter, nearCenter, stride);
  let farthest: f32 = 0;
  for (let member: u32 = 0; member < size; member++) {
    const query = lotCoordinates + load<u32>(order + member * 4) * stride;
    const own = product(query, query, stride);
    const offset = sqrt(f32(own + centerSquare - 2 * product(query, nearCenter, stride)));
    store<u32>(members + member * 8, own);
    store<f32>(members + member * 8, offset, 4);
    farthest = select(offset, farthest, offset > farthest);
  }
  return farthest;
}

function product(a: usize, b: usize, bytes: u32): u32 {
  let sums = i32x4.splat(0);
  for (let at: u32 = 0; at < bytes; at += 16)
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(v128.load(a + at), v128.load(b + at)));
  sums = i32x4.add(sums, v128.shuffle<u32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}

/** Sorts the listing, whose sums are at most `most`, by counting. */
function sortPoints(most: u32): void {
  const shift = max<i32>(4, 24 - clz(most));
  memory.fill(bandStarts, 0, BANDS * 4);
  for (let at = shortlist; at < shortlistEnd; at += 8) {
    const band = bandStarts + (load<u32>(at) >> shift) * 4;
    store<u32>(band, load<u32>(band) + 1);
  }
  pointCount = 0;
  for (let band = bandStarts; band <= bandStarts + (most >> shift) * 4; band += 4) {
    const count = load<u32>(band);
    store<u32>(band, pointCount);
    pointCount += count;
  }
  for (let at = shortlist; at < shortlistEnd; at += 8) {
    const band = load<u32>(at) >> shift;
    const place = load<u32>(bandStarts + band * 4);
    store<u32>(bandStarts + band * 4, place + 1);
    store<u32>(sorted + place * 4, load<u32>(at, 4));
    store<u8>(sortedBands + place, band);
  }
  blockCount = min((pointCount + 15) >> 4, MOST_BLOCKS);
  filledCount = 0;
  for (let block: u32 = 0; block <= blockCount; block++) {
    const least = block * 16 < pointCount ? u32(load<u8>(sortedBands + block * 16)) << shift : most;
    store<f32>(floors + block * 4, sqrt(f32(least)));
  }
}

/** Fills the next block: its points' rows (−1 for none), their |p|², and then −2p, word by word. */
function fillBlock(block: usize): void {
  const words = (dimensions + 1) >> 1;
  const runs = (leafAxes + 7) >> 3;
  for (let lane: u32 = 0, place = filledCount++ * 16; lane < 64; lane += 4, place++) {
    const point = load<u32>(sorted + min(place, pointCount - 1) * 4);
    store<i32>(block + lane, place < pointCount ? load<i32>(leafRows + point * 4) : -1);
    // As `leafStart` of ../search/tree.ts lays them out.
    const first = coarseLeaves + (point >> 8) * runs * 4096 + ((point >> 4) & 15) * 256 + (point & 15) * 4;
    for (let word: u32 = 0; word < words; word++)
      store<u32>(block + word * 64 + lane, load<u32>(first + (word >> 2) * 4096 + (word & 3) * 64), 128);
  }
  for (let four = block; four < block + 64; four += 16) {
    let squares = i32x4.splat(0);
    for (let at = four, end = at + words * 64; at < end; at += 64) {
      const axes = v128.load(at, 128);
      squares = i32x4.add(squares, i32x4.dot_i16x8_s(axes, axes));
      v128.store(at, i16x8.neg(i16x8.add(axes, axes)), 128);
    }
    v128.store(four, squares, 64);
  }
}
