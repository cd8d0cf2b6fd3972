import { countMiss, fitsCoarse, projectToCoarse } from "./coarse-queries";
import { distance, isComplete } from "./distance";
import { takeFromLot } from "./lot";
import {
  coarseRadius,
  coarseSlack,
  coordinates,
  foundDistances,
  foundRows,
  height,
  isGower,
  leastSlack,
  predictors,
  reach,
  rowCount,
  screenCoordinates,
  screenSpace,
  slackPerNorm,
  space,
} from "./memory";
import { multiply, PRODUCT_QUERIES, screenByBounds } from "./products";
import { project } from "./project";
import { finishRanking, rank, startRanking } from "./ranking";
import { measureNorms, norms, roundToFine } from "./rounding";
import { CoarseCounting, CoarseEuclidean, FineEuclidean, FineGower } from "./screens";
import { settleShortlist } from "./settle";
import { trimShortlist } from "./shortlist";
import { screenTree } from "./tree";

/** Beyond this k, keeping the k smallest keys in order costs more than a screen saves. */
const MOST_SCREENED: u32 = 1024;

/** Whether the batch has been projected for each kind of screen, which many batches never need. */
let hasCoarse = false;
let hasFine = false;
/** The end of the last eight queries that were multiplied. */
let multipliedEnd: u32 = 0;

/** Finds the k nearest rows of each query in the batch. `first` is its place in the screened lot, or −1. */
export function search(count: u32, k: u32, first: i32, byProduct: bool): void {
  project(space, predictors, coordinates, count);
  hasCoarse = hasFine = false;
  multipliedEnd = 0;
  for (let i: u32 = 0; i < count; i++) {
    const rows = foundRows + i * k * 4;
    const distances = foundDistances + i * k * 8;
    const listed = first < 0 ? 0 : takeFromLot(first + i, k);
    if (listed) settleShortlist(i, listed, k, rows, distances);
    else if (!suitsCoarse(i, count, k)) searchFinely(i, count, k, rows, distances);
    else if (byProduct) settleShortlist(i, screenByProduct(i, k), k, rows, distances);
    else settleShortlist(i, screenWith<CoarseEuclidean>(i, k, coarseSlack), k, rows, distances);
  }
}

function suitsCoarse(i: u32, count: u32, k: u32): bool {
  if (coarseRadius <= 0 || k > MOST_SCREENED) return false;
  if (!hasCoarse) projectToCoarse(count);
  hasCoarse = true;
  if (!fitsCoarse(i)) countMiss(i);
  return fitsCoarse(i);
}

/** Walks the tree for those of the batch's queries that fit the 16-bit screen, only to count the work. */
export function tryTree(count: u32, k: u32): void {
  project(space, predictors, coordinates, count);
  projectToCoarse(count);
  for (let i: u32 = 0; i < count; i++)
    if (k <= MOST_SCREENED && fitsCoarse(i)) screenWith<CoarseCounting>(i, k, coarseSlack);
}

/** Finds the distance from each query in the batch to the row beside it. */
export function measure(count: u32): void {
  project(space, predictors, coordinates, count);
  for (let i: u32 = 0; i < count; i++) {
    const row = load<u32>(foundRows + i * 4);
    store<f64>(foundDistances + i * 8, row < rowCount && isComplete(i) ? distance(i, row) : NaN);
  }
}

/** Screens in float32 where there is a tree and that is safe, and otherwise scans every row. */
function searchFinely(i: u32, count: u32, k: u32, rows: usize, distances: usize): void {
  if (!isComplete(i)) {
    for (let place: u32 = 0; place < k; place++) {
      store<i32>(rows + place * 4, -1);
      store<f64>(distances + place * 8, NaN);
    }
    return;
  }
  const norm = height > 0 && k <= MOST_SCREENED ? fineNorm(i, count) : NaN;
  if (norm <= reach) {
    roundToFine(i);
    const slack = norm * slackPerNorm + leastSlack;
    const listed = isGower ? screenWith<FineGower>(i, k, slack) : screenWith<FineEuclidean>(i, k, slack);
    settleShortlist(i, listed, k, rows, distances);
  } else {
    startRanking(rows, distances, k);
    for (let row: u32 = 0; row < rowCount; row++) rank(row, distance(i, row));
    finishRanking();
  }
}

function fineNorm(i: u32, count: u32): f64 {
  if (!hasFine) {
    project(screenSpace, coordinates, screenCoordinates, count);
    measureNorms(count);
    hasFine = true;
  }
  return load<f64>(norms + i * 8);
}

function screenByProduct(i: u32, k: u32): u32 {
  if (i >= multipliedEnd) {
    const first = i - (i % PRODUCT_QUERIES);
    multiply(first);
    multipliedEnd = first + PRODUCT_QUERIES;
  }
  screenByBounds(i, k);
  return trimShortlist();
}

/** Makes a query's shortlist, and gives its length. */
function screenWith<Screen>(i: u32, k: u32, slack: f64): u32 {
  screenTree<Screen>(changetype<Screen>(0).query(i), k, slack);
  return trimShortlist();
}
