import type { Columns } from "../common/columns";
import { FormulaError } from "../common/errors";
import { quote } from "../common/wording";
import type { WorkOptions } from "../common/work";
import type { NeighborIndex } from "../neighbors/neighbor-index";
import { gowerIndex } from "../neighbors/search/gower-index";
import { linearIndex } from "../neighbors/search/linear-index";
import type { GowerSpace, LinearSpace } from "../neighbors/space";
import { gnnSpace } from "../neighbors/spaces/gnn";
import { gowerSpace } from "../neighbors/spaces/gower";
import { euclideanSpace, rawSpace } from "../neighbors/spaces/linear";
import { mahalanobisSpace } from "../neighbors/spaces/mahalanobis";
import { msn2Space, msnSpace } from "../neighbors/spaces/msn";
import { leafIndex } from "../trees/leaf-index";
import { boostedSpace, forestSpace, type LeafSpace } from "../trees/leaf-space";
import { boostingSettings } from "./boosted-estimator";
import { forestSettings, TREES_PER_RESPONSE } from "./forest-estimator";
import { type Method, methodOf, type NeighborOptions } from "./knn-options";
import {
  abundances,
  predictorSubsets,
  requireResponses,
  responseWeights,
  shapingResponses,
  varyingResponses,
} from "./shaping";
import { type Target, type TrainingData, treePredictors, treeTarget } from "./training-data";

export type Space = LinearSpace | GowerSpace | LeafSpace;

export interface SpaceFit {
  space: Space;
  /** Positions of the predictors that the others already span. */
  collinear?: number[];
}

type Options = NeighborOptions & WorkOptions;

/** A method is a space, and nothing else. */
const spaces: Record<Method, (data: TrainingData, options: Options) => SpaceFit> = {
  raw: (data, options) => ({ space: rawSpace(numbers(data, options).length) }),
  euclidean: (data, options) => ({ space: euclideanSpace(numbers(data, options)) }),
  mahalanobis: (data, options) => mahalanobisSpace(numbers(data, options)),
  msn: (data, options) => msnSpace(numbers(data, options), varyingResponses(data, options), options),
  msn2: (data, options) => msn2Space(numbers(data, options), varyingResponses(data, options), options),
  gnn: (data, options) => gnnSpace(numbers(data, options), abundances(data, options), options),
  gower: (data) => ({ space: gowerSpace(data.x, treePredictors(data).levelCounts) }),
  randomForest(data, options) {
    const shaping = shapingResponses(data.responses, options);
    const rfMode = options.rfMode || "regression";
    const settings = { ...forestSettings(data, options), ...perResponse(data, shaping, options), rfMode };
    return { space: forestSpace(treePredictors(data), shaping.map(treeTarget), settings) };
  },
  gbm(data, options) {
    const shaping = requireResponses(data.responses, options);
    const settings = {
      ...boostingSettings({ ntree: TREES_PER_RESPONSE, ...options }),
      ...perResponse(data, shaping, options),
    };
    return { space: boostedSpace(treePredictors(data), shaping.map(treeTarget), settings) };
  },
};

export function fitSpace(data: TrainingData, options: Options): SpaceFit {
  return spaces[methodOf(options)](data, options);
}

export function indexOf(space: Space, training: Columns): NeighborIndex {
  if (space.kind === "linear") return linearIndex(space, training);
  return space.kind === "gower" ? gowerIndex(space, training) : leafIndex(space, training);
}

function perResponse(
  data: TrainingData,
  shaping: Target[],
  options: Options,
): { subsets?: number[][]; forestWeights?: number[] } {
  return { subsets: predictorSubsets(data, shaping, options), forestWeights: responseWeights(shaping, options) };
}

function numbers({ x, predictors }: TrainingData, options: Options): Columns {
  const category = predictors.find(({ levels }) => levels);
  if (!category) return x;
  throw new FormulaError(
    `${quote(category.name)} is categorical, and the "${methodOf(options)}" method measures only numbers. ` +
      'Use the method "gower", "randomForest" or "gbm", or take it out of the formula.',
  );
}
