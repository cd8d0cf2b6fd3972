export type { AreaStat } from "../raster/prepare/area-stats";
export { extractPoints, type ExtractPointsOptions } from "./extract-points";
export { getSample, type SampleOptions } from "./get-sample";
export type { Sample } from "./sample";
export type { StrataModel } from "./stratify";
