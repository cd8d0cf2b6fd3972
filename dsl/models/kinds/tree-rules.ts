import { is, type Rules } from "../../common/options";
import type { BoostingOptions } from "../../estimators/boosted-estimator";
import type { ForestOptions } from "../../estimators/forest-estimator";

const share = is.rule("a number above 0 and at most 1", (value) => is.positive.test(value) && (value as number) <= 1);
const common = { ntree: is.integer(1, 100_000), minNodeSize: is.integer(1), seed: is.seed };

export const forestRules: Rules<ForestOptions> = {
  ...common,
  mtry: is.integer(1),
  maxDepth: is.integer(1),
  engine: is.oneOf(["native", "ml-random-forest"]),
};

export const boostingRules: Rules<BoostingOptions> = {
  ...common,
  splitsPerTree: is.integer(1, 10_000),
  shrinkage: share,
  bagFraction: share,
};
