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

/** A PNG that states its resolution, which gives it a size on paper. */
export function withResolution(png: Buffer, dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi / 0.0254), at);
  chunk[16] = 1; // The unit is the metre.
  chunk.writeInt32BE(require("pngjs/lib/crc").crc32(chunk.subarray(4, 17)), 17);
  const headerEnd = 33;
  return Buffer.concat([png.subarray(0, headerEnd), chunk, png.subarray(headerEnd)]);
}
