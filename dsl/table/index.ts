export { DataFrame, Series, concat, merge } from "./danfo";
export { Points, points, type PointsOptions } from "./points";
export { Polygons } from "./polygons";
export { readPoints, type ReadPointsOptions } from "./read-points";
export { readPolygons, type ReadPolygonsOptions } from "./read-polygons";
export { readTable } from "./read-table";
export type { ReadTableOptions } from "./read/options";
export type { TableInput } from "./table";
export { writeTable, type WriteTableOptions } from "./write-table";
