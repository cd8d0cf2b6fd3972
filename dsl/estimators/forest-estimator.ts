import type { Columns } from "../common/columns";
import { OptionError } from "../common/errors";
import { counted } from "../common/wording";
import { runWork, type WorkOptions } from "../common/work";
import {
  type Forest,
  forestImportance,
  forestPredictor,
  forestSpread,
  predictOutOfBag,
  spreadOutOfBag,
} from "../trees/predicting/forest";
import { growForests } from "../trees/growing/forests";
import type { Estimates, ImportanceValues, Needs } from "./estimator";
import { excludesOthers, type Independence } from "./independence";
import { lossName } from "./permutation";
import { type Outputs, ResponseEstimator } from "./response-estimator";
import { type Target, type TrainingData, treePredictors, treeTarget } from "./training-data";

/** Options of `randomForest`. */
export interface ForestOptions {
  /** Trees for each response. Default 500. */
  ntree?: number;
  /** Predictors drawn at each split. Default ⌊√p⌋. */
  mtry?: number;
  /** A node of at most this many rows is not split. Default 5 for a number, 1 for a class. */
  minNodeSize?: number;
  /** Most splits from the root to a leaf. Default: no limit. */
  maxDepth?: number;
  /** What grows the trees. Default `"native"`; `"ml-random-forest"` is far slower. */
  engine?: "native" | "ml-random-forest";
  /** Seeds the bootstraps and draws. Default 1. */
  seed?: number;
}

type Options = ForestOptions & WorkOptions;

export const TREES_PER_RESPONSE = 500;

export function forestSettings(data: TrainingData, options: Options): Options & { ntree: number; seed: number } {
  const { ntree = TREES_PER_RESPONSE, seed = 1, mtry } = options;
  if (mtry !== undefined && mtry > data.x.length)
    throw new OptionError(
      `mtry is ${mtry}, but the model has only ${counted(data.x.length, "predictor")}. Use a smaller mtry.`,
    );
  return { ...options, ntree, seed };
}

export function fitForests(data: TrainingData, options: Options): Forest[] {
  return growForests(treePredictors(data), data.responses.map(treeTarget), forestSettings(data, options));
}

export class ForestEstimator extends ResponseEstimator<Forest> {
  constructor(
    data: TrainingData,
    forests: readonly Forest[],
    private readonly options: ForestOptions,
  ) {
    super(data, forests);
  }

  override estimate(x: Columns, targets: readonly Target[], needs: Needs = {}): Estimates {
    return this.withSpread(super.estimate(x, targets, needs), targets, needs, (forest) => forestSpread(forest, x));
  }

  override independent(targets: readonly Target[], independence: Independence, needs: Needs = {}): Estimates {
    const spreadOf = independence.allTrees ? forestSpread : spreadOutOfBag;
    const of = (some: readonly Target[]): Estimates =>
      this.withSpread(super.independent(some, independence), some, needs, (forest) => spreadOf(forest, this.data.x));
    // Refitting reports its own progress.
    if (excludesOthers(independence) && !independence.allTrees) return of(targets);
    return runWork("Predicting the training rows", targets.length, independence.work ?? {}, (work) => ({
      estimates: targets.flatMap((target) => {
        const { estimates } = of([target]);
        work.advance();
        return estimates;
      }),
    }));
  }

  importance(work: WorkOptions): ImportanceValues {
    const { data, parts, options } = this;
    const settings = { ...work, seed: options.seed ?? 1 };
    return {
      measure: `Increase in out-of-bag ${lossName(data.responses)} when permuted`,
      predictors: data.predictors.map(({ name }) => name),
      byResponse: data.responses.map((response, i) => [
        response.name,
        forestImportance(parts[i], treePredictors(data), treeTarget(response), settings),
      ]),
    };
  }

  protected predictor(forest: Forest): (x: Columns) => Outputs {
    return forestPredictor(forest);
  }

  protected independentOutputs(response: number, independence: Independence): Outputs {
    if (independence.allTrees) return this.outputs(response, this.data.x);
    if (!excludesOthers(independence)) return predictOutOfBag(this.parts[response], this.data.x);
    // No tree is likely to have missed a whole group.
    const folds = { count: 10, seed: this.options.seed };
    const refit = (data: TrainingData, work: WorkOptions): Forest => fitForests(data, { ...this.options, ...work })[0];
    return this.crossValidated(response, independence, folds, refit);
  }

  private withSpread(
    result: Estimates,
    targets: readonly Target[],
    needs: Needs,
    spreadOf: (forest: Forest) => Float64Array,
  ): Estimates {
    if (!needs.spread && !needs.localScale) return result;
    const estimates = result.estimates.map((estimate, i) => {
      const spread = estimate.levels ? undefined : spreadOf(this.parts[this.positionOf(targets[i])]);
      return { ...estimate, spread, localScale: spread };
    });
    return { estimates };
  }
}
