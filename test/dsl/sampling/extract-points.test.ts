import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { stack } from "../../../dsl/raster/stack";
import { extractPoints } from "../../../dsl/sampling/extract-points";
import { toFrame } from "../../../dsl/table/frame";
import { points } from "../../../dsl/table/points";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { fromRows, hills, watched } from "../raster/prepare/rasters";

test("each point gets its cell, or the mean of the window round it, in its own order", async () => {
  const raster = hills({ width: 300, height: 270, gaps: 0.2 });
  const values = await raster.values();
  const at = (column, row) => (column >= 0 && column < 300 ? (values[row * 300 + column] ?? NaN) : NaN);
  const near = fc.oneof(
    fc.integer({ min: -30, max: 3030 }),
    fc.integer({ min: 2540, max: 2580 }),
    fc.integer({ min: -10, max: 10 }),
  );
  await holds(
    fc.asyncProperty(
      fc.array(fc.record({ x: near, y: near.map((y) => -y) }), { minLength: 1 }),
      fc.constantFrom(1, 3, 5),
      async (places, window) => {
        const wanted = places.map(({ x, y }) => {
          const [column, row] = [Math.floor(x / 10), Math.floor(-y / 10)];
          const offsets = Array.from({ length: window }, (_, step) => step - (window >> 1));
          const found = offsets
            .flatMap((down) => offsets.map((across) => at(column + across, row + down)))
            .filter(Number.isFinite);
          return Number.isNaN(at(column, row)) ? NaN : found.reduce((a, b) => a + b) / found.length;
        });
        const { result, warnings } = await withWarnings(() => extractPoints(raster, points(places), { window }));
        assertClose(result.data.v.values, wanted);
        assert.equal(warnings.length, Number(wanted.some(Number.isNaN)));
      },
    ),
    50,
  );
});

test("points keep their IDs, columns and CRS, and meet the raster in its own", async () => {
  const place = { left: 499_985, top: 15, crs: 32631 };
  const type = fromRows(
    [
      [9, 9, 9],
      [9, 1, 9],
      [9, 9, 9],
    ],
    { ...place, levels: { 1: "bog", 9: "09" } },
  ).rename("type");
  const raster = stack([
    type,
    fromRows(
      [
        [1, 1, 1],
        [1, 10, 1],
        [1, 1, NaN],
      ],
      place,
    ),
  ]);
  const plots = points(toFrame(Object.entries({ x: [3, 3.0001, 4], y: [0, -0.0001, 0] }), ["a", "b", "c"]), {
    crs: 4326,
  });
  const { result, warnings } = await withWarnings(() => extractPoints(raster, plots));
  assert.deepEqual([result.data.index, result.x, result.crs], [["a", "b", "c"], plots.x, "EPSG:4326"]);
  assert.deepEqual(result.data.values, [
    [3, 0, "bog", 10],
    [3.0001, -0.0001, "09", NaN],
    [4, 0, null, NaN],
  ]);
  assert.match(warnings.join(), /of 3 points, 1 is outside the raster and 1 is on no data \(in "v"\)/);
  assert.deepEqual((await withWarnings(() => extractPoints(raster, plots, { window: 3 }))).result.data.values[0], [
    3,
    0,
    "09",
    17 / 8,
  ]);
});

test("only the cells near points are read", async () => {
  const { raster, windows } = watched(hills({ width: 600, height: 600 }));
  await extractPoints(raster, points({ x: [15, 5905], y: [-15, -5905] }), { window: 3, threads: 1 });
  assert.equal(
    windows.reduce((cells, { width, height }) => cells + width * height, 0),
    18,
  );
});

test("a column of a band's name is replaced with a warning, and points that all miss get a hint", async () => {
  const { result, warnings } = await withWarnings(() =>
    extractPoints(fromRows([[7]]), points({ x: [-120], y: [50], v: [1] })),
  );
  assert.deepEqual(result.data.values, [[-120, 50, NaN]]);
  assert.match(warnings.join(), /Give the points their CRS.*"v" replace/);
  await assert.rejects(extractPoints(fromRows([[7]]), { x: [1], y: [1] } as never), /must be Points/);
});
