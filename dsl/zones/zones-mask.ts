import { computedBand } from "../raster/prepare/bands";
import { defineOperation, derive, takePixels } from "../raster/operation";
import type { Raster } from "../raster/raster";
import type { Zoning } from "./zoning";

export const inBoxesOp = defineOperation<number[][]>(__filename, "inBoxesOp", (boxes) => async (window) => {
  const { left, top, width, height } = window;
  const cells = takePixels(width * height).fill(0);
  for (const [x0, y0, x1, y1] of boxes) {
    const [from, to] = [Math.max(0, Math.floor(x0) - left), Math.min(width, Math.ceil(x1) - left)];
    for (let row = Math.max(0, Math.floor(y0) - top); from < to && row < Math.min(height, y1 - top); row++)
      cells.fill(1, row * width + from, row * width + to);
  }
  return [cells];
});

export const hasIdOp = defineOperation<number[]>(__filename, "hasIdOp", (ids, [input]) => {
  const wanted = new Set(ids);
  return async (window) => (await input.read(window)).map((band) => band.map((id) => Number(wanted.has(id))));
});

/** A mask that keeps every cell that some of the zones touch. It may keep others near them. */
export function maskAround({ grid, shapes, band }: Zoning, zones: readonly number[]): Raster | undefined {
  const result = { grid, bands: [computedBand("mask")], cost: 0.01 };
  if (band)
    return derive(
      hasIdOp,
      zones.map((zone) => band.values[zone]),
      [band.raster],
      result,
    );
  return (
    shapes &&
    derive(
      inBoxesOp,
      zones.map((zone) => [...shapes.boxes.subarray(4 * zone, 4 * zone + 4)]),
      [],
      result,
    )
  );
}
