export type { DistanceAccuracy } from "./distance-accuracy";
export type { DistanceLink } from "./distance-curve";
export type { Importance } from "./importance";
export type { MapAccuracyOptions } from "./map-accuracy";
export type { AccuracyReport } from "./report";
export type { ValidationDistances } from "./validation-distances";
export { accuracy, type AccuracyOptions } from "./accuracy";
export { type VarianceInflation, varianceInflation } from "./variance-inflation";
