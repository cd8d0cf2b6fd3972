import assert from "node:assert/strict";
import { test } from "node:test";
import { crop } from "../../../../dsl/raster/prepare/crop";
import { points } from "../../../../dsl/table/points";
import { fromRows, rowsOf } from "./rasters";

const raster = fromRows(
  [
    [1, 2, 3],
    [4, 5, 6],
    [7, 8, 9],
  ],
  { left: 499_985, top: 15, crs: 32631 },
);

test("crop keeps the cells that cover a box, and no more", async () => {
  const cropped = crop(raster, { xmin: 499_995, xmax: 500_006, ymin: -5, ymax: 4 });
  assert.deepEqual(await rowsOf(cropped), [[5, 6]]);
  assert.deepEqual([cropped.transform, cropped.crs], [[499_995, 10, 0, 5, 0, -10], "EPSG:32631"]);
  assert.deepEqual(await rowsOf(crop(raster, { xmin: 0, xmax: 499_986, ymin: -1e9, ymax: 1e9 })), [[1], [4], [7]]);
});

test("crop takes the extent of a raster or of points, in any CRS, with a buffer", async () => {
  const middle = points({ x: [3], y: [0] }, { crs: "EPSG:4326" });
  assert.deepEqual(await rowsOf(crop(raster, middle)), [[5]]);
  assert.deepEqual(await rowsOf(crop(raster, middle, { buffer: 10 })), await rowsOf(raster));
  assert.deepEqual(await rowsOf(crop(raster, fromRows([[0]], { left: 3, top: 0, size: 1e-4, crs: 4326 }))), [
    [5, 6],
    [8, 9],
  ]);
});

test("crop refuses an area that is outside, inside out or not an area", () => {
  assert.throws(() => crop(raster, { xmin: 2, xmax: 4, ymin: -1, ymax: 1 }), /GridError.*covers \{ xmin: 499985/);
  assert.throws(() => crop(raster, { xmin: 4, xmax: 2, ymin: -1, ymax: 1 }), /xmin must be below xmax/);
  for (const area of [[1, 2, 3, 4], { x: [3], crs: null }])
    assert.throws(() => crop(raster, area as never), /must be \{ xmin, ymin, xmax, ymax \}/);
});
