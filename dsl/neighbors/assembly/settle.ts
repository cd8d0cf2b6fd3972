// Ranks the shortlist by float64 distance, and then by row.
import { distance, storeDistances } from "./distance";
import { isGower, nextTwin, shortlist } from "./memory";
import { finishRanking, rank, startRanking } from "./ranking";

const MOST_COUNTED: u32 = 24;
const exact = memory.data(i32(MOST_COUNTED) * 8, 16);
/** Takes what is not among the k nearest. */
const discarded = memory.data(8, 8);

export function settleShortlist(i: u32, count: u32, k: u32, rows: usize, distances: usize): void {
  if (count === 1 && k === 1) {
    store<i32>(rows, load<i32>(shortlist, 4));
    store<f64>(distances, distance(i, load<i32>(shortlist, 4)));
    return;
  }
  if (count <= MOST_COUNTED && !isGower && placeByCounting(i, count, k, rows, distances)) return;
  startRanking(rows, distances, k);
  for (let at = shortlist; at < shortlist + count * 8; at += 8) {
    let row = load<i32>(at, 4);
    const length = distance(i, row);
    while (row >= 0 && rank(row, length)) row = load<i32>(nextTwin + row * 4);
  }
  finishRanking();
}

/** Places each row by how many are nearer, which takes no branch. It fails if there are twins or ties. */
function placeByCounting(i: u32, count: u32, k: u32, rows: usize, distances: usize): bool {
  const bytes = count * 8;
  const last = shortlist + bytes - 8;
  let done: usize = 0;
  for (; done + 16 < bytes; done += 32) inline.always(storeDistances(i, shortlist + done, last, true, exact + done));
  if (done < bytes) inline.always(storeDistances(i, shortlist + done, last, false, exact + done));
  if (count & 1) v128.store(exact + bytes - 8, f64x2.replace_lane(v128.load(exact + bytes - 8), 1, Infinity));
  let taken: u32 = 0;
  let twins: i32 = -1;
  for (let at: usize = 0; at < bytes; at += 8) {
    const own = v128.load64_splat(exact + at);
    let nearer = i64x2.splat(0);
    for (let other: usize = 0; other < bytes; other += 16)
      nearer = i64x2.sub(nearer, f64x2.lt(v128.load(exact + other), own));
    const place = u32(i32x4.extract_lane(nearer, 0) + i32x4.extract_lane(nearer, 2));
    const row = load<i32>(shortlist + at, 4);
    store<i32>(select<usize>(rows + place * 4, discarded, place < k), row);
    store<f64>(select<usize>(distances + place * 8, discarded, place < k), f64x2.extract_lane(own, 0));
    taken |= 1 << place;
    twins &= load<i32>(nextTwin + row * 4);
  }
  return twins < 0 && popcnt(taken) === count;
}
