export { agreement, type AgreementOptions } from "./agreement/agreement";
export type { Agreement } from "./agreement/report";
export { compare, type CompareOptions, type MapCompareOptions } from "./compare/compare";
export type { Comparison } from "./compare/comparison";
export { crossValidate, type CrossValidation, type CrossValidateOptions } from "./cross-validate";
export {
  type Footprints,
  predictFootprints,
  type FootprintOptions,
  type ListedFootprintOptions,
} from "./footprints/footprints";
export type { LearningCurve } from "./learning-curve/curve";
export { learningCurve, type LearningCurveOptions } from "./learning-curve/learning-curve";
export { mostUsed } from "./most-used";
export { type DistantRows, notablyDistant, type DistantOptions } from "./notably-distant";
export { selectPredictors, type SelectOptions } from "./select/select-predictors";
export type { PredictorSelection } from "./select/selection";
export { tune, type TuneOptions } from "./tune/tune";
export type { Tuning } from "./tune/tuning";
export { type TrainedNN, trainNN, type TrainNNOptions } from "./train-nn";
