import type { Description } from "../../common/description";
import type { WorkOptions } from "../../common/work";
import { fitForests, type ForestOptions, forestSettings } from "../../estimators/forest-estimator";
import type { FormulaInput } from "../../formula/formula";
import { describeModel } from "../describe-model";
import { Model } from "../model";
import { type ModelKind, Specification } from "../specification";
import { forestRules } from "./tree-rules";

/** Options of `randomForest`. */
export interface RandomForestOptions extends ForestOptions, WorkOptions {}

/** A fitted random forest for each response. */
export class RandomForestModel<Text extends string = string> extends Model<Text> {
  /** @internal */
  describe(): Description {
    const { data } = this.training;
    const {
      ntree,
      mtry = Math.floor(Math.sqrt(data.x.length)),
      engine = "native",
    } = forestSettings(data, this.fitted.options);
    return describeModel(this, "Random forest", [["Trees", `${ntree} a response, mtry = ${mtry}, ${engine} engine`]]);
  }
}

/** A random forest that is yet to be fitted. */
export class RandomForestSpecification<Text extends string = string> extends Specification<
  Text,
  RandomForestOptions,
  RandomForestModel<Text>
> {
  /** Sets the trees for each response. */
  ntree(ntree: number): this {
    return this.with({ ntree });
  }

  /** Sets the predictors drawn at each split. */
  mtry(mtry: number): this {
    return this.with({ mtry });
  }

  /** Sets the seed of the bootstraps and draws. */
  seed(seed: number): this {
    return this.with({ seed });
  }
}

const randomForestKind: ModelKind<ForestOptions, RandomForestModel> = {
  type: "randomForest",
  rules: forestRules,
  trainingRules: () => ({ coding: "native", needsResponse: true }),
  learn(training, options, work) {
    const forests = fitForests(training.data, { ...options, ...work });
    return { fitted: { kind: "randomForest", options, forests }, training };
  },
  model: (...parts) => new RandomForestModel(...parts),
};

/**
 * Specifies a random forest for each response, numbers or classes.
 *
 * @example randomForest("forestType ~ red + nir + elevation").fit(plots).accuracy()
 */
export function randomForest<Text extends string>(
  fx: FormulaInput<Text>,
  options: RandomForestOptions = {},
): RandomForestSpecification<Text> {
  return new RandomForestSpecification(
    randomForestKind as ModelKind<RandomForestOptions, RandomForestModel<Text>>,
    fx,
    options,
  );
}
