export { assessMaps } from "./assess/assess-maps";
export type { MapAssessment } from "./assess/map-assessment";
export type { MapAssessmentOptions } from "./assess/options";
export type { Inputs } from "./inputs/inputs";
export type { InputOptions } from "./inputs/options";
export { readInputs } from "./inputs/read-inputs";
export type { MapStudy } from "./map-study";
export { runStudy, type StudyOptions } from "./run-study";
export type { StudyMaps } from "./write-maps";
