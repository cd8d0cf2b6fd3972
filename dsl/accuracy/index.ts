export { partition, type PartitionOptions } from "../sampling/partition";
export { DistanceAccuracy } from "./distance-accuracy";
export type { DistanceLink } from "./distance-curve";
export { Importance } from "./importance";
export { AccuracyReport } from "./report";
