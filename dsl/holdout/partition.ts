import { categorical, isMissing, range, type Label } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { checkOptions, is, type Rules } from "../common/options";
import { Random } from "../common/random";
import { counted } from "../common/wording";
import { quantiles } from "../numeric/statistics";
import type { Series } from "../table/danfo";
import { cellsOfList } from "../table/frame";
import { dealFolds, otherRows } from "../estimators/folds";

export interface PartitionOptions {
  /**
   * `random holdout` draws from all rows alike. `group holdout` and `kfold` draw within each class, or within quantile
   * bands of a number, so that every part spans the values. Default `group holdout`.
   */
  type?: "random holdout" | "group holdout" | "kfold";
  /**
   * The share of rows that a holdout trains on. Each class or band keeps at least one row for training. Default 0.75.
   */
  p?: number;
  /** The number of folds, for `type: "kfold"`. Default 5. */
  kfold?: number;
  /** The number of quantile bands that a number is cut into. Default 5. */
  groups?: number;
  /** Default 1. */
  seed?: number;
}

const rules: Rules<PartitionOptions> = {
  type: is.oneOf(["random holdout", "group holdout", "kfold"]),
  p: is.fraction,
  kfold: is.integer(2),
  groups: is.integer(1),
  seed: is.seed,
};

/**
 * Splits rows for validation. Gives lists of training row positions, counted from 0: one list for a holdout, or one for
 * each fold. Pass them to `trainNN` as `inTrain`, or to `crossValidate`.
 * @example partition(plots.data.height, { type: "kfold", kfold: 5 })
 */
export function partition(values: Series | ArrayLike<Label | null>, options: PartitionOptions = {}): number[][] {
  checkOptions("partition", options, rules);
  const { type = "group holdout", p = 0.75, kfold = 5, groups = 5, seed = 1 } = options;
  if (type !== "kfold" && options.kfold !== undefined && options.type === undefined)
    throw new OptionError('partition: kfold is given, but the default type is a holdout. Add type: "kfold".');
  const cells = cellsOfList(values, "partition");
  const least = type === "kfold" ? kfold : 2;
  if (cells.length < least)
    throw new DataError(`partition: ${counted(cells.length, "row")} cannot be split into ${least} parts.`);
  const random = new Random(seed);
  const strata = type === "random holdout" ? [range(cells.length)] : stratify(cells, groups);
  for (const stratum of strata) random.shuffle(stratum);
  if (type === "kfold") return dealFolds(strata.flat(), kfold).map((test) => otherRows(test, cells.length));
  const training = holdout(strata, p);
  if (training.length === cells.length)
    throw new DataError(
      `partition: p = ${p} leaves none of the ${counted(cells.length, "row")} to test on, as each class or band ` +
        'keeps at least one for training. Lower p or groups, or use type: "random holdout".',
    );
  return [training];
}

/** The rows of each class or quantile band. Missing values make a stratum of their own. */
function stratify(cells: readonly (Label | null)[], bands: number): number[][] {
  const known = cells.filter((cell) => !isMissing(cell));
  if (!known.every((cell): cell is number => typeof cell === "number"))
    return [...rowsByKey(categorical(cells).values).values()];
  const count = Math.min(bands, cells.length);
  const limits = quantiles(
    known,
    range(count).map((band) => (band + 1) / count),
  );
  const bandOf = cells.map((cell) => (isMissing(cell) ? -1 : limits.findIndex((limit) => Number(cell) <= limit)));
  return [...rowsByKey(bandOf).values()];
}

/** Rounding is carried from one stratum to the next, so that many small strata still give the share `p` in all. */
function holdout(strata: readonly number[][], p: number): number[] {
  const training: number[] = [];
  let seen = 0;
  for (const stratum of [...strata].sort((a, b) => a.length - b.length)) {
    seen += stratum.length;
    const wanted = Math.max(1, Math.floor(p * stratum.length), Math.round(p * seen) - training.length);
    for (const row of stratum.slice(0, wanted)) training.push(row);
  }
  return training.sort((a, b) => a - b);
}
