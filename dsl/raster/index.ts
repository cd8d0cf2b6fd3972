export { createRaster, type CategoricalValues, type CreateRasterOptions, type PixelValues } from "./create-raster";
export type { Grid, Transform } from "./grid";
export type { Extent } from "./grids";
export { mergeShards } from "./jobs/merge-shards";
export { Raster, type CalcOptions } from "./raster";
export { readRaster, type ReadRasterOptions } from "./read-raster";
export { readTile, type ReadTileOptions } from "./read-tile";
export type { PixelFunction } from "./recipe/calc";
export { stack } from "./stack";
