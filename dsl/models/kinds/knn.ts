import { OptionError } from "../../common/errors";
import { is, type Rule } from "../../common/options";
import { warn } from "../../common/warn";
import { counted, listOf } from "../../common/wording";
import type { WorkOptions } from "../../common/work";
import { requireRows } from "../../estimators/knn-estimator";
import { aggregationOf, type Method, type NeighborOptions } from "../../estimators/knn-options";
import { fitSpace } from "../../estimators/knn-spaces";
import { kindOf, METHOD_NAMES } from "../../estimators/methods";
import type { FormulaInput } from "../../formula/formula";
import { type Aggregate, AGGREGATES } from "../../neighbors/aggregate";
import { searchDepth, WEIGHT_NAMES, type Weights } from "../../neighbors/weights";
import { warnIfDegrees } from "./donors";
import { KnnModel } from "./knn-model";
import { plotsOf } from "../plots-of";
import { type ModelKind, Specification } from "../specification";
import { withCollinear } from "../training";
import { boostingRules, forestRules } from "./tree-rules";

/** Options of `knn`. One that does not concern the chosen method is not used. */
export interface KnnOptions extends NeighborOptions, WorkOptions {
  /**
   * What `gnn` does with rows whose responses are all 0, such as treeless plots. They are never used to fit the
   * ordination. `"drop"` also leaves them out of the model, so that it maps trees on bare ground. Default `"keep"`.
   */
  emptyRows?: "keep" | "drop";
}

/** A nearest-neighbour model that is yet to be fitted. */
export class KnnSpecification<Text extends string = string> extends Specification<Text, KnnOptions, KnnModel<Text>> {
  /** Sets the space in which neighbours are sought. */
  method(method: Method): this {
    return this.with({ method });
  }

  /** Sets how many neighbours make each prediction. */
  k(k: number): this {
    return this.with({ k });
  }

  /** Sets how the neighbours' values become one. */
  aggregate(aggregate: Aggregate): this {
    return this.with({ aggregate });
  }

  /** Sets the weights of `"dstWeighted"`: `"rank"`, a kernel's name, or a function of distance. */
  weights(weights: Weights): this {
    return this.with({ weights });
  }

  /** Takes neighbours only from plots of the same class: the name of a column, and of a band when mapping. */
  within(within: string): this {
    return this.with({ within });
  }

  /** Takes neighbours only from plots no further than this: in their map units, or metres for longitude and latitude. */
  maxDistance(maxDistance: number): this {
    return this.with({ maxDistance });
  }

  /** Sets how many axes `msn`, `msn2` and `gnn` keep. */
  nComponents(nComponents: number): this {
    return this.with({ nComponents });
  }

  /** Sets the trees for each response, for the `randomForest` and `gbm` methods. */
  ntree(ntree: number): this {
    return this.with({ ntree });
  }

  /** Sets the predictors drawn at each split, for the `randomForest` method. */
  mtry(mtry: number): this {
    return this.with({ mtry });
  }

  /** Sets the seed of every random step. */
  seed(seed: number): this {
    return this.with({ seed });
  }
}

const recordOf = (item: Rule): Rule =>
  is.rule(
    `an object that gives each response ${item.wanted}`,
    (value) => is.object.test(value) && Object.values(value as object).every(item.test),
  );
const someNames = is.rule(
  "a list of one or more names",
  (value) => is.listOf(is.text).test(value) && (value as string[]).length > 0,
);

/** @internal */
export const knnKind: ModelKind<Omit<KnnOptions, keyof WorkOptions>, KnnModel> = {
  type: "knn",
  rules: {
    k: is.integer(1),
    method: is.oneOf(METHOD_NAMES),
    aggregate: is.oneOf(AGGREGATES),
    aggregateFactors: is.oneOf(AGGREGATES),
    weights: is.either(is.oneOf(WEIGHT_NAMES), is.function),
    within: is.text,
    maxDistance: is.positive,
    nComponents: is.integer(1),
    pVal: is.between(0, 1),
    fitOn: is.either(is.text, someNames),
    emptyRows: is.oneOf(["keep", "drop"]),
    mtry: forestRules.mtry,
    rfMode: is.oneOf(["regression", "", "buildClasses"]),
    rfXsubsets: recordOf(someNames),
    forestWeights: is.either(is.listOf(is.nonNegative), recordOf(is.nonNegative)),
    ...boostingRules,
  },
  trainingRules: (options) => ({
    coding: "native",
    needsResponse: false,
    unusable: kindOf(options).unusable?.(options),
    donors: options,
  }),
  copies: ({ k = 1, aggregate }) => k === 1 || aggregate === "closest",
  learn(training, options, work) {
    const { k, aggregate, aggregateFactors, weights } = aggregationOf(options);
    if (weights && k > 1 && aggregate !== "dstWeighted" && aggregateFactors !== "dstWeighted")
      throw new OptionError(
        `knn: weights apply only to the "dstWeighted" aggregate, not "${aggregate}". Leave one of them out.`,
      );
    requireRows(searchDepth(k, weights), training.table.rowCount);
    warnIfDegrees(options, training.table);
    const { space, collinear = [] } = fitSpace(training.data, { ...options, ...work, plots: () => plotsOf(training) });
    const names = collinear.map((position) => training.data.predictors[position].name);
    const crowded =
      training.data.x.length >= training.table.rowCount ? " There are too few rows for so many predictors." : "";
    if (names.length)
      warn({
        code: "collinear-predictors",
        severity: "note",
        text: `Gave no weight to ${counted(names.length, "collinear predictor")}: ${listOf(names)}.${crowded}`,
      });
    return { fitted: { kind: "knn", options, space }, training: withCollinear(training, collinear) };
  },
  model: (...parts) => new KnnModel(...parts),
};

/**
 * Specifies a nearest-neighbour model: each row or cell takes the values of the training rows most like it.
 *
 * @example knn("height + cover ~ red + nir + elevation").method("msn").k(5).fit(plots).predictIndependent()
 */
export function knn<Text extends string>(fx: FormulaInput<Text>, options: KnnOptions = {}): KnnSpecification<Text> {
  return new KnnSpecification(knnKind as ModelKind<KnnOptions, KnnModel<Text>>, fx, options);
}
