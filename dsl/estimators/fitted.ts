import type { Boosted } from "../trees/boosting";
import type { Forest } from "../trees/forest";
import { BoostedEstimator, type BoostingOptions } from "./boosted-estimator";
import type { Estimator } from "./estimator";
import { ForestEstimator, type ForestOptions } from "./forest-estimator";
import { KnnEstimator } from "./knn-estimator";
import type { NeighborOptions } from "./knn-options";
import type { Space } from "./knn-spaces";
import { RegressionEstimator } from "./regression-estimator";
import type { TrainingData } from "./training-data";

/** All that fitting learnt, as plain data: it is what goes to worker threads and into a saved model. */
export type Fitted =
  | { kind: "knn"; options: NeighborOptions; space: Space }
  | { kind: "randomForest"; options: ForestOptions; forests: Forest[] }
  | { kind: "gbm"; options: BoostingOptions; models: Boosted[] }
  | { kind: "lm" | "logit"; options: object; coefficients: Float64Array[] };

export function estimatorOf(fitted: Fitted, data: TrainingData): Estimator {
  switch (fitted.kind) {
    case "knn":
      return new KnnEstimator(data, fitted.space, fitted.options);
    case "randomForest":
      return new ForestEstimator(data, fitted.forests, fitted.options);
    case "gbm":
      return new BoostedEstimator(data, fitted.models, fitted.options);
    default:
      return new RegressionEstimator(data, fitted.coefficients);
  }
}

/** Microseconds to predict one row, roughly. */
export function costOfRow(fitted: Fitted, { ids, x, responses }: TrainingData): number {
  if ("coefficients" in fitted) return 0.002 * x.length * responses.length;
  const trees = (fitted.options.ntree ?? 500) * Math.max(1, responses.length);
  if (fitted.kind !== "knn" || fitted.space.kind === "leaves") return 0.02 * trees;
  return x.length * (fitted.space.kind === "gower" ? 0.0005 * ids.length : 0.001 * Math.sqrt(ids.length)) + 0.1;
}
