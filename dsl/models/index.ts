export type { Method } from "../estimators/knn-options";
export type { DistanceKernel, DistanceSpace } from "../estimators/pair-distances";
export type { Aggregate } from "../neighbors/aggregate";
export type { Weights } from "../neighbors/weights";
export type { AssessOptions, ImportanceOptions } from "./predictions/assess";
export type { ExplainOptions } from "./explain/explain";
export type { Explanation } from "./explain/explanation";
export { gbm, type GbmModel, type GbmOptions, type GbmSpecification } from "./kinds/gbm";
export { generateModels, type GenerateModelsOptions } from "./kinds/generate-models";
export { getFitted } from "./predictions/get-fitted";
export { knn, type KnnOptions, type KnnSpecification } from "./kinds/knn";
export type { DistanceAccuracyOptions, KnnModel, NeighborList, NeighborsOptions } from "./kinds/knn-model";
export type { MapFilesOptions } from "./maps/map-files";
export type { MapOptions } from "./maps/map-model";
export type { Model, Predictions } from "./model";
export type { YearlyMapOptions } from "./maps/map-years";
export { nnErrMap, type NnErrMapOptions } from "./maps/nn-err-map";
export type { Ordination } from "./explain/ordination";
export type { PredictOptions } from "./predictions/predict";
export {
  randomForest,
  type RandomForestModel,
  type RandomForestOptions,
  type RandomForestSpecification,
} from "./kinds/random-forest";
export { lm, logit, type RegressionModel, type RegressionSpecification } from "./kinds/regression";
export type { FitOptions, ModelType, Specification } from "./specification";
export { loadModel } from "./storage/load";
export type { Dropped } from "./training";
export { writeTile } from "./maps/write-tile";
