import "./verbs/frame-methods";

export { DataFrame, Series, concat, merge } from "./danfo";
export { Points, points, type PointsOptions } from "./points";
export { Polygons } from "./polygons";
export { readPoints, type ReadPointsOptions } from "./read-points";
export { readPolygons, type ReadPolygonsOptions } from "./read-polygons";
export { readTable } from "./read-table";
export type { ReadTableOptions } from "./read/options";
export type { TableInput } from "./table";
export type { CountOptions } from "./verbs/count";
export type { JoinOptions } from "./verbs/join";
export type { PivotLongerOptions } from "./verbs/pivot-longer";
export type { PivotWiderOptions } from "./verbs/pivot-wider";
export type { SliceOptions } from "./verbs/slice";
export type { VerbOptions } from "./verbs/verbs";
export { writeTable, type WriteTableOptions } from "./write-table";
export type { WriteFeaturesOptions } from "./write/options";
