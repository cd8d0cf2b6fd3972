import type { WorkOptions } from "../common/work";
import { type FoldRun, runFolds } from "../estimators/run-folds";
import type { Target } from "../estimators/training-data";
import { matchLevels } from "../formula/match-levels";
import { estimateTable } from "../models/predictions/predict";
import type { Specification } from "../models/specification";
import { targetsOf } from "../models/targets";
import type { Table } from "../table/table";
import type { ValidationSetup } from "./setup";

/** Learns from one fold's training rows, and gives one or more predictions of every response for its test rows. */
export type FoldPredictor = (train: Table, test: Table, work: WorkOptions) => Target[][];

/** Fits everything afresh: scaling, space and trees. */
export function refitting(specification: Specification, variables?: string | readonly string[]): FoldPredictor {
  return (train, test, work) => {
    const model = specification.fit(train, work);
    const targets = targetsOf(model, variables, "crossValidate");
    const estimates = estimateTable(model, test, targets, {}, work);
    return [targets.map(({ name }, i) => ({ ...estimates[i], name }))];
  };
}

/** The values of each of `responses`, in their order and with their class positions. */
export function codedLike(responses: readonly Target[], predicted: readonly Target[]): Float64Array[] {
  return responses.map(({ name, levels }) => {
    const column = predicted.find((each) => each.name === name)!;
    return levels ? matchLevels(column, levels).codes : column.values;
  });
}

/** Every prediction that the predictors make, in their order: for each, an array for each response, following `tested`. */
export function predictFolds(
  { folds, table, observed, tested }: ValidationSetup,
  predictors: readonly FoldPredictor[],
  run: FoldRun,
): Float64Array[][] {
  const all: Float64Array[][] = [];
  let start = 0;
  runFolds(folds, { ...run, steps: predictors.length }, (fold, work, advance) => {
    const [train, test] = [table.take(fold.train), table.take(fold.test)];
    const predictions = predictors.flatMap((predictor, i) => {
      if (i) advance();
      return fold.test.length ? predictor(train, test, work) : [];
    });
    predictions.forEach((prediction, i) => {
      all[i] ??= observed.map(() => new Float64Array(tested.length));
      codedLike(observed, prediction).forEach((values, response) => all[i][response].set(values, start));
    });
    start += fold.test.length;
  });
  return all;
}
