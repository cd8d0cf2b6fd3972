import assert from "node:assert/strict";
import { test } from "node:test";
import {
  calcIndices,
  crop,
  edges,
  focal,
  mask,
  matchResolution,
  temporalMetrics,
  terrain,
} from "../../../../dsl/raster/prepare";
import { resampleMethods } from "../../../../dsl/raster/prepare/footprints";
import { stack } from "../../../../dsl/raster/stack";
import { hills, readInWindows } from "./rasters";

const place = { transform: [585_000, 20, 0, 5_815_000, 0, -20], crs: 26910, gaps: 0.02 };
const [a, b] = [1, 2].map((seed) => hills({ width: 60, height: 50, ...place, seed }));
const albers = hills({ width: 1, height: 1, transform: [7, 33, 0, 11, 0, -33], crs: 5070 });

const steps = {
  ...Object.fromEntries(
    resampleMethods.flatMap((method) => [
      [`${method} resampling`, matchResolution(a, 13, { method })],
      [`${method} reprojection`, matchResolution(a, albers, { method })],
    ]),
  ),
  crop: crop(a, { xmin: 585_130, xmax: 586_000, ymin: 0, ymax: 5_814_900 }),
  mask: mask(a, b),
  "a focal mean": focal(a.calc(Math.sqrt), { w: 5 }),
  "a focal median": focal(a, { w: 5, fun: "median", keepNA: false }),
  edges: edges(a),
  calcIndices: calcIndices(stack([a.rename("red"), b.rename("nir")])),
  temporalMetrics: temporalMetrics([a, b, a]),
  terrain: terrain(a),
};

for (const [name, raster] of Object.entries(steps))
  test(`${name} gives the same bits at any window size`, async () => {
    const whole = await readInWindows(raster, raster.width, raster.height);
    assert.ok(whole[0].filter(Number.isFinite).length > 500);
    for (const [width, height] of [
      [7, 13],
      [256, 1],
      [17, 256],
    ])
      assert.deepEqual(await readInWindows(raster, width, height), whole);
  });

test("a chain of steps gives the same bits on worker threads", async () => {
  const large = hills({ width: 560, height: 560, ...place });
  const chain = focal(terrain(matchResolution(large, albers), { layers: "slope" }), { fun: "median" });
  assert.deepEqual(await chain.values(0, { threads: 2 }), (await readInWindows(chain, 300, 200))[0]);
});
