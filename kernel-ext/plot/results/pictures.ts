import { Agreement } from "../../../dsl/validation/agreement/report";
import { AreaEstimate } from "../../../dsl/survey/area/area-estimate";
import { ValidationDistances } from "../../../dsl/accuracy/validation-distances";
import { VarianceInflation } from "../../../dsl/accuracy/variance-inflation";
import { PlotCheck } from "../../../dsl/checks/check-plots";
import { checkOptions } from "../../../dsl/common/options";
import { Explanation } from "../../../dsl/models/explain/explanation";
import { Comparison } from "../../../dsl/validation/compare/comparison";
import { LearningCurve } from "../../../dsl/validation/learning-curve/curve";
import { DistantRows } from "../../../dsl/validation/notably-distant";
import { PredictorSelection } from "../../../dsl/validation/select/selection";
import { Tuning } from "../../../dsl/validation/tune/tuning";
import { compose } from "../compose";
import { Figure } from "../figure";
import { figureRules, variablesRules, type VariablesOptions } from "../options";
import type { Picture } from "../picture";
import { agreementPicture } from "./agreement";
import { areaPicture } from "./area";
import { explanationPicture } from "./explanation";
import { plotCheckPicture } from "./plot-check";
import {
  comparisonPicture,
  distantRowsPicture,
  learningCurvePicture,
  selectionPicture,
  tuningPicture,
} from "./studies";
import { validationDistancesPicture } from "./validation-distances";
import { varianceInflationPicture } from "./variance-inflation";

/** The results that have one picture each, and no named plot. */
export type StudyResult =
  | Agreement
  | AreaEstimate
  | ValidationDistances
  | VarianceInflation
  | PlotCheck
  | Explanation
  | Tuning
  | LearningCurve
  | Comparison
  | PredictorSelection
  | DistantRows;

function drawerOf(value: unknown): ((options: VariablesOptions) => Picture) | undefined {
  if (value instanceof Agreement) return (options) => agreementPicture(value, options);
  if (value instanceof AreaEstimate) return () => areaPicture(value);
  if (value instanceof VarianceInflation) return () => varianceInflationPicture(value);
  if (value instanceof ValidationDistances) return () => validationDistancesPicture(value);
  if (value instanceof PlotCheck) return () => plotCheckPicture(value);
  if (value instanceof Explanation) return () => explanationPicture(value);
  if (value instanceof Tuning) return () => tuningPicture(value);
  if (value instanceof LearningCurve) return () => learningCurvePicture(value);
  if (value instanceof Comparison) return () => comparisonPicture(value);
  if (value instanceof PredictorSelection) return () => selectionPicture(value);
  if (value instanceof DistantRows) return () => distantRowsPicture(value);
  return undefined;
}

export const isStudyResult = (value: unknown): value is StudyResult => drawerOf(value) !== undefined;

export function plotStudy(result: StudyResult, options: VariablesOptions = {}): Figure {
  checkOptions("plot", options, result instanceof Agreement ? variablesRules : figureRules);
  return new Figure(compose(drawerOf(result)!(options), options));
}
