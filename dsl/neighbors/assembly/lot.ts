// A raster's pixels far outnumber the training rows, and many are alike. So a lot of many batches is sorted into groups
// of like queries, and each group is screened against only the points near its centre.
import { coarseStride, fitsCoarse, projectToCoarse } from "./coarse-queries";
import {
  coarseCoordinates,
  coarseSlack,
  coordinates,
  leafAxes,
  lotCoordinates,
  lotOrder,
  lotOverflow,
  lotShortlists,
  predictors,
  shortlist,
  space,
} from "./memory";
import { listNearPoints, MOST_IN_GROUP, screenNearPoints } from "./near-points";
import { project } from "./project";
import { CoarseEuclidean } from "./screens";
import { trimShortlist } from "./shortlist";
import { screenTree } from "./tree";

const SPLIT_SAMPLE: u32 = 16;
/** A query has room for its count of rows, for k rows, and for those that the margin lets through. */
const SPARE_ROWS: u32 = 3;
/** Longer shortlists share an overflow with this many rows for each query. The slot then holds an address there. */
const OVERFLOW_ROWS: u32 = 4;

let orderEnd: usize = 0;
let overflowEnd: usize = 0;
let screened: u32 = 0;
let missed: u32 = 0;

function slotOf(query: u32, k: u32): usize {
  return lotShortlists + query * (1 + k + SPARE_ROWS) * 4;
}

/** Adds the batch to the lot, in which its first query is number `first`. */
export function addToLot(first: u32, count: u32, k: u32): void {
  project(space, predictors, coordinates, count);
  projectToCoarse(count);
  memory.copy(lotCoordinates + first * coarseStride(), coarseCoordinates, count * coarseStride());
  if (first === 0) orderEnd = lotOrder;
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(slotOf(first + i, k), 0);
    store<u32>(orderEnd, first + i);
    orderEnd += usize(fitsCoarse(i)) * 4;
  }
}

/** Shortlists rows for those of the lot's queries that it can, and says whether those were most. */
export function screenLot(k: u32): bool {
  screened = missed = 0;
  overflowEnd = lotOverflow;
  if (orderEnd > lotOrder) screenRange(lotOrder, orderEnd, k);
  return screened >= missed;
}

/** Makes a query's rows the shortlist, and gives their count: 0 if it has yet to be screened. */
export function takeFromLot(query: u32, k: u32): u32 {
  const slot = slotOf(query, k);
  const count = load<u32>(slot);
  const rows = count > k + SPARE_ROWS ? load<u32>(slot, 4) : slot + 4;
  for (let j: u32 = 0; j < count; j++) store<i32>(shortlist + j * 8, load<i32>(rows + j * 4), 4);
  return count;
}

function screenRange(start: usize, end: usize, k: u32): void {
  // Queries that are too unlike each other are better left to the tree.
  if (missed > 2 * screened + 8 * MOST_IN_GROUP) return;
  if (end - start <= MOST_IN_GROUP * 4) return screenGroup(start, end, k);
  let middle = split(start, end);
  if (min(middle - start, end - middle) <= (end - start) >> 6) middle = start + ((end - start) >> 3) * 4;
  screenRange(start, middle, k);
  screenRange(middle, end, k);
}

/** Parts some queries at the mean of the axis along which a sample of them varies most. */
function split(start: usize, end: usize): usize {
  const step = (((u32(end - start) >> 2) / SPLIT_SAMPLE - 1) | 1) * 4;
  let widest: usize = 0;
  let widestSpread: f64 = -1;
  let mean: i32 = 0;
  for (let axis = lotCoordinates; axis < lotCoordinates + leafAxes * 2; axis += 2) {
    let sum: i64 = 0;
    let squares: i64 = 0;
    for (let j: u32 = 0; j < SPLIT_SAMPLE; j++) {
      const value = i64(load<i16>(axis + load<u32>(start + j * step) * coarseStride()));
      sum += value;
      squares += value * value;
    }
    const spread = f64(squares * SPLIT_SAMPLE - sum * sum);
    if (spread <= widestSpread) continue;
    widest = axis;
    widestSpread = spread;
    mean = i32(sum / SPLIT_SAMPLE);
  }
  // Every query is swapped, which takes no branch.
  let middle = start;
  for (let at = start, bytes = coarseStride(); at < end; at += 4) {
    const query = load<u32>(at);
    store<u32>(at, load<u32>(middle));
    store<u32>(middle, query);
    const isBelow = load<i16>(widest + query * bytes) < mean;
    middle += usize(isBelow) * 4;
  }
  return middle;
}

function screenGroup(start: usize, end: usize, k: u32): void {
  const size = u32(end - start) >> 2;
  const isListed = listNearPoints(start, size, k);
  for (let member: u32 = 0; member < size; member++) {
    const query = load<u32>(start + member * 4);
    const words = lotCoordinates + query * coarseStride();
    if (isListed && screenNearPoints(words, member, k)) {
      screened++;
    } else {
      missed++;
      screenTree<CoarseEuclidean>(words, k, coarseSlack);
    }
    keepShortlist(slotOf(query, k), trimShortlist(), k);
  }
}

/** A shortlist that finds no room is left to be made again. */
function keepShortlist(slot: usize, count: u32, k: u32): void {
  let rows = slot + 4;
  if (count > k + SPARE_ROWS) {
    if (overflowEnd + count * 4 > lotOverflow + (orderEnd - lotOrder) * OVERFLOW_ROWS) return;
    store<u32>(rows, overflowEnd);
    rows = overflowEnd;
    overflowEnd += count * 4;
  }
  store<u32>(slot, count);
  for (let j: u32 = 0; j < count; j++) store<i32>(rows + j * 4, load<i32>(shortlist + j * 8, 4));
}
