import { DataError, OptionError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { counted } from "../common/wording";
import { heldOutFolds, type Fold } from "../estimators/independence";
import { clusterCaveat, revisitNote, unitsOf } from "./report";
import { resolveHoldout, independenceRules, type Holdout, type IndependenceOptions, type PlotRows } from "./holdout";
import { findCoordinates } from "../table/coordinates";
import { warnOfSplitPlots } from "./given-folds";
import { areNamedFolds } from "./given-folds";
import { isRaster, type Raster } from "../raster/raster";
import { blocksOf, groupedFolds, otherRows, randomFolds } from "../estimators/folds";
import { groundCoordinates } from "../coordinates/ground";

export interface FoldOptions {
  /** The number of folds; fewer if there are not so many rows, groups or blocks. Default 10. */
  kfold?: number;
  /** Keeps each group in one fold: a column's name, or a label for each row. Default: each place; `false` for none. */
  groups?: IndependenceOptions["groups"];
  /** Keeps each square of this side in one fold: in map units, or metres for longitude and latitude. Default: none. */
  blockSize?: number;
  /**
   * Trains on no row within this distance of a test row. On its own, it also makes each fold compact. With `groups` or
   * `blockSize`, it buffers those folds. Default: none.
   */
  buffer?: number;
  /** The raster to be mapped. Folds lie as far from each other as its cells lie from the plots. Default: none. */
  like?: Raster;
  /** The x and y columns. Default: the places of `Points`, else columns such as `x` and `y`, or `lon` and `lat`. */
  coordinates?: IndependenceOptions["coordinates"];
  /** Default 1. */
  seed?: number;
}

/** How rows are held out: a number of random folds, options for folds, or lists of training rows as `partition` gives, or caret names. */
export type Folds =
  | number
  | FoldOptions
  | readonly number[]
  | readonly (readonly number[])[]
  | { readonly [fold: `${string}${number}`]: readonly number[] };

export interface FoldPlan {
  folds: Fold[];
  /** Such as "10 random folds". */
  scheme: string;
  /** Rows that share a code are not independent of each other. */
  groups?: ArrayLike<number | string>;
  /** What a report should say of the folds. */
  caveats: string[];
  holdout?: Holdout;
}

const rules: Rules<FoldOptions> = {
  kfold: is.integer(2),
  groups: independenceRules.groups,
  blockSize: is.positive,
  buffer: is.nonNegative,
  like: independenceRules.like,
  coordinates: independenceRules.coordinates,
  seed: is.seed,
};

const rowList = is.listOf(is.integer(0));

export const isFolds = is.rule(
  "a number of folds (2 or more), options such as { blockSize: 5000 }, or lists of training rows",
  is.either(is.integer(2), is.object, rowList, is.listOf(rowList)).test,
);

export function planFolds(caller: string, rows: PlotRows, folds: Folds = 10, seed = 1): FoldPlan {
  checkValue(caller, "folds", folds, isFolds);
  if (isRaster.test(folds)) throw new OptionError(`${caller}: to match the folds to a raster, give { like: raster }.`);
  if (typeof folds === "number") return madeFolds(caller, rows, { kfold: folds }, seed);
  // No option's name ends in a digit, as "Fold1" does.
  if (areNamedFolds(folds) && Object.keys(folds).every((name) => /\d$/.test(name)))
    return planFolds(caller, rows, Object.values(folds) as number[][]);
  if (is.object.test(folds)) return madeFolds(caller, rows, folds as FoldOptions, seed);
  return givenFolds(caller, rows, (rowList.test(folds) ? [folds] : folds) as ArrayLike<number>[]);
}

function givenFolds(caller: string, rows: PlotRows, lists: readonly ArrayLike<number>[]): FoldPlan {
  const { rowCount } = rows.table;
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
  const { groups, revisits } = resolveHoldout({}, rows);
  const scheme = folds.length > 1 ? `${folds.length} given folds` : "one holdout";
  return { folds, scheme, groups, caveats: warnOfSplitPlots(caller, folds, revisits) };
}

function madeFolds(caller: string, rows: PlotRows, options: FoldOptions, studySeed: number): FoldPlan {
  checkOptions(`${caller}: folds`, options, rules);
  const { table } = rows;
  const { kfold = 10, blockSize, seed = studySeed, ...independence } = options;
  const rival = (["groups", "like"] as const).find((name) => options[name]);
  if (rival && blockSize !== undefined)
    throw new OptionError(`${caller}: folds can follow ${rival} or blocks, not both. Give ${rival} or blockSize.`);
  const holdout = resolveHoldout(independence, rows);
  const groups =
    blockSize === undefined
      ? holdout.groups
      : blocksOf(
          groundCoordinates(
            findCoordinates(table, {
              columns: options.coordinates,
              responses: rows.responses,
              neededBy: "blockSize",
              complete: true,
            }),
          ),
          blockSize,
        );
  // A buffer keeps a plot's visits from each other, and its folds must be compact.
  const isCompact = holdout.buffer && !options.groups && blockSize === undefined;
  const members = groups && !isCompact ? [...rowsByKey<number | string>(groups).values()] : undefined;
  const unit = blockSize !== undefined ? "block" : options.groups ? "group" : "plot";
  if (members?.length === 1)
    throw new DataError(`${caller}: all the rows are in one ${unit}, so none can be held out. Use smaller ${unit}s.`);

  const tests =
    holdout.matchedFolds?.(kfold, seed) ??
    (members ? groupedFolds(members, kfold, seed) : randomFolds(table.rowCount, kfold, seed));
  const buffer = options.like ? undefined : holdout.buffer;
  const folds = buffer
    ? heldOutFolds({ buffer, groups: members && foldCodes(tests, table.rowCount) }, table.ids, tests.length, seed)
    : tests.map((test) => ({ train: otherRows(test, table.rowCount), test }));
  let kind = members ? `folds of ${counted(members.length, unit)}` : buffer ? "compact folds" : "random folds";
  if (options.like) kind = "folds at the raster's distances";
  return {
    folds,
    groups: blockSize === undefined ? unitsOf(holdout) : groups,
    scheme: `${folds.length} ${kind}${buffer ? `, with a buffer of ${options.buffer}` : ""}`,
    caveats: [...revisitNote(holdout), ...(blockSize === undefined ? clusterCaveat(holdout) : [])],
    holdout,
  };
}

function foldCodes(tests: readonly number[][], rowCount: number): Float64Array {
  const codes = new Float64Array(rowCount);
  tests.forEach((test, fold) => test.forEach((row) => (codes[row] = fold)));
  return codes;
}
