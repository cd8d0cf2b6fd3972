export { DistanceAccuracy } from "./distance-accuracy";
export type { DistanceLink } from "./distance-curve";
export { Importance } from "./importance";
export { AccuracyReport } from "./report";
export { accuracy, type AccuracyOptions } from "./accuracy";
export { Agreement } from "./agreement-report";
export { AreaEstimate } from "./area-estimate";
export { VarianceInflation, varianceInflation } from "./variance-inflation";
