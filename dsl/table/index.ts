export type { PointsOptions } from "./coordinates";
export { DataFrame, Series, concat, merge } from "./danfo";
export { Points, points } from "./points";
export { readPoints, type ReadPointsOptions } from "./read-points";
export { readTable } from "./read-table";
export type { ReadTableOptions } from "./read/options";
export type { TableInput } from "./table";
export { writeTable, type WriteTableOptions } from "./write-table";
