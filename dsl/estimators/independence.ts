import { type Columns, extremes, pick, range, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { Random } from "../common/random";
import { counted, quote } from "../common/wording";
import type { WorkOptions } from "../common/work";
import type { Exclusion } from "../neighbors/exclusion";

/** What, besides the row itself, may not help to predict a training row. */
export interface Independence {
  /** A code for each row; rows that share one exclude each other. */
  groups?: Float64Array;
  /** Rows no further apart than `distance` exclude each other. */
  buffer?: { coordinates: Columns; distance: number };
  /** Use even the trees that saw the row. */
  allTrees?: boolean;
  work?: WorkOptions;
}

export interface Fold {
  train: number[];
  test: number[];
}

export function excludesOthers({ groups, buffer }: Independence): boolean {
  return Boolean(groups ?? buffer);
}

function excluder({ groups, buffer }: Independence): (a: number, b: number) => boolean {
  return (a, b) => {
    if (a === b || (groups && groups[a] === groups[b])) return true;
    if (!buffer) return false;
    let squares = 0;
    for (const axis of buffer.coordinates) squares += (axis[a] - axis[b]) ** 2;
    return Math.sqrt(squares) <= buffer.distance;
  };
}

/** The error for a row that has fewer other rows left than it needs. */
export function tooFewLeft(independence: Independence, id: RowId, left: number, needed: number): DataError {
  const causes = [independence.groups && "its group", independence.buffer && "the rows within its buffer"];
  const remedies = ["a smaller k", independence.groups && "smaller groups", independence.buffer && "a smaller buffer"];
  return new DataError(
    `Row ${quote(id)} has ${counted(left, "other row")} left after leaving out ` +
      `${causes.filter(Boolean).join(" and ") || "the row itself"}, but its independent prediction needs ${needed}. ` +
      `Use ${[...remedies.slice(needed > 1 ? 0 : 1), "more rows"].filter(Boolean).join(", or ")}.`,
  );
}

export function exclusionOf(
  independence: Independence,
  heldOut: Int32Array,
  ids: readonly RowId[],
  k: number,
): Exclusion {
  const tooFew = (row: number, left: number): Error => tooFewLeft(independence, ids[row], left, k);
  return { heldOut, excludes: excluder(independence), tooFew };
}

/** At most `count` folds for a model that must be refitted. No fold trains on a row that one of its test rows excludes. */
export function heldOutFolds(independence: Independence, ids: readonly RowId[], count: number, seed: number): Fold[] {
  const rows = range(ids.length);
  const { groups, buffer } = independence;
  const excludes = excluder(independence);
  // Scattered test rows would put nearly every other row in some buffer.
  const tests =
    buffer && !groups ? compactParts(rows, buffer.coordinates, count) : dealtParts(groups ?? rows, count, seed);
  return tests.map((test) => {
    const held = new Set(test);
    const train = rows.filter((row) => !held.has(row) && !(buffer && test.some((other) => excludes(other, row))));
    if (!train.length) throw tooFewLeft(independence, ids[test[0]], 0, 1);
    return { train, test };
  });
}

/** Shuffles the groups and deals them out. */
function dealtParts(groups: ArrayLike<number>, count: number, seed: number): number[][] {
  const shuffled = new Random(seed).shuffle([...new Set(Array.from(groups))]);
  const partOf = new Map(shuffled.map((group, position) => [group, position % count]));
  const parts = range(Math.min(count, shuffled.length)).map((): number[] => []);
  for (let row = 0; row < groups.length; row++) parts[partOf.get(groups[row])!].push(row);
  return parts;
}

/** Cuts across the longest side, again and again. */
function compactParts(rows: number[], coordinates: Columns, most: number): number[][] {
  const count = Math.min(most, rows.length);
  if (count === 1) return [rows];
  const spans = coordinates.map((axis) => extremes(pick(axis, rows))).map(([low, high]) => high - low);
  const axis = coordinates[spans.indexOf(Math.max(...spans))];
  const sorted = [...rows].sort((a, b) => axis[a] - axis[b]);
  const half = count >> 1;
  const cut = Math.round((rows.length * half) / count);
  return [
    ...compactParts(sorted.slice(0, cut), coordinates, half),
    ...compactParts(sorted.slice(cut), coordinates, count - half),
  ];
}
