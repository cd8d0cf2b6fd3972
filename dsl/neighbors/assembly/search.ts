import { distance, isComplete } from "./distance";
import {
  coarseReach,
  coarseSlack,
  coordinates,
  foundDistances,
  foundRows,
  height,
  isGower,
  leastSlack,
  nextTwin,
  predictors,
  reach,
  rowCount,
  screenCoordinates,
  screenSpace,
  shortlist,
  slackPerNorm,
  space,
} from "./memory";
import { project } from "./project";
import { finishRanking, rank, startRanking } from "./ranking";
import { measureNorms, norms, roundToCoarse, roundToFine } from "./rounding";
import { CoarseEuclidean, FineEuclidean, FineGower } from "./screens";
import { limit, shortlistEnd, startShortlist } from "./shortlist";
import { screenNode } from "./tree";

/** Beyond this k, keeping the k smallest keys in order costs more than a screen saves. */
const MOST_SCREENED: u32 = 1024;

/** Finds the k nearest rows of each query in the batch. */
export function search(count: u32, k: u32): void {
  project(space, predictors, coordinates, count);
  project(screenSpace, coordinates, screenCoordinates, count);
  measureNorms(count);
  if (coarseReach > 0) roundToCoarse(count);
  for (let i: u32 = 0; i < count; i++) searchOne(i, k);
}

/** Finds the distance from each query in the batch to the row beside it. */
export function measure(count: u32): void {
  project(space, predictors, coordinates, count);
  for (let i: u32 = 0; i < count; i++) {
    const row = load<u32>(foundRows + i * 4);
    store<f64>(foundDistances + i * 8, row < rowCount && isComplete(i) ? distance(i, row) : NaN);
  }
}

function searchOne(i: u32, k: u32): void {
  const rows = foundRows + i * k * 4;
  const distances = foundDistances + i * k * 8;
  const norm = load<f64>(norms + i * 8);
  startRanking(rows, distances, k);
  if (norm <= reach && k <= MOST_SCREENED) {
    screen(i, k, norm);
    settleShortlist(i);
    finishRanking();
  } else if (isComplete(i)) {
    for (let row: u32 = 0; row < rowCount; row++) rank(row, distance(i, row));
    finishRanking();
  } else {
    for (let place: u32 = 0; place < k; place++) {
      store<i32>(rows + place * 4, -1);
      store<f64>(distances + place * 8, NaN);
    }
  }
}

function screen(i: u32, k: u32, norm: f64): void {
  if (norm <= coarseReach) return screenWith<CoarseEuclidean>(i, k, coarseSlack);
  roundToFine(i);
  const slack = norm * slackPerNorm + leastSlack;
  if (isGower) screenWith<FineGower>(i, k, slack);
  else screenWith<FineEuclidean>(i, k, slack);
}

function screenWith<Screen>(i: u32, k: u32, slack: f64): void {
  // A screen has methods but no fields, so it needs no address.
  const screen = changetype<Screen>(0);
  startShortlist(k, slack);
  screenNode(screen, screen.queries() + i * 8, 0, height - 1);
}

function settleShortlist(i: u32): void {
  // The limit has fallen since most entries were made. Dropping those without a branch is quicker than skipping them.
  let end = shortlist;
  for (let at = shortlist; at < shortlistEnd; at += 8) {
    const stays = load<u32>(at) <= limit;
    store<u64>(end, load<u64>(at));
    end += usize(stays) * 8;
  }
  for (let at = shortlist; at < end; at += 8) {
    let row = load<i32>(at, 4);
    const exact = distance(i, row);
    while (row >= 0 && rank(row, exact)) row = load<i32>(nextTwin + row * 4);
  }
}
