import { coefficientBlocks, coefficientFigures, coefficientTests, fitDoubts } from "../../accuracy/coefficients";
import { figureFrame } from "../../accuracy/figures";
import { categorical, range } from "../../common/columns";
import type { Block, Description } from "../../common/description";
import { DataError } from "../../common/errors";
import { warn } from "../../common/warn";
import { counted, listOf, quote } from "../../common/wording";
import type { WorkOptions } from "../../common/work";
import { fitRegression } from "../../estimators/regression-estimator";
import type { Target, TrainingData } from "../../estimators/training-data";
import type { FormulaInput } from "../../formula/formula";
import type { RegressionFit } from "../../numeric/regression";
import type { DataFrame } from "../../table/danfo";
import { describeModel } from "../describe-model";
import { Model } from "../model";
import { type ModelKind, Specification } from "../specification";
import { withCollinear } from "../training";

const termNames = ({ predictors }: TrainingData): string[] => predictors.map(({ name }) => name);
const fitsOf = (data: TrainingData): RegressionFit[] =>
  data.responses.map((_, response) => fitRegression(data, response));

/** A fitted linear or logistic regression for each response. */
export class RegressionModel<Text extends string = string> extends Model<Text> {
  /**
   * A row for each term, named as R names it: `estimate`, `stdError`, `statistic` and `pValue`. With several responses
   * the rows are `<response>:<term>`. An aliased term stays, as `NaN`.
   */
  get coefficients(): DataFrame {
    const { data } = this.training;
    const prefixes = data.responses.map(({ name }) => (data.responses.length > 1 ? `${name}:` : ""));
    const names = prefixes.flatMap((prefix) => termNames(data).map((term) => prefix + term));
    return figureFrame(coefficientFigures(names, fitsOf(data).flatMap(coefficientTests)));
  }

  /** @internal */
  describe(): Description {
    const { data } = this.training;
    const blocks = fitsOf(data).flatMap((fit, response): Block[] => {
      const { name, levels } = data.responses[response];
      const title = levels
        ? `Coefficients for the log-odds that ${name} is ${quote(levels[1])}`
        : `Coefficients for ${name}`;
      const [table, ...rest] = coefficientBlocks(termNames(data), fit);
      return [table.kind === "table" ? { ...table, title } : table, ...rest];
    });
    return describeModel(this, this.type === "lm" ? "Linear regression" : "Logistic regression", [], blocks);
  }
}

function regressionKind(
  type: "lm" | "logit",
  response: (target: Target) => Target,
): ModelKind<object, RegressionModel> {
  return {
    type,
    rules: {},
    trainingRules: () => ({ coding: "dummy", needsResponse: true, response }),
    learn(training, options) {
      const fits = fitsOf(training.data);
      new Set(fits.flatMap((fit) => fitDoubts(termNames(training.data), fit))).forEach((doubt) => warn(doubt));
      if (!fits[0].residualDf)
        warn(
          "There are as many coefficients as rows, so the fit is exact and its errors cannot be estimated. Use fewer terms.",
        );
      const coefficients = fits.map((fit) => fit.coefficients);
      const aliased = range(coefficients[0].length).filter((term) => Number.isNaN(coefficients[0][term]));
      return { fitted: { kind: type, options, coefficients }, training: withCollinear(training, aliased) };
    },
    model: (...parts) => new RegressionModel(...parts),
  };
}

const lmKind = regressionKind("lm", (target) => {
  if (!target.levels) return target;
  throw new DataError(`lm predicts numbers, and ${quote(target.name)} holds classes. Use logit, knn or randomForest.`);
});

const logitKind = regressionKind("logit", (target) => {
  const isBinary = !target.levels && target.values.every((value) => value === 0 || value === 1);
  const classes = isBinary ? { name: target.name, ...categorical(target.values) } : target;
  if (classes.levels?.length === 2) return classes;
  const found = classes.levels
    ? `${counted(classes.levels.length, "class", "classes")} (${listOf(classes.levels, 5)})`
    : "other numbers";
  throw new DataError(
    `logit needs a response of two classes, or of 0 and 1, and ${quote(target.name)} has ${found}. ` +
      "Make one with a comparison, such as I(cover > 0), or use knn or randomForest.",
  );
});

/** A regression that is yet to be fitted. */
export type RegressionSpecification<Text extends string = string> = Specification<
  Text,
  WorkOptions,
  RegressionModel<Text>
>;

/**
 * Specifies a least-squares regression, as R's `lm`.
 *
 * @example lm("height ~ nir + log(elevation)").fit(plots).coefficients
 */
export function lm<Text extends string>(
  fx: FormulaInput<Text>,
  options: WorkOptions = {},
): RegressionSpecification<Text> {
  return new Specification(lmKind as ModelKind<WorkOptions, RegressionModel<Text>>, fx, options);
}

/**
 * Specifies a logistic regression of two classes, as R's binomial `glm`. It models the odds of the class that sorts second.
 *
 * @example logit("I(cover > 50) ~ nir + swir1").fit(plots).predictProbability()
 */
export function logit<Text extends string>(
  fx: FormulaInput<Text>,
  options: WorkOptions = {},
): RegressionSpecification<Text> {
  return new Specification(logitKind as ModelKind<WorkOptions, RegressionModel<Text>>, fx, options);
}
