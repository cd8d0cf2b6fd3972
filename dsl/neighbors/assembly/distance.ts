import { COLUMN, coordinates, dimensions, isGower, points, ranges } from "./memory";

/** The reported distance from query i of the batch to a training row, in float64, its terms added in order. */
export function distance(i: u32, row: u32): f64 {
  const bytes = dimensions * 8;
  const point = points + row * bytes;
  return isGower ? gower(coordinates + i * 8, point, bytes) : euclidean(coordinates + i * 8, point, bytes);
}

/** Stores the Euclidean `distance` to the rows of two or four entries of a shortlist. Entries after `last` repeat it. */
export function storeDistances(i: u32, entry: usize, last: usize, isFour: bool, target: usize): void {
  const bytes = dimensions * 8;
  const a = points + load<u32>(entry, 4) * bytes;
  const b = points + load<u32>(min(entry + 8, last), 4) * bytes;
  const c = isFour ? points + load<u32>(entry + 16, 4) * bytes : a;
  const d = isFour ? points + load<u32>(min(entry + 24, last), 4) * bytes : a;
  let ab = f64x2.splat(0);
  let cd = ab;
  let query = coordinates + i * 8;
  let at: usize = 0;
  for (const end = bytes & ~15; at < end; at += 16, query += 2 * COLUMN) {
    const axes = v128.load64_lane(query + COLUMN, v128.load64_zero(query), 1);
    ab = Two.add(ab, axes, v128.load(a + at), v128.load(b + at));
    if (isFour) cd = Two.add(cd, axes, v128.load(c + at), v128.load(d + at));
  }
  if (at < bytes) {
    const axis = v128.load64_zero(query);
    ab = Two.add(ab, axis, v128.load64_zero(a + at), v128.load64_zero(b + at));
    if (isFour) cd = Two.add(cd, axis, v128.load64_zero(c + at), v128.load64_zero(d + at));
  }
  v128.store(target, f64x2.sqrt(ab));
  if (isFour) v128.store(target, f64x2.sqrt(cd), 16);
}

class Two {
  /** Adds the squared gaps along two axes, one after the other, to the sums of two rows. */
  @inline static add(sums: v128, query: v128, first: v128, second: v128): v128 {
    let a = f64x2.sub(query, first);
    let b = f64x2.sub(query, second);
    a = f64x2.mul(a, a);
    b = f64x2.mul(b, b);
    return f64x2.add(f64x2.add(sums, v128.shuffle<f64>(a, b, 0, 2)), v128.shuffle<f64>(a, b, 1, 3));
  }
}

/** Whether all of a query's coordinates are finite. */
export function isComplete(i: u32): bool {
  for (let axis: u32 = 0; axis < dimensions; axis++)
    if (!isFinite(load<f64>(coordinates + axis * COLUMN + i * 8))) return false;
  return true;
}

function euclidean(query: usize, point: usize, bytes: usize): f64 {
  let sum: f64 = 0;
  for (const end = point + bytes; point < end; point += 8, query += COLUMN) {
    const gap = load<f64>(query) - load<f64>(point);
    sum += gap * gap;
  }
  return sqrt(sum);
}

function gower(query: usize, point: usize, bytes: usize): f64 {
  let sum: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8, query += COLUMN) {
    const gap = abs(load<f64>(query) - load<f64>(point + at));
    const range = load<f64>(ranges + at);
    sum += range !== 0 ? gap / range : f64(gap !== 0);
  }
  return sum / f64(dimensions);
}
