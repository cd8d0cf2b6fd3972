import type { PNG } from "pngjs";

/** Red, green, blue and opacity for each pixel, row by row. */
export interface Bitmap {
  width: number;
  height: number;
  data: Buffer;
}

const codec = (): typeof PNG.sync => require("pngjs").PNG.sync;

export function decodePng(bytes: Buffer): Bitmap {
  return codec().read(bytes);
}

/** Figures repeat whole runs of pixels, which compress best unfiltered. */
export function encodePng({ width, height, data }: Bitmap): Buffer {
  return codec().write({ width, height, data } as PNG, { filterType: 0, deflateStrategy: 0, deflateLevel: 9 });
}
