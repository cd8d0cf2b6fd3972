import fc from "fast-check";
import { Random } from "../../../../dsl/common/random";
import { createRaster } from "../../../../dsl/raster/create-raster";
import { defineOperation, derive } from "../../../../dsl/raster/operation";
import { copyOverlap, wholeWindow } from "../../../../dsl/raster/windows";

/** A raster of one band, "v", from rows of values. */
export function fromRows(rows, { size = 10, left = 0, top = 0, crs = null, levels = undefined } = {}) {
  const values = rows.flat();
  const bands = { v: levels ? { values, levels } : values };
  return createRaster({
    width: rows[0].length,
    height: rows.length,
    transform: [left, size, 0, top, 0, -size],
    crs,
    bands,
  });
}

export async function rowsOf(raster, band: string | number = 0) {
  const values = [...(await raster.values(band))];
  return Array.from({ length: raster.height }, (_, row) => values.slice(row * raster.width, (row + 1) * raster.width));
}

/** Simulated hills with noise in band "v", or with `classes` whole numbers from 1. `gaps` is the share of no data. */
export function hills({
  width,
  height,
  transform = [0, 10, 0, 0, 0, -10],
  crs = null,
  gaps = 0,
  seed = 1,
  classes = 0,
}) {
  const random = new Random(seed);
  const values = Float64Array.from({ length: width * height }, (_, cell) => {
    if (random.next() < gaps) return NaN;
    if (classes) return 1 + random.below(classes);
    return Math.fround(
      100 + 40 * Math.sin((cell % width) / 7) * Math.cos(Math.floor(cell / width) / 5) + 5 * random.next(),
    );
  });
  return createRaster({ width, height, transform, crs, bands: { v: values } });
}

export const anyHills = fc.record({
  width: fc.integer({ min: 1, max: 24 }),
  height: fc.integer({ min: 1, max: 24 }),
  gaps: fc.constantFrom(0, 0.1, 0.6),
  seed: fc.nat(),
});

/** All the bands of a raster, read in windows of this size. */
export async function readInWindows(raster, width, height) {
  const bands = raster.bands.map(() => new Float64Array(raster.width * raster.height));
  for (let top = 0; top < raster.height; top += height)
    for (let left = 0; left < raster.width; left += width) {
      const window = { left, top, width, height };
      (await raster.read(window)).forEach((values, band) =>
        copyOverlap(values, window, bands[band], wholeWindow(raster)),
      );
    }
  return bands;
}

/** The same raster, and a list that grows with each window that is read from it. */
export function watched(raster) {
  const windows = [];
  const read = (window) => (windows.push(window), raster.read(window));
  return { raster: computed(raster.grid, raster.bandInfo, read), windows };
}

/** A raster whose windows come from a function, so that it can be of any size. */
export function computed(grid, bands, read) {
  return derive(
    defineOperation(__filename, "computed", () => read),
    { read },
    [],
    { grid, bands },
  );
}
