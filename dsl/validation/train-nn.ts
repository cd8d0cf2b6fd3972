import { accuracy } from "../accuracy/accuracy";
import { predictionsFrame } from "../accuracy/predictions";
import type { AccuracyReport } from "../accuracy/report";
import { type CheckOptions, checkRules } from "../checks/faults";
import { Described } from "../common/described";
import type { Description } from "../common/description";
import { DataError, OptionError } from "../common/errors";
import { checkOptions, type Rules, withoutNulls } from "../common/options";
import { warn } from "../common/warn";
import { warningOnce } from "../common/withheld-warnings";
import { counted, listOf, quote } from "../common/wording";
import { workRules } from "../common/work";
import { runFolds } from "../estimators/run-folds";
import { spellName } from "../expression/deparse";
import type { Aggregate } from "../neighbors/aggregate";
import type { DataFrame } from "../table/danfo";
import { Table, type TableInput, toTable } from "../table/table";
import { classColumn, type DonorOptions } from "../models/kinds/donors";
import { resolveHoldout } from "../holdout/holdout";
import { knn, knnKind, type KnnOptions } from "../models/kinds/knn";
import type { KnnModel } from "../models/kinds/knn-model";
import { estimateTable } from "../models/predictions/predict";
import { isRows, type Rows, trainTestFolds, warnOfSplitPlots } from "../holdout/given-folds";
import { observedIn } from "../models/targets";

/** Options of `trainNN`: those of `knn`, whose `method` here defaults to `"randomForest"`, and these. */
export interface TrainNNOptions extends KnnOptions, CheckOptions {
  /** The training rows: positions from 0, or a list of them for each fold, which may be named. Default: all that are not in `inTest`. */
  inTrain?: Rows;
  /** The test rows, likewise. Default: all that are not in `inTrain`. */
  inTest?: Rows;
  /** Another name for `aggregate`. The two must not differ. */
  imputeCont?: Aggregate;
  /** Another name for `aggregateFactors`. */
  imputeFac?: Aggregate;
}

const rules: Rules<TrainNNOptions> = {
  ...knnKind.rules,
  ...workRules,
  ...checkRules,
  inTrain: isRows,
  inTest: isRows,
  imputeCont: knnKind.rules.aggregate,
  imputeFac: knnKind.rules.aggregate,
};

/** What `trainNN` gives. */
export class TrainedNN extends Described {
  /** @internal */
  constructor(
    /** The model, fitted to all rows. */
    readonly model: KnnModel,
    /**
     * The test rows' `id`, `variable`, `observed`, `predicted` and `fold` (from 1); `null` with no test rows. Classes
     * that are numbers are text, so that they stay classes.
     */
    readonly preds: DataFrame | null,
  ) {
    super();
  }

  /** The accuracy on the test rows, with a row for each response, as in `accuracy(preds).table`. */
  get table(): DataFrame {
    return this.report().table;
  }

  /** R² on the test rows. With several responses, choose one: `trained.of("height").r2`. */
  get r2(): number {
    return this.report().r2;
  }

  /** The root mean square error on the test rows. With several responses, choose one with `of`. */
  get rmse(): number {
    return this.report().rmse;
  }

  /** The mean of predicted minus observed on the test rows. With several responses, choose one with `of`. */
  get bias(): number {
    return this.report().bias;
  }

  /** The accuracy report of one response on the test rows. */
  of(variable: string): AccuracyReport {
    return this.report().of(variable);
  }

  private report(): AccuracyReport {
    if (this.preds) return accuracy(this.preds);
    throw new DataError("trainNN had no test rows. Give it inTrain or inTest, or use its model.accuracy().");
  }

  /** @internal */
  describe(): Description {
    const { title, blocks } = this.model.describe();
    if (!this.preds) return { title, blocks };
    return {
      title: `${title}, with its accuracy on the test rows`,
      blocks: [blocks[0], ...this.report().describe().blocks],
    };
  }
}

/**
 * Fits `knn` to a table of predictors and one of responses with the same rows, and tests it on held-out rows. An option
 * that is `null` is left out, as in R. Overlap of training and test rows is a warning.
 *
 * @example accuracy(trainNN(x, y, { inTrain: partition(y.p95, { type: "kfold" }), k: 5 }).preds)
 */
export function trainNN(
  x: TableInput,
  y: TableInput,
  given?: { [Name in keyof TrainNNOptions]?: TrainNNOptions[Name] | null } | null,
): TrainedNN {
  const options = withoutNulls(given, rules);
  checkOptions("trainNN", options, rules);
  const {
    inTrain,
    inTest,
    imputeCont,
    imputeFac,
    onProgress,
    check = true,
    method = "randomForest",
    ...rest
  } = options;
  for (const [alias, name] of [
    ["imputeCont", "aggregate"],
    ["imputeFac", "aggregateFactors"],
  ] as const)
    if (options[alias] && options[name] && options[alias] !== options[name])
      throw new OptionError(`trainNN: ${alias} is another name for ${name}, and they differ. Give only one.`);
  const { table, text } = joined(toTable(x, "trainNN"), toTable(y, "trainNN"), options);
  const aggregates = { aggregate: imputeCont ?? rest.aggregate, aggregateFactors: imputeFac ?? rest.aggregateFactors };
  const specification = knn(text, { ...rest, ...aggregates, method });
  const folds = trainTestFolds(inTrain, inTest, table.rowCount);
  const said = new Set<string>();
  const model = warningOnce(() => specification.fitTable(table, { onProgress }, check && { takesAll: true }), said);
  if (!folds.length) return new TrainedNN(model, null);
  warnOfSplitPlots("trainNN", folds, resolveHoldout({}, { table, responses: model.training.responses }));
  // The folds would only repeat, with other counts, what the whole fit said of its rows.
  const complete = new Set(model.training.table.ids);
  const tested = runFolds(folds, { ...options, said }, ({ train, test }, work) => {
    const part = specification.fit(table.take(train.filter((row) => complete.has(table.ids[row]))), work);
    const rows = table.take(test);
    const { responses } = part.training.data;
    const observed = observedIn(part.training, rows, responses);
    const predicted = estimateTable(part, rows, responses, {}, work);
    const variables = responses.map(({ name }, i) => ({ name, observed: observed[i], predicted: predicted[i] }));
    return { ids: rows.ids, variables };
  });
  return new TrainedNN(model, predictionsFrame(tested));
}

/** What `getSample` gives its points, and `extractPoints` then carries into both tables. */
const SAMPLE_COLUMNS = ["cluster", "x", "y"];

/** One table, and the formula of the responses on the predictors. A column that both hold is neither, nor is `within`. */
function joined(x: Table, y: Table, options: DonorOptions): { table: Table; text: string } {
  if (x.rowCount !== y.rowCount)
    throw new DataError(
      `trainNN: x has ${counted(x.rowCount, "row")} and y has ${y.rowCount}. Give the same rows in the same order.`,
    );
  const clash = x.hasOwnIds && y.hasOwnIds ? x.ids.findIndex((id, row) => id !== y.ids[row]) : -1;
  if (clash >= 0)
    throw new DataError(
      `trainNN: row ${clash} is ${quote(x.ids[clash])} in x but ${quote(y.ids[clash])} in y. Give the same rows in the same order.`,
    );

  const shared = x.names.filter((name) => y.names.includes(name));
  const differing = shared.filter((name) => x.cells(name).some((cell, row) => !Object.is(cell, y.cells(name)[row])));
  if (differing.length)
    throw new DataError(
      `trainNN: x and y both have ${listOf(differing)}, with different values. Rename one, or put the rows in the same order.`,
    );
  const within = classColumn(options, { names: [...new Set([...x.names, ...y.names])] });
  const [predictors, responses] = [x, y].map(({ names }) =>
    names.filter((name) => !shared.includes(name) && name !== within),
  );
  if (!predictors.length || !responses.length)
    throw new DataError(
      `trainNN: ${predictors.length ? "y" : "x"} has no column of its own. Give only predictors in x and only responses in y.`,
    );
  if (shared.some((name) => !SAMPLE_COLUMNS.includes(name) && name !== within))
    warn(`trainNN: x and y both have ${listOf(shared)}, so those are neither predictors nor responses.`);

  const columns = [...x.columns, ...y.columns.filter(([name]) => !shared.includes(name))];
  const sum = (names: string[]): string => names.map(spellName).join(" + ");
  return {
    table: new Table(columns, x.hasOwnIds ? x.ids : y.ids, x.location ?? y.location),
    text: `${sum(responses)} ~ ${sum(predictors)}`,
  };
}
