import { extremes, range, type Columns } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { counted } from "../common/wording";
import { heldOutFolds, type Fold } from "../estimators/independence";
import { independenceOf, independenceRules, placesOf, type IndependenceOptions } from "../models/independence-options";
import { groupedFolds, otherRows, randomFolds, rowsByKey } from "../sampling/folds";
import type { Table } from "../table/table";

export interface FoldOptions {
  /** The number of folds; fewer if there are not so many rows, groups or blocks. Default 10. */
  kfold?: number;
  /** Keeps each group in one fold: a column's name, or a label for each row. Default: none. */
  groups?: IndependenceOptions["groups"];
  /** Keeps each square of this side in one fold: in map units, or metres for longitude and latitude. Default: none. */
  blockSize?: number;
  /** Trains on no row within this distance of a test row. On its own, it also makes each fold compact. Default: none. */
  buffer?: number;
  /** The x and y columns for `blockSize` and `buffer`. Default: the places of `Points`, else the columns `x` and `y`. */
  coordinates?: IndependenceOptions["coordinates"];
  /** Default 1. */
  seed?: number;
}

/** How rows are held out: a number of random folds, options for folds, or lists of training rows as `partition` gives. */
export type Folds = number | FoldOptions | readonly number[] | readonly (readonly number[])[];

export interface FoldPlan {
  folds: Fold[];
  /** Such as "10 random folds". */
  scheme: string;
  /** Rows that share a code are not independent of each other. */
  groups?: ArrayLike<number | string>;
}

const rules: Rules<FoldOptions> = {
  kfold: is.integer(2),
  groups: independenceRules.groups,
  blockSize: is.positive,
  buffer: is.nonNegative,
  coordinates: independenceRules.coordinates,
  seed: is.seed,
};

const rowList = is.listOf(is.integer(0));

export const isFolds = is.rule(
  "a number of folds (2 or more), options such as { blockSize: 5000 }, or lists of training rows",
  is.either(is.integer(2), is.object, rowList, is.listOf(rowList)).test,
);

export function planFolds(caller: string, table: Table, folds: Folds = 10, seed = 1): FoldPlan {
  checkValue(caller, "folds", folds, isFolds);
  if (typeof folds === "number") return madeFolds(caller, table, { kfold: folds }, seed);
  if (is.object.test(folds)) return madeFolds(caller, table, folds as FoldOptions, seed);
  return givenFolds(caller, table.rowCount, (rowList.test(folds) ? [folds] : folds) as ArrayLike<number>[]);
}

function givenFolds(caller: string, rowCount: number, lists: readonly ArrayLike<number>[]): FoldPlan {
  const folds = lists.map((list, position): Fold => {
    const train = Array.from(list).sort((a, b) => a - b);
    const test = otherRows(train, rowCount);
    const fail = (problem: string): never => {
      throw new OptionError(`${caller}: the training rows of fold ${position + 1} ${problem}`);
    };
    if (!train.length) fail("are an empty list.");
    if (train.at(-1)! >= rowCount)
      fail(`include ${train.at(-1)}, but the table has ${counted(rowCount, "row")}. Positions count from 0.`);
    if (train.length + test.length > rowCount)
      fail("repeat a row. Give lists of row positions, not a fold for each row.");
    if (!test.length) fail("leave none to test on.");
    return { train, test };
  });
  return { folds, scheme: folds.length > 1 ? `${folds.length} given folds` : "one holdout" };
}

function madeFolds(caller: string, table: Table, options: FoldOptions, studySeed: number): FoldPlan {
  checkOptions(`${caller}: folds`, options, rules);
  const { kfold = 10, blockSize, coordinates, seed = studySeed } = options;
  if (options.groups !== undefined && blockSize !== undefined)
    throw new OptionError(`${caller}: folds can keep groups or blocks together, not both. Give groups or blockSize.`);
  if (coordinates && blockSize === undefined && options.buffer === undefined)
    throw new OptionError(`${caller}: coordinates serve only blockSize and buffer. Give one of those too.`);
  const { buffer } =
    options.buffer === undefined
      ? { buffer: undefined }
      : independenceOf({ buffer: options.buffer, coordinates }, table);
  const groups =
    blockSize === undefined
      ? independenceOf({ groups: options.groups }, table).groups
      : blocksOf(placesOf(table, coordinates, "blockSize"), blockSize);

  const members = groups && [...rowsByKey<number | string>(groups).values()];
  const unit = blockSize === undefined ? "group" : "block";
  if (members?.length === 1)
    throw new DataError(`${caller}: all the rows are in one ${unit}, so none can be held out. Use smaller ${unit}s.`);
  const tests = members ? groupedFolds(members, kfold, seed) : randomFolds(table.rowCount, kfold, seed);
  const folds = buffer
    ? heldOutFolds({ buffer, groups: members && foldCodes(tests, table.rowCount) }, table.ids, tests.length, seed)
    : tests.map((test) => ({ train: otherRows(test, table.rowCount), test }));
  const kind = members ? `folds of ${counted(members.length, unit)}` : buffer ? "compact folds" : "random folds";
  return { folds, groups, scheme: `${folds.length} ${kind}${buffer ? `, with a buffer of ${options.buffer}` : ""}` };
}

/** The block of each row, counted from the least coordinates. */
function blocksOf(places: Columns, size: number): string[] {
  const origin = places.map((axis) => extremes(axis)[0]);
  return range(places[0].length).map((row) =>
    places.map((axis, i) => Math.floor((axis[row] - origin[i]) / size)).join(),
  );
}

function foldCodes(tests: readonly number[][], rowCount: number): Float64Array {
  const codes = new Float64Array(rowCount);
  tests.forEach((test, fold) => test.forEach((row) => (codes[row] = fold)));
  return codes;
}
