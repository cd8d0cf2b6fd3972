import type { Description } from "../../common/description";
import type { WorkOptions } from "../../common/work";
import { type BoostingOptions, boostingSettings, fitBoosted } from "../../estimators/boosted-estimator";
import type { FormulaInput } from "../../formula/formula";
import { describeModel } from "../describe-model";
import { Model } from "../model";
import { type ModelKind, Specification } from "../specification";
import { boostingRules } from "./tree-rules";

/** Options of `gbm`. */
export interface GbmOptions extends BoostingOptions, WorkOptions {}

/** Fitted boosted trees for each response. */
export class GbmModel<Text extends string = string> extends Model<Text> {
  /** @internal */
  describe(): Description {
    const { ntree, splitsPerTree, shrinkage, bagFraction } = boostingSettings(this.fitted.options);
    return describeModel(this, "Boosted trees", [
      ["Trees", `${ntree} a response, of up to ${splitsPerTree} splits`],
      ["Learning", `shrinkage = ${shrinkage}, bagFraction = ${bagFraction}`],
    ]);
  }
}

/** Boosted trees that are yet to be fitted. */
export class GbmSpecification<Text extends string = string> extends Specification<Text, GbmOptions, GbmModel<Text>> {
  /** Sets the boosting rounds for each response. */
  ntree(ntree: number): this {
    return this.with({ ntree });
  }

  /** Sets the splits in each tree. */
  splitsPerTree(splitsPerTree: number): this {
    return this.with({ splitsPerTree });
  }

  /** Sets the share of each tree's correction that is kept. */
  shrinkage(shrinkage: number): this {
    return this.with({ shrinkage });
  }

  /** Sets the seed of the rows drawn for each tree. */
  seed(seed: number): this {
    return this.with({ seed });
  }
}

const gbmKind: ModelKind<BoostingOptions, GbmModel> = {
  type: "gbm",
  rules: boostingRules,
  trainingRules: () => ({ coding: "native", needsResponse: true }),
  learn(training, options, work) {
    const models = fitBoosted(training.data, { ...options, ...work });
    return { fitted: { kind: "gbm", options, models }, training };
  },
  model: (...parts) => new GbmModel(...parts),
};

/**
 * Specifies gradient-boosted trees for each response, numbers or classes.
 *
 * @example gbm("height ~ red + nir + elevation", { ntree: 300, shrinkage: 0.05 }).fit(plots).scoreIndependent()
 */
export function gbm<Text extends string>(fx: FormulaInput<Text>, options: GbmOptions = {}): GbmSpecification<Text> {
  return new GbmSpecification(gbmKind as ModelKind<GbmOptions, GbmModel<Text>>, fx, options);
}
