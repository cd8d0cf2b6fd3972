import { OptionError } from "../common/errors";
import { is } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import type { Fold } from "../estimators/independence";
import { otherRows } from "../estimators/folds";
import type { RemeasuredPlots } from "../coordinates/remeasured";
import { repeatedIn } from "../table/cells";

/** Row positions from 0: one list, or a list for each fold. The folds may be named, as in `{ Fold1: [0, 2], Fold2: [1, 3] }`. */
export type Rows = ArrayLike<number> | readonly ArrayLike<number>[] | { readonly [fold: string]: ArrayLike<number> };

const isList = is.listOf(is.present).test;

/** Whether a value is an object of lists, as caret names its folds. */
export function areNamedFolds(value: unknown): value is Record<string, ArrayLike<number>> {
  const lists = is.object.test(value) ? Object.values(value as object) : [];
  return value?.constructor?.name === "Object" && lists.length > 0 && lists.every(isList);
}

export const isRows = is.rule(
  "a list of row positions, a list of such lists, or an object of them, as in { Fold1: [0, 2] }",
  (value) => isList(value) || areNamedFolds(value),
);

/** Named test folds, in the order of the training folds of the same names. */
function pairedByName(inTrain: Rows | undefined, inTest: Rows): Rows {
  if (!areNamedFolds(inTrain) || !areNamedFolds(inTest)) return inTest;
  const [names, others] = [Object.keys(inTrain), Object.keys(inTest)];
  if (names.length !== others.length || names.some((name) => !others.includes(name)))
    throw new OptionError(
      `trainNN: inTrain has the folds ${listOf(names)}, and inTest has ${listOf(others)}. Give them the same names.`,
    );
  return names.map((name) => inTest[name]);
}

/** The folds that `inTrain` and `inTest` describe. Each defaults to the other's complement. */
export function splitsOf(inTrain: Rows | undefined, inTest: Rows | undefined, rowCount: number): Fold[] {
  const trains = inTrain && foldsOf(inTrain, "inTrain", rowCount);
  const tests = inTest && foldsOf(pairedByName(inTrain, inTest), "inTest", rowCount);
  if (trains && tests && trains.length !== tests.length)
    throw new OptionError(
      `trainNN: inTrain has ${counted(trains.length, "fold")} and inTest has ${tests.length}. Give as many of each.`,
    );
  const folds = (trains ?? tests ?? []).map((_, fold) => ({
    train: trains?.[fold] ?? otherRows(tests![fold], rowCount),
    test: tests?.[fold] ?? otherRows(trains![fold], rowCount),
  }));
  const empty = folds.findIndex(({ train, test }) => !train.length || !test.length);
  if (empty >= 0)
    throw new OptionError(
      `trainNN: fold ${empty + 1} has no rows to ${folds[empty].train.length ? "test" : "train"} on.`,
    );
  const overlap = folds.flatMap(({ train, test }) => repeatedIn([...train, ...test]));
  if (overlap.length)
    warn(
      `trainNN: inTrain and inTest overlap in ${counted(overlap.length, "row")} (${listOf(overlap)}). Those can match themselves, so the accuracy is optimistic.`,
    );
  return folds;
}

/** Lists of rows are kept as given, even where they test a plot that they also train on. Gives the report's caveat. */
export function warnOfSplitPlots(
  caller: string,
  folds: readonly Fold[],
  revisits: RemeasuredPlots | undefined,
): string[] {
  if (!revisits) return [];
  const split = folds.flatMap(({ train, test }) => {
    const trained = new Set(train.map((row) => revisits.codes[row]));
    return test.map((row) => revisits.codes[row]).filter((plot) => trained.has(plot));
  });
  if (!split.length) return [];
  const caveat = `The folds test ${counted(new Set(split).size, "plot")} that they also train on, in other rows at the same place, so the accuracy is optimistic.`;
  warn(`${caller}: ${caveat} Give crossValidate a number of folds, and it keeps each plot whole.`);
  return [caveat];
}

function foldsOf(rows: Rows, option: string, rowCount: number): number[][] {
  const items = areNamedFolds(rows) ? Object.values(rows) : Array.from(rows as ArrayLike<unknown>);
  const isNested = items.length > 0 && items.every((item) => Array.isArray(item) || ArrayBuffer.isView(item));
  return (isNested ? (items as ArrayLike<unknown>[]) : [items]).map((list) => {
    const fold = Array.from(list) as number[];
    const bad = fold.findIndex((row) => !Number.isInteger(row) || row < 0 || row >= rowCount);
    if (bad >= 0)
      throw new OptionError(
        `trainNN: ${option} has ${quote(fold[bad])}, which is out of range: row positions count from 0, up to ${rowCount - 1}.` +
          (fold[bad] === rowCount ? " R counts from 1: take 1 from each." : ""),
      );
    const repeated = repeatedIn(fold);
    if (repeated.length)
      throw new OptionError(`trainNN: ${option} repeats the rows ${listOf(repeated)}. Give each once.`);
    return fold;
  });
}
