import { OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { quote } from "../../common/wording";
import { runWork } from "../../common/work";
import type { Specification } from "../../models/specification";
import type { TableInput } from "../../table/table";
import { Bootstrap } from "./bootstrap";
import { Comparison, type Contender } from "./comparison";
import { predictFolds, refitting } from "../refit";
import { type SampledOptions, sampledRules } from "../sample-options";
import {
  isSpecification,
  predictedByAll,
  prepareValidation,
  scoreOn,
  type ValidationOptions,
  validationRules,
} from "../setup";

export interface CompareOptions extends ValidationOptions, SampledOptions {
  /** The confidence level of the intervals. Default 0.95. */
  level?: number;
  /** The number of bootstrap resamples. Default 1,000. */
  resamples?: number;
  /** Settles the resamples, and the folds unless they have a seed of their own. Default 1. */
  seed?: number;
}

const rules: Rules<CompareOptions> = {
  ...validationRules,
  ...sampledRules,
  level: is.fraction,
  resamples: is.integer(100, 1_000_000),
};

/**
 * Cross-validates models of the same responses on the same rows and folds, with paired bootstrap intervals on the
 * differences of their scores. Give them by name, or as a list to have them named after their settings.
 *
 * @example compare({ nearest: knn(fx).k(5), forest: randomForest(fx) }, plots, { folds: { blockSize: 2000 } })
 */
export function compare(
  models: Readonly<Record<string, Specification>> | readonly Specification[],
  data: TableInput,
  options: CompareOptions = {},
): Comparison {
  const named = namedModels(models);
  checkOptions("compare", options, rules);
  const { level = 0.95, resamples = 1000, seed = 1 } = options;
  const specifications = named.map(([, specification]) => specification);
  const setup = prepareValidation("compare", specifications, data, options);
  const predictors = specifications.map((each) => refitting(each));
  const predictions = predictFolds(setup, predictors, { ...options, task: "Comparing", said: setup.warnings });
  const entries = predictedByAll(predictions.flat());
  const contenders = named.map(([name, specification], i): Contender => {
    const predicted = predictions[i];
    const score = scoreOn(setup, predicted, entries);
    return { name, specification, predicted, score, resampled: new Float64Array(resamples) };
  });
  const bootstrap = new Bootstrap(setup, entries, level, seed);
  runWork("Resampling", resamples, options, (work) => {
    for (let resample = 0; resample < resamples; resample++) {
      const drawn = bootstrap.resample(resample);
      for (const { predicted, resampled } of contenders) resampled[resample] = scoreOn(setup, predicted, drawn);
      work.advance();
    }
  });
  return new Comparison(setup, contenders, bootstrap);
}

function namedModels(models: Parameters<typeof compare>[0]): [name: string, specification: Specification][] {
  const entries = typeof models === "object" && models && !isSpecification.test(models) ? Object.entries(models) : [];
  if (entries.length < 2)
    throw new OptionError("compare needs two or more models, such as { near: knn(fx), forest: randomForest(fx) }.");
  for (const [name, model] of entries) checkValue("compare", `model ${quote(name)}`, model, isSpecification);
  if (!Array.isArray(models)) return entries;
  const labels = entries.map(([, { label }]) => label);
  const isShared = (label: string): boolean => labels.indexOf(label) !== labels.lastIndexOf(label);
  return entries.map(([, model], i) => [isShared(model.label) ? `${model.label} (${i + 1})` : model.label, model]);
}
