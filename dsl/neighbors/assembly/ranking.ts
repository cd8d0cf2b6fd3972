// The k nearest rows so far, by float64 distance and then by row: a heap with the farthest on top, built in place in
// the output.
let rows: usize = 0;
let distances: usize = 0;
let capacity: u32 = 0;
let size: u32 = 0;

export function startRanking(rowsAt: usize, distancesAt: usize, k: u32): void {
  rows = rowsAt;
  distances = distancesAt;
  capacity = k;
  size = 0;
}

/** Ranks a row, and says whether it is among the k nearest so far. */
export function rank(row: i32, distance: f64): bool {
  if (size < capacity) siftUp(size++, row, distance);
  else if (isFarther(0, row, distance)) siftDown(row, distance);
  else return false;
  return true;
}

/** Sorts the heap, nearest first. */
export function finishRanking(): void {
  while (--size > 0) {
    const row = rowAt(size);
    const distance = distanceAt(size);
    put(size, rowAt(0), distanceAt(0));
    siftDown(row, distance);
  }
}

function siftUp(place: u32, row: i32, distance: f64): void {
  while (place > 0) {
    const parent = (place - 1) >> 1;
    if (isFarther(parent, row, distance)) break;
    put(place, rowAt(parent), distanceAt(parent));
    place = parent;
  }
  put(place, row, distance);
}

/** Replaces the top of the heap. */
function siftDown(row: i32, distance: f64): void {
  let place: u32 = 0;
  for (let child: u32 = 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size) child += u32(isFarther(child + 1, rowAt(child), distanceAt(child)));
    if (!isFarther(child, row, distance)) break;
    put(place, rowAt(child), distanceAt(child));
    place = child;
  }
  put(place, row, distance);
}

function isFarther(place: u32, row: i32, distance: f64): bool {
  return distanceAt(place) === distance ? rowAt(place) > row : distanceAt(place) > distance;
}

function rowAt(place: u32): i32 {
  return load<i32>(rows + place * 4);
}

function distanceAt(place: u32): f64 {
  return load<f64>(distances + place * 8);
}

function put(place: u32, row: i32, distance: f64): void {
  store<i32>(rows + place * 4, row);
  store<f64>(distances + place * 8, distance);
}
