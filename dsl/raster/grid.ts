/** GDAL's six numbers: x = t[0] + column · t[1] + row · t[2], and y = t[3] + column · t[4] + row · t[5]. */
export type Transform = readonly [number, number, number, number, number, number];

/** Where a raster's cells lie. */
export interface Grid {
  /** Columns of pixels. */
  readonly width: number;
  /** Rows of pixels. */
  readonly height: number;
  /** From columns and rows to map coordinates. */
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
