import { OptionError } from "../../common/errors";
import { rowsByKey } from "../../common/group-by";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { aggregationOf, methodOf, type Method } from "../../estimators/knn-options";
import { METHOD_NAMES } from "../../estimators/methods";
import { KnnSpecification } from "../../models/kinds/knn";
import { predictorsOf } from "../../models/targets";
import { AGGREGATES, Aggregator, type Aggregate } from "../../neighbors/aggregate";
import { searchDepth } from "../../neighbors/weights";
import type { TableInput } from "../../table/table";
import { predictFolds, type FoldPredictor } from "../refit";
import { rmseColumns } from "../rmse-columns";
import {
  byScore,
  predictedByAll,
  prepareValidation,
  scoreOn,
  type ValidationSetup,
  type ValidationOptions,
  validationRules,
} from "../setup";
import { Tuning, type Trial } from "./tuning";

export interface TuneOptions extends ValidationOptions {
  /** The numbers of neighbours to try. Default 1, 2, 3, 5, 7, 10, 15 and 20, as far as there are rows. */
  k?: number | readonly number[];
  /** The spaces to try. Default: the model's own. */
  method?: Method | readonly Method[];
  /** The aggregates to try. `"closest"` is tried with k = 1 only. Default: the model's own, else `"dstWeighted"`. */
  aggregate?: Aggregate | readonly Aggregate[];
}

const rules: Rules<TuneOptions> = {
  ...validationRules,
  k: is.oneOrList(is.integer(1)),
  method: is.oneOrList(is.oneOf(METHOD_NAMES)),
  aggregate: is.oneOrList(is.oneOf(AGGREGATES)),
};

const isKnnSpecification = is.rule(
  "a knn model that is not yet fitted, such as knn(formula); use compare for other models",
  (value) => value instanceof KnnSpecification,
);

const usualKs = [1, 2, 3, 5, 7, 10, 15, 20];

/**
 * Cross-validates a nearest-neighbour model with every combination of `k`, `method` and `aggregate`. Each space is
 * refitted in each fold, so none is scored on responses that it was fitted to.
 *
 * @example tune(knn("height ~ red + nir"), plots, { method: ["euclidean", "msn"] }).best.fit(plots)
 */
export function tune<Text extends string>(
  specification: KnnSpecification<Text>,
  data: TableInput,
  options: TuneOptions = {},
): Tuning<Text> {
  checkValue("tune", "the model", specification, isKnnSpecification);
  checkOptions("tune", options, rules);
  const own = specification.options;
  const setup = prepareValidation("tune", [specification], data, options);
  const fewestRows = setup.folds.reduce((fewest, { train }) => Math.min(fewest, train.length), Infinity);
  const ks = choices("k", options.k ?? usualKs.filter((k) => k === 1 || k < fewestRows));
  const aggregates = choices("aggregate", options.aggregate ?? own.aggregate ?? "dstWeighted");
  const byMethod = choices("method", options.method ?? methodOf(own)).map((method) =>
    aggregates.flatMap((aggregate) =>
      (aggregate === "closest" ? [1] : ks).map((k): Omit<Trial<Text>, "score" | "rmse"> => {
        const weights = [aggregate, own.aggregateFactors].includes("dstWeighted") ? own.weights : undefined;
        return { method, k, aggregate, specification: specification.with({ method, k, aggregate, weights }) };
      }),
    ),
  );
  const predictors = byMethod.map((trials) => sharingOneSearch(trials.map((trial) => trial.specification)));
  const predictions = predictFolds(setup, predictors, { ...options, task: "Tuning", said: setup.warnings });
  const entries = predictedByAll(predictions.flat());
  const scored = byMethod.flat().map((trial, i) => ({
    ...trial,
    score: scoreOn(setup, predictions[i], entries),
    rmse: rmseColumns(setup, predictions[i], entries),
  }));
  return new Tuning(setup, scored, heldOutScore(setup, predictions, entries));
}

/** Each fold takes the predictions of the settings that score best in the other folds, so nothing is refitted. */
function heldOutScore(setup: ValidationSetup, predictions: Float64Array[][], entries: number[]): number {
  const foldOf = setup.folds.flatMap(({ test }, fold) => test.map(() => fold));
  // Leave-one-out would cost as many scorings as there are rows.
  const parts = [...rowsByKey(foldOf.map((fold) => fold % 10)).values()];
  if (parts.length < 2) return NaN;
  const chosen = setup.observed.map(() => new Float64Array(foldOf.length));
  for (const part of parts) {
    const rows = new Set(part.map((entry) => setup.tested[entry]));
    const others = entries.filter((entry) => !rows.has(setup.tested[entry]));
    const [best] = predictions
      .map((predicted) => ({ predicted, score: scoreOn(setup, predicted, others) }))
      .sort(byScore);
    chosen.forEach((values, i) => part.forEach((entry) => (values[entry] = best.predicted[i][entry])));
  }
  return scoreOn(setup, chosen, entries);
}

function choices<T extends string | number>(name: string, given: T | readonly T[]): T[] {
  const distinct = [...new Set(asList(given))];
  if (!distinct.length)
    throw new OptionError(`tune: ${name} is an empty list. Give something to try, or leave it out.`);
  return distinct;
}

/** For models of one space: the deepest search holds the neighbours of every smaller k. */
function sharingOneSearch<Text extends string>(specifications: readonly KnnSpecification<Text>[]): FoldPredictor {
  const aggregations = specifications.map(({ options }) => aggregationOf(options));
  const depth = Math.max(...aggregations.map(({ k, weights }) => searchDepth(k, weights)));
  const most = Math.max(...aggregations.map(({ k }) => k));
  return (train, test, work) => {
    const { estimator, training } = specifications[0].fit(train, work);
    const neighbors = estimator.neighborsOfTable(predictorsOf(training, test), depth, work, most);
    return aggregations.map((aggregation) => {
      const aggregator = new Aggregator(neighbors, aggregation);
      return training.data.responses.map((response) => ({ ...response, values: aggregator.values(response) }));
    });
  };
}
