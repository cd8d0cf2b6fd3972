import { type Columns, extremes, range, type RowId } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { Random } from "../common/random";
import { cutAcross, placeOf, PlaceTree } from "../neighbors/place-tree";
import { excluder, type Independence, tooFewLeft } from "./independence";

export interface Fold {
  train: number[];
  test: number[];
}

export interface FoldSettings {
  /** There are fewer folds if there are not so many rows or groups. */
  count: number;
  seed?: number;
  /** The user asked for folds, so they are of even size, and follow `like` however many they are. */
  isRequested?: boolean;
}

/** With more folds than this, each can afford its rows' own buffers. */
const MOST_MATCHED_FOLDS = 100;

/** Turns a holdout into folds. No fold trains on a row that one of its test rows excludes. */
export function makeFolds(independence: Independence, ids: readonly RowId[], settings: FoldSettings): Fold[] {
  const { count, seed = 1, isRequested } = settings;
  const matching = isRequested || count <= MOST_MATCHED_FOLDS ? independence.matching : undefined;
  // Matched folds stand in for the buffers of `like`.
  const buffer = matching ? undefined : independence.buffer;
  return (matching?.folds(count, seed) ?? testRows(independence, ids.length, settings)).map((test) => {
    const isBuffered = buffer ? bufferTest(buffer, test) : () => false;
    const train = otherRows(test, ids.length).filter((row) => !isBuffered(row));
    if (!train.length) throw tooFewLeft(independence, ids[test[0]], 0, 1);
    return { train, test };
  });
}

function testRows(independence: Independence, n: number, { count, seed = 1, isRequested }: FoldSettings): number[][] {
  const { groups, hasGivenGroups, buffer } = independence;
  // Scattered test rows would put nearly every other row in some buffer.
  if (buffer && !hasGivenGroups) return compactFolds(range(n), buffer.coordinates, count);
  if (!groups) return randomFolds(n, count, seed);
  const members = [...rowsByKey(groups).values()];
  if (!isRequested)
    return randomFolds(members.length, count, seed).map((fold) => inOrder(fold.flatMap((group) => members[group])));
  const folds = groupedFolds(members, count, seed);
  // Only the numbering changes. It is part of the seeded results, which must stay the same.
  return buffer ? new Random(seed).shuffle(folds.sort((a, b) => a[0] - b[0])) : folds;
}

const inOrder = (rows: number[]): number[] => rows.sort((a, b) => a - b);

/** Deals rows to `k` folds in turn, like cards. */
export function dealFolds(rows: readonly number[], k: number): number[][] {
  const folds = range(k).map((): number[] => []);
  rows.forEach((row, turn) => folds[turn % k].push(row));
  return folds.map(inOrder);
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
  return folds.map(inOrder);
}

/** Cuts across the longest side, again and again. */
function compactFolds(rows: number[], coordinates: Columns, most: number): number[][] {
  const count = Math.min(most, rows.length);
  if (count === 1) return [rows];
  const half = count >> 1;
  const [first, second] = cutAcross(coordinates, rows, Math.round((rows.length * half) / count));
  return [...compactFolds(first, coordinates, half), ...compactFolds(second, coordinates, count - half)];
}

/** Tells whether a row lies in the buffer of any test row. */
function bufferTest(buffer: NonNullable<Independence["buffer"]>, test: number[]): (row: number) => boolean {
  const { coordinates, distance } = buffer;
  const tree = new PlaceTree(coordinates, test);
  if (typeof distance === "number") return (row) => tree.reaches(placeOf(coordinates, row), distance);
  const [excludes, [, widest]] = [excluder({ buffer }), extremes(test.map((row) => distance[row]))];
  return (row) => tree.reaches(placeOf(coordinates, row), widest) && test.some((other) => excludes(other, row));
}

/** The rows of `n` that are not in `rows`, in order. */
export function otherRows(rows: ArrayLike<number>, n: number): number[] {
  const taken = new Set(Array.from(rows));
  return range(n).filter((row) => !taken.has(row));
}
