import { type BreakdownOptions, breakdownRules } from "../accuracy/breakdown";
import { pairsOf } from "../accuracy/pairs";
import { predictionsFrame, type FoldPredictions } from "../accuracy/predictions";
import { AccuracyReport } from "../accuracy/report";
import { type CheckOptions, checkRules } from "../checks/faults";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { counted } from "../common/wording";
import { workRules, type WorkOptions } from "../common/work";
import type { Specification } from "../models/specification";
import type { DataFrame } from "../table/danfo";
import type { TableInput } from "../table/table";
import { type FoldOptions, type Folds, isFolds } from "../holdout/fold-plan";
import { foldsAndOptions } from "./folds-argument";
import { predictFolds, refitting } from "./refit";
import { type SampledOptions, sampledRules } from "./sample-options";
import { isSpecification, predictedByAll, prepareValidation, type ValidationSetup } from "./setup";

export interface CrossValidateOptions extends CheckOptions, WorkOptions, SampledOptions, BreakdownOptions {
  /** What to score: responses or, for `knn`, any columns of the table. Default: the responses. */
  variables?: string | readonly string[];
  /** Settles the folds, unless they have a seed of their own. Default 1. */
  seed?: number;
  /** How rows are held out, if the options stand in place of that argument. Default: 10 random folds. */
  folds?: Folds;
}

const rules: Rules<CrossValidateOptions> = {
  ...workRules,
  ...checkRules,
  ...sampledRules,
  ...breakdownRules,
  variables: is.oneOrList(is.text),
  seed: is.seed,
  folds: isFolds,
};

/** The accuracy of a model on rows that played no part in fitting it. */
export class CrossValidation extends AccuracyReport {
  private readonly setup: ValidationSetup;
  private readonly predicted: readonly Float64Array[];

  /** @internal */
  constructor(
    setup: ValidationSetup,
    predicted: readonly Float64Array[],
    label: string,
    { choice }: Specification,
    { by, bins }: BreakdownOptions = {},
  ) {
    const folds = setup.folds.flatMap(({ test }, fold) => test.map(() => fold + 1));
    const variables = setup.observed.map((observed, i) => ({
      ...pairsOf({
        name: observed.name,
        observed,
        predicted: { values: predicted[i], levels: observed.levels },
        design: setup.design,
      }),
      folds,
    }));
    const { rowCount } = setup.table;
    const untested = rowCount - new Set(setup.tested).size;
    super(variables, {
      title: `Cross-validated accuracy of ${label} (${setup.scheme})`,
      caveats: [
        ...(untested ? [`${counted(untested, "row")} of ${rowCount.toLocaleString("en")} went untested.`] : []),
        ...setup.caveats,
        ...(choice ? [choice] : []),
      ],
      units: setup.tested.map((row) => setup.units?.[row] ?? row),
      distances: setup.distances,
      rows: setup.table.take(setup.tested),
      responses: setup.responses,
      by,
      bins,
    });
    this.setup = setup;
    this.predicted = predicted;
  }

  /** Every prediction: `id`, `variable`, `observed`, `predicted` and `fold` (from 1). Classes that are numbers are text. */
  get preds(): DataFrame {
    const { folds, observed, table } = this.setup;
    let end = 0;
    return predictionsFrame(
      folds.map(({ test }): FoldPredictions => {
        end += test.length;
        const own = (values: Float64Array): Float64Array => values.subarray(end - test.length, end);
        const variables = observed.map(({ name, values, levels }, i) => ({
          name,
          observed: { values: own(values), levels },
          predicted: { values: own(this.predicted[i]), levels },
        }));
        return { ids: test.map((row) => table.ids[row]), variables };
      }),
    );
  }

  /** The row positions that each fold trained on and was tested on. */
  get folds(): { train: number[]; test: number[] }[] {
    return structuredClone(this.setup.folds);
  }
}

/**
 * Cross-validation: refits a model without each fold (scaling, space and trees too), and predicts that fold. `folds` is
 * a number of random folds (default 10), options for grouped or spatial ones, or lists of training rows from
 * `partition`. A class that a fold never trained on counts as an error there, and a fold that cannot be fitted is an
 * error that names it. Lists of rows stay as given, with a warning if they split a plot. It also takes `{ folds: 5 }`
 * and its other options in one object, as `tune` does.
 *
 * @example crossValidate(knn("height ~ red + nir").method("msn").k(5), plots, { blockSize: 2000 })
 */
export function crossValidate(
  specification: Specification,
  data: TableInput,
  folds?: Folds | (CrossValidateOptions & FoldOptions),
  more: CrossValidateOptions = {},
): CrossValidation {
  checkValue("crossValidate", "the model", specification, isSpecification);
  const options = foldsAndOptions("crossValidate", folds, more, Object.keys(rules));
  checkOptions("crossValidate", options, rules);
  const setup = prepareValidation("crossValidate", [specification], data, options);
  const run = { ...options, said: setup.warnings };
  const [predicted] = predictFolds(setup, [refitting(specification, options.variables)], run);
  // Refuses folds in which nothing could be predicted.
  predictedByAll(predicted);
  return new CrossValidation(setup, predicted, specification.label, specification, options);
}
