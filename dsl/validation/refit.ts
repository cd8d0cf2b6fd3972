import { DataError } from "../common/errors";
import { runWork, type WorkOptions } from "../common/work";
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
  setup: ValidationSetup,
  predictors: readonly FoldPredictor[],
  { task, signal, threads, onProgress }: WorkOptions & { task: string },
): Float64Array[][] {
  const { folds, table, observed, tested } = setup;
  const all: Float64Array[][] = [];
  let start = 0;
  runWork(task, folds.length * predictors.length, { signal, onProgress }, (work) =>
    folds.forEach((fold, position) => {
      if (!fold.test.length) return work.advance(predictors.length);
      const [train, test] = [table.take(fold.train), table.take(fold.test)];
      const predictions = predictors.flatMap((predictor) => {
        const made = inFold(position, () => predictor(train, test, { signal, threads, onProgress: () => {} }));
        work.advance();
        return made;
      });
      predictions.forEach((prediction, i) => {
        all[i] ??= observed.map(() => new Float64Array(tested.length));
        codedLike(observed, prediction).forEach((values, response) => all[i][response].set(values, start));
      });
      start += fold.test.length;
    }),
  );
  return all;
}

function inFold<T>(position: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof DataError) throw new DataError(`In fold ${position + 1}: ${error.message}`, { cause: error });
    throw error;
  }
}
