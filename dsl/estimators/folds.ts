import { type Columns, extremes, range } from "../common/columns";
import { Random } from "../common/random";

/** Deals rows to `k` folds in turn, like cards. Each fold's rows come back in order. */
export function dealFolds(rows: readonly number[], k: number): number[][] {
  const folds = range(k).map((): number[] => []);
  rows.forEach((row, turn) => folds[turn % k].push(row));
  return folds.map((fold) => fold.sort((a, b) => a - b));
}

/** The test rows of `k` random folds of `n` rows (`n` folds, if that is fewer). Their sizes differ by at most one. */
export function randomFolds(n: number, k: number, seed: number): number[][] {
  return dealFolds(new Random(seed).shuffle(range(n)), Math.min(n, k));
}

/** The test rows of `k` folds that split no group. The largest groups go first, each to the smallest fold so far. */
export function groupedFolds(groups: readonly (readonly number[])[], k: number, seed: number): number[][] {
  const folds = range(Math.min(groups.length, k)).map((): number[] => []);
  for (const group of new Random(seed).shuffle([...groups]).sort((a, b) => b.length - a.length)) {
    const smallest = folds.reduce((least, fold) => (fold.length < least.length ? fold : least));
    for (const row of group) smallest.push(row);
  }
  return folds.map((fold) => fold.sort((a, b) => a - b));
}

/** The square (or, on the globe, the cube) of each row, counted from the least coordinates. */
export function blocksOf(places: Columns, size: number): string[] {
  const origin = places.map((axis) => extremes(axis)[0]);
  return range(places[0].length).map((row) =>
    places.map((axis, i) => Math.floor((axis[row] - origin[i]) / size)).join(),
  );
}

/** The rows of `n` that are not in `rows`, in order. */
export function otherRows(rows: ArrayLike<number>, n: number): number[] {
  const taken = new Set(Array.from(rows));
  return range(n).filter((row) => !taken.has(row));
}
