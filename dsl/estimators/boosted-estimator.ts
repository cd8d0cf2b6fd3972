import type { Columns } from "../common/columns";
import type { WorkOptions } from "../common/work";
import { type Boosted, boostedImportance, boostedPredictor } from "../trees/predicting/boosting";
import { growBoostedModels } from "../trees/growing/boosted-models";
import type { ImportanceValues } from "./estimator";
import type { Independence } from "./independence";
import { type Outputs, ResponseEstimator } from "./response-estimator";
import { type TrainingData, treePredictors, treeTarget } from "./training-data";

/** Options of `gbm`. */
export interface BoostingOptions {
  /** Boosting rounds for each response. Default 100. */
  ntree?: number;
  /** Splits in each boosted tree. Default 3. */
  splitsPerTree?: number;
  /** The share of each boosted tree's correction that is kept. Default 0.1. */
  shrinkage?: number;
  /** The share of the rows that each boosted tree grows on. Default 0.5. */
  bagFraction?: number;
  /** Fewest rows in a leaf. Default 10. */
  minNodeSize?: number;
  /** Seeds every random step. Default 1. */
  seed?: number;
}

type Options = BoostingOptions & WorkOptions;

export const BOOSTING_FOLDS = 10;
export const BOOSTING_MEASURE = "Share of the decrease in training loss";

export function boostingSettings(options: Options): Required<BoostingOptions> & WorkOptions {
  const { ntree = 100, splitsPerTree = 3, shrinkage = 0.1, bagFraction = 0.5, minNodeSize = 10, seed = 1 } = options;
  return { ...options, ntree, splitsPerTree, shrinkage, bagFraction, minNodeSize, seed };
}

export function fitBoosted(data: TrainingData, options: Options): Boosted[] {
  return growBoostedModels(treePredictors(data), data.responses.map(treeTarget), boostingSettings(options));
}

export class BoostedEstimator extends ResponseEstimator<Boosted> {
  constructor(
    data: TrainingData,
    models: readonly Boosted[],
    private readonly options: BoostingOptions,
  ) {
    super(data, models);
  }

  importance(): ImportanceValues {
    return {
      measure: BOOSTING_MEASURE,
      predictors: this.data.predictors.map(({ name }) => name),
      byResponse: this.data.responses.map(({ name }, i) => [name, boostedImportance(this.parts[i])]),
    };
  }

  protected predictor(model: Boosted): (x: Columns) => Outputs {
    return boostedPredictor(model);
  }

  protected independentOutputs(response: number, independence: Independence): Outputs {
    if (independence.allTrees) return this.outputs(response, this.data.x);
    const folds = { count: BOOSTING_FOLDS, seed: this.options.seed };
    const refit = (data: TrainingData, work: WorkOptions): Boosted => fitBoosted(data, { ...this.options, ...work })[0];
    return this.crossValidated(response, independence, folds, refit);
  }
}
