import { OptionError } from "../common/errors";
import { is } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { type Fold, otherRows } from "../estimators/folds";
import { repeatedIn } from "../table/cells";
import type { Holdout } from "./holdout";

/** Row positions from 0: one list, or a list for each fold. The folds may be named, as in `{ Fold1: [0, 2], Fold2: [1, 3] }`. */
export type Rows = ArrayLike<number> | readonly ArrayLike<number>[] | { readonly [fold: string]: ArrayLike<number> };

type Lists = number[][] | undefined;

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

/** The folds that `trainNN`'s `inTrain` and `inTest` describe. Each defaults to the other's complement. */
export function trainTestFolds(inTrain: Rows | undefined, inTest: Rows | undefined, rowCount: number): Fold[] {
  const read = (rows: Rows, option: string): number[][] =>
    listsOf(rows).map((list) => checkedRows(list, `trainNN: ${option} has`, rowCount));
  const trains = inTrain && read(inTrain, "inTrain");
  const tests = inTest && read(pairedByName(inTrain, inTest), "inTest");
  if (trains && tests && trains.length !== tests.length)
    throw new OptionError(
      `trainNN: inTrain has ${counted(trains.length, "fold")} and inTest has ${tests.length}. Give as many of each.`,
    );
  const folds = completedFolds("trainNN", trains, tests, rowCount);
  const overlap = folds.flatMap(({ train, test }) => repeatedIn([...train, ...test]));
  if (overlap.length)
    warn(
      `trainNN: inTrain and inTest overlap in ${counted(overlap.length, "row")} (${listOf(overlap)}). Those can match themselves, so the accuracy is optimistic.`,
    );
  return folds;
}

/** The folds that lists of training rows describe. */
export function trainingFolds(caller: string, lists: readonly ArrayLike<number>[], rowCount: number): Fold[] {
  const trains = lists.map((list, fold) =>
    checkedRows(list, `${caller}: the training rows of fold ${fold + 1} include`, rowCount).sort((a, b) => a - b),
  );
  return completedFolds(caller, trains, undefined, rowCount);
}

/** Lists of rows are kept as given, even where they test a plot that they also train on. Gives the report's caveat. */
export function warnOfSplitPlots(caller: string, folds: readonly Fold[], { revisits }: Holdout): string[] {
  if (!revisits) return [];
  const split = folds.flatMap(({ train, test }) => {
    const trained = new Set(train.map((row) => revisits.codes[row]));
    return test.map((row) => revisits.codes[row]).filter((plot) => trained.has(plot));
  });
  if (!split.length) return [];
  const caveat = `The folds test ${counted(new Set(split).size, "plot")} that they also train on, in other rows with the same coordinates, so the accuracy is optimistic.`;
  warn(`${caller}: ${caveat} Give crossValidate a number of folds, and it keeps each plot whole.`);
  return [caveat];
}

function completedFolds(caller: string, trains: Lists, tests: Lists, rowCount: number): Fold[] {
  return (trains ?? tests ?? []).map((_, fold) => {
    const train = trains?.[fold] ?? otherRows(tests![fold], rowCount);
    const test = tests?.[fold] ?? otherRows(train, rowCount);
    if (train.length && test.length) return { train, test };
    throw new OptionError(`${caller}: fold ${fold + 1} has no rows to ${train.length ? "test" : "train"} on.`);
  });
}

function listsOf(rows: Rows): ArrayLike<unknown>[] {
  const items = areNamedFolds(rows) ? Object.values(rows) : Array.from(rows as ArrayLike<unknown>);
  const isNested = items.length > 0 && items.every((item) => Array.isArray(item) || ArrayBuffer.isView(item));
  return isNested ? (items as ArrayLike<unknown>[]) : [items];
}

/** `subject` starts an error's sentence. */
function checkedRows(list: ArrayLike<unknown>, subject: string, rowCount: number): number[] {
  const rows = Array.from(list) as number[];
  const bad = rows.findIndex((row) => !Number.isInteger(row) || row < 0 || row >= rowCount);
  if (bad >= 0)
    throw new OptionError(
      `${subject} ${quote(rows[bad])}, which is out of range: row positions count from 0, up to ${rowCount - 1}.` +
        (rows[bad] === rowCount ? " R counts from 1: take 1 from each." : ""),
    );
  const repeated = repeatedIn(rows);
  if (!repeated.length) return rows;
  throw new OptionError(
    `${subject} ${listOf(repeated)} more than once. Do not repeat a row: give row positions, not a fold for each row.`,
  );
}
