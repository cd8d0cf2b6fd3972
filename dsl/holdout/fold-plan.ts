import { DataError, OptionError } from "../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { counted } from "../common/wording";
import { type Fold, makeFolds } from "../estimators/folds";
import { isRaster, type Raster } from "../raster/raster";
import { areNamedFolds, trainingFolds, warnOfSplitPlots } from "./given-folds";
import { type Holdout, type IndependenceOptions, independenceRules, type PlotRows, resolveHoldout } from "./holdout";
import { clusterCaveat, revisitNote } from "./report";

export interface FoldOptions {
  /** The number of folds; fewer if there are not so many rows, groups or blocks. Default 10. */
  kfold?: number;
  /** Keeps each group in one fold: a column's name, or a label for each row. Default: the visits to each plot; `false` for none. */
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
  /** The x and y columns. Default: those of `Points`, else columns such as `x` and `y`, or `lon` and `lat`. */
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
  holdout: Holdout;
  /** What a report should say of the folds. */
  caveats: string[];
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
  const folds = trainingFolds(caller, lists, rows.table.rowCount);
  const holdout = resolveHoldout({}, rows);
  const scheme = folds.length > 1 ? `${folds.length} given folds` : "one holdout";
  return { folds, scheme, holdout, caveats: warnOfSplitPlots(caller, folds, holdout) };
}

function madeFolds(caller: string, rows: PlotRows, options: FoldOptions, defaultSeed: number): FoldPlan {
  checkOptions(`${caller}: folds`, options, rules);
  const { kfold = 10, blockSize, buffer, like, seed = defaultSeed } = options;
  const rival = (["groups", "like"] as const).find((name) => options[name]);
  if (rival && blockSize !== undefined)
    throw new OptionError(`${caller}: folds can follow ${rival} or blocks, not both. Give ${rival} or blockSize.`);
  const holdout = resolveHoldout(options, rows);
  const isCompact = holdout.buffer && !holdout.hasGivenGroups;
  const groupCount = isCompact ? 0 : new Set(holdout.groups).size;
  const unit = blockSize !== undefined ? "block" : options.groups ? "group" : "plot";
  if (groupCount === 1)
    throw new DataError(`${caller}: all the rows are in one ${unit}, so none can be held out. Use smaller ${unit}s.`);

  const folds = makeFolds(holdout, rows.table.ids, { count: kfold, seed, isRequested: true });
  let kind = groupCount ? `folds of ${counted(groupCount, unit)}` : isCompact ? "compact folds" : "random folds";
  if (like) kind = "distance-matched folds (kNNDM)";
  const scheme = `${folds.length} ${kind}${buffer === undefined ? "" : `, with a buffer of ${buffer}`}`;
  return { folds, scheme, holdout, caveats: [...revisitNote(holdout), ...clusterCaveat(holdout)] };
}
