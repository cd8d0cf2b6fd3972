/** GDAL's six numbers: x = t[0] + column · t[1] + row · t[2], and y = t[3] + column · t[4] + row · t[5]. */
export type Transform = readonly [number, number, number, number, number, number];

/** Where a raster's cells lie. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly transform: Transform;
  /** `"EPSG:32613"`, or WKT for a system with no code, or `null` when unknown. */
  readonly crs: string | null;
}

/** A rectangle of cells. */
export interface Window {
  left: number;
  top: number;
  width: number;
  height: number;
}
