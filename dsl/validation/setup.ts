import { meanScore } from "../accuracy/measures";
import { matchedDistances, type ValidationDistances } from "../accuracy/validation-distances";
import { type CheckOptions, checkRules, warnOfFaults } from "../checks/faults";
import { pick, range } from "../common/columns";
import { DataError } from "../common/errors";
import { is, type Rules } from "../common/options";
import { warningOnce } from "../common/withheld-warnings";
import { listOf } from "../common/wording";
import { type WorkOptions, workRules } from "../common/work";
import { pickDesign, type RowDesign, rowDesignOf, weightingNotes } from "../design/design";
import { readDesign } from "../design/options";
import type { Target } from "../estimators/training-data";
import type { PlotRows } from "../holdout/holdout";
import { unitsOf } from "../holdout/report";
import { Specification } from "../models/specification";
import { targetsOf } from "../models/targets";
import { prepareTraining, type Training } from "../models/training";
import { sumOfSquares } from "../numeric/statistics";
import { otherRows } from "../estimators/folds";
import { toTable, type Table, type TableInput } from "../table/table";
import { isFolds, planFolds, type FoldOptions, type FoldPlan, type Folds } from "../holdout/fold-plan";
import { foldsAndDesign, type SampledOptions } from "./sample-options";

export const isSpecification = is.rule(
  "a model that is not yet fitted, such as knn(formula) or model.specification",
  (value) => value instanceof Specification,
);

/** Options of the functions that score several models on the same folds. */
export interface ValidationOptions extends WorkOptions, CheckOptions {
  /** How rows are held out, as in `crossValidate`. Default: 10 random folds. */
  folds?: Folds;
  /** Settles the folds, unless they have a seed of their own. Default 1. */
  seed?: number;
}

export const validationRules: Rules<ValidationOptions> = { ...workRules, ...checkRules, folds: isFolds, seed: is.seed };

/** What every cross-validation starts from: folds of the rows that all its models can use, and what was observed. */
export interface ValidationSetup extends FoldPlan, PlotRows {
  /** Rows that share a code are not independent of each other. */
  units?: Float64Array;
  distances?: ValidationDistances;
  /** The test rows of every fold, one fold after another. Observations and predictions follow this list. */
  tested: number[];
  observed: Target[];
  /** How each of those was sampled, if a design was given. */
  design?: RowDesign;
  /** What is scored, in every row of `table`. */
  variables: Target[];
  /** The terms of each model that vary. */
  terms: string[][];
  /** What has been said of the whole table. */
  warnings: ReadonlySet<string>;
}

export function prepareValidation(
  caller: string,
  specifications: readonly Specification[],
  data: TableInput,
  options: ValidationOptions & SampledOptions & { variables?: string | readonly string[] },
): ValidationSetup {
  const { seed, check = true, variables: named } = options;
  const { folds, design: given } = foldsAndDesign(caller, options.folds, options);
  const table = toTable(data, caller);
  const columns = readDesign(caller, table, given);
  const warnings = new Set<string>();
  // A row that a model cannot learn from, as gnn cannot from an empty plot, must still be predicted.
  const trainings = warningOnce(
    () =>
      specifications.map(({ formula, kind, options }) =>
        prepareTraining(formula, table, { ...kind.trainingRules(options), needsResponse: true, unusable: undefined }),
      ),
    warnings,
  );
  const rows = { table, responses: trainings.flatMap(({ responses }) => responses) };
  const plan = planFolds(caller, rows, folds, seed);
  const tests = plan.folds.map(({ test }) => test);
  const [units, distances] = [unitsOf(plan.holdout), matchedDistances(plan.holdout, tests)];
  const dropped = new Set(trainings.flatMap(({ dropped }) => dropped.rows.map(({ row }) => row)));
  if (check) {
    const formulas = specifications.map(({ checkedFormula }) => checkedFormula);
    warnOfFaults(table, formulas, { averages: true, isGrouped: saysWhatBelongsTogether(folds), dropped: [...dropped] });
  }
  const usable = (list: number[]): number[] => list.filter((row) => !dropped.has(row));
  const kept = plan.folds.map(({ train, test }) => ({ train: usable(train), test: usable(test) }));
  const tested = kept.flatMap(({ test }) => test);
  if (!tested.length) throw new DataError(`${caller}: no test row has every response and predictor.`);
  const [variables, ...others] = trainings.map((training, i) =>
    inEveryRow(targetsOf({ type: specifications[i].type, training }, named, caller), training, table),
  );
  const observed = variables.map((variable) => ({ ...variable, values: pick(variable.values, tested) }));
  if (observed.every(({ values, levels }) => !levels && sumOfSquares(values) === 0))
    throw new DataError(`${caller}: no response varies over the test rows, so there is nothing to score.`);
  others.forEach((responses) => requireSameResponses(caller, observed, responses));
  const terms = trainings.map(({ data }) => [...new Set(data.predictors.map(({ term }) => term))]);
  const design = pickDesign(rowDesignOf(columns), tested);
  const caveats = [...weightingNotes(columns, units), ...plan.caveats];
  return {
    ...plan,
    ...rows,
    design,
    caveats,
    folds: kept,
    units,
    distances,
    tested,
    observed,
    variables,
    terms,
    warnings,
  };
}

/** By groups, even `false`, or by coordinates. */
function saysWhatBelongsTogether(folds: Folds | undefined): boolean {
  const { groups, coordinates } = is.object.test(folds) ? (folds as FoldOptions) : ({} as FoldOptions);
  return groups !== undefined || coordinates !== undefined;
}

/** Targets of a training that has dropped some of the table's rows, with those rows put back as missing. */
function inEveryRow(targets: readonly Target[], { dropped }: Training, table: Table): Target[] {
  const kept = otherRows(
    dropped.rows.map(({ row }) => row),
    table.rowCount,
  );
  return targets.map((target) => {
    const values = new Float64Array(table.rowCount).fill(NaN);
    kept.forEach((row, position) => (values[row] = target.values[position]));
    return { ...target, values };
  });
}

function requireSameResponses(caller: string, some: readonly Target[], others: readonly Target[]): void {
  const [a, b] = [some, others].map((targets) =>
    listOf(targets.map(({ name, levels }) => `${name} (${levels ? "classes" : "numbers"})`).sort(), Infinity),
  );
  if (a !== b)
    throw new DataError(
      `${caller}: one model predicts ${a} and another ${b}, so their scores do not compare. ` +
        "Give all of them the same responses, with factor() around any that are classes.",
    );
}

/** What the scores measure. */
export function measureOf({ observed }: Pick<ValidationSetup, "observed">): string {
  const measures = [...new Set(observed.map(({ levels }) => (levels ? "share correct" : "R²")))].join(" and ");
  return observed.length > 1 ? `mean ${measures}` : measures;
}

/** The positions in `tested` that have every one of these predictions, so that all are scored on the same rows. */
export function predictedByAll(predictions: readonly Float64Array[]): number[] {
  const entries = range(predictions[0].length).filter((entry) =>
    predictions.every((each) => !Number.isNaN(each[entry])),
  );
  if (entries.length) return entries;
  throw new DataError("No test row could be predicted. Does each fold hold categories that the others lack?");
}

/** The score of a prediction of each response, over some positions in `tested`. */
export function scoreOn(
  { observed, design }: Pick<ValidationSetup, "observed" | "design">,
  predicted: readonly Float64Array[],
  entries: ArrayLike<number>,
): number {
  const drawn = pickDesign(design && { weights: design.weights }, entries);
  return meanScore(
    observed.map(({ values, levels }, i) => ({
      observed: pick(values, entries),
      predicted: pick(predicted[i], entries),
      levels,
      design: drawn,
    })),
  );
}

/** Sorts the best score first, and one that is undefined last. */
export function byScore(a: { score: number }, b: { score: number }): number {
  return Number(Number.isNaN(a.score)) - Number(Number.isNaN(b.score)) || b.score - a.score || 0;
}
