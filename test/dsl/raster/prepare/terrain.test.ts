import assert from "node:assert/strict";
import { test } from "node:test";
import { transformer } from "../../../../dsl/crs/transformer";
import { createRaster } from "../../../../dsl/raster/create-raster";
import { cellToMap } from "../../../../dsl/raster/prepare/placement";
import { terrain } from "../../../../dsl/raster/prepare/terrain";
import { stack } from "../../../../dsl/raster/stack";
import { assertClose } from "../../../support/checks";
import { fromRows } from "./rasters";

/** The terrain of the middle cell of nine, whose heights are a function of x and y. */
async function middleOf(transform, heightAt, options = {}, crs = null) {
  const v = Array.from({ length: 9 }, (_, cell) =>
    heightAt(...cellToMap(transform)((cell % 3) + 0.5, Math.floor(cell / 3) + 0.5)),
  );
  const result = terrain(createRaster({ width: 3, height: 3, transform, crs, bands: { v } }), options);
  return (await result.read({ left: 1, top: 1, width: 1, height: 1 })).map(([value]) => value);
}

test("a plane has one slope and aspect, however its cells are shaped or turned", async () => {
  for (const transform of [
    [0, 10, 0, 0, 0, -10],
    [0, 10, 0, 0, 0, -25],
    [0, 10, 0, 0, 0, 10],
    [0, 8, 6, 0, 6, -8],
  ]) {
    const found = await middleOf(transform, (x, y) => (x - y) / Math.SQRT2);
    assertClose(found, [45, 315, 255]);
  }
});

test("a grid in degrees is measured in metres", async () => {
  const toUtm = transformer("EPSG:4326", "+proj=tmerc +lon_0=-123 +lat_0=60 +datum=WGS84");
  const heightAt = (x, y) => 0.3 * toUtm(x, y)[0] + 0.4 * toUtm(x, y)[1];
  const options = { layers: ["slope", "aspect"], unit: "percent" };
  const found = await middleOf([-123.0015, 0.001, 0, 60.0015, 0, -0.001], heightAt, options, 4326);
  assertClose(found, [50, 180 + (Math.atan(0.75) * 180) / Math.PI], 1e-5);
});

test("level ground has no aspect unless one is given, and zFactor scales heights", async () => {
  const square = [0, 10, 0, 0, 0, -10];
  assert.deepEqual(await middleOf(square, () => 7), [0, NaN, 181]);
  assert.deepEqual(await middleOf(square, () => 7, { layers: "aspect", flatAspect: -1 }), [-1]);
  assertClose(await middleOf(square, (x) => x, { layers: "slope", unit: "percent", zFactor: 0.3048 }), [30.48]);
});

test("terrain does not guess which band holds the heights", () => {
  assert.throws(() => terrain(stack([fromRows([[1]]), fromRows([[1]]).rename("w")])), /"v", "w". Select/);
});
