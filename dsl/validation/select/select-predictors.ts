import { DataError, OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { warn } from "../../common/warn";
import { summarisingWarnings } from "../../common/withheld-warnings";
import type { KnnOptions, KnnSpecification } from "../../models/kinds/knn";
import type { Specification } from "../../models/specification";
import type { TableInput } from "../../table/table";
import { innerFolds, outerFolds, withFolds } from "../nested";
import { predictFolds, refitting, type FoldPredictor } from "../refit";
import { PredictorSelection } from "./selection";
import { stepwise, type StepwiseOptions } from "./stepwise";
import {
  isSpecification,
  predictedByAll,
  prepareValidation,
  scoreOn,
  type ValidationSetup,
  type ValidationOptions,
  validationRules,
} from "../setup";

export interface SelectOptions extends StepwiseOptions, ValidationOptions {
  /** Repeat the whole search in five outer folds, for `heldOutScore`. It takes about four times as long. Default true. */
  nested?: boolean;
}

const rules: Rules<SelectOptions> = {
  ...validationRules,
  direction: is.oneOf(["forward", "backward"]),
  keep: is.oneOrList(is.text),
  tolerance: is.nonNegative,
  patience: is.integer(1),
  nested: is.boolean,
};

/**
 * Chooses among a formula's terms one at a time, by the cross-validated score of the model.
 *
 * @example selectPredictors(knn("height ~ red + nir + swir1 + slope").k(5), plots).best.fit(plots)
 */
export function selectPredictors<Text extends string>(
  specification: KnnSpecification<Text>,
  data: TableInput,
  options?: SelectOptions,
): PredictorSelection<KnnSpecification>;
/** Chooses among a formula's terms one at a time, by the cross-validated score of the model. */
export function selectPredictors(
  specification: Specification,
  data: TableInput,
  options?: SelectOptions,
): PredictorSelection;
export function selectPredictors(
  specification: Specification,
  data: TableInput,
  options: SelectOptions = {},
): PredictorSelection {
  checkValue("selectPredictors", "the model", specification, isSpecification);
  checkOptions("selectPredictors", options, rules);
  if ((specification.options as KnnOptions).rfXsubsets)
    throw new OptionError(
      "selectPredictors cannot change the predictors that rfXsubsets names. Leave that option out.",
    );
  const setup = prepareValidation("selectPredictors", [specification], data, options);
  return summarisingWarnings(() => {
    const all = setup.terms[0].filter((term) => term !== "(Intercept)");
    if (all.length < 2)
      throw new OptionError("selectPredictors needs a formula with two or more predictors that vary.");
    const search = stepwise(specification, all, options);
    const found = search(setup, options);
    const heldOutScore = options.nested === false ? NaN : nestedScore(setup, search, options);
    return new PredictorSelection(setup, found, heldOutScore);
  }, setup.warnings);
}

/** The score of the whole search: each outer fold is predicted by the terms that the other rows choose. */
function nestedScore(setup: ValidationSetup, search: ReturnType<typeof stepwise>, options: SelectOptions): number {
  const outer = withFolds(setup, outerFolds(setup));
  let fold = 0;
  const searching: FoldPredictor = (train, test, work) => {
    const inner = withFolds(setup, innerFolds(setup, outer.folds[fold++], options.seed));
    return refitting(search(inner, work).chosen.specification)(train, test, work);
  };
  try {
    const [predicted] = predictFolds(outer, [searching], { ...options, task: "Repeating the search in folds" });
    return scoreOn(outer, predicted, predictedByAll(predicted));
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    warn(`There is no held-out score, as the search cannot be repeated on fewer rows. ${error.message}`);
    return NaN;
  }
}
