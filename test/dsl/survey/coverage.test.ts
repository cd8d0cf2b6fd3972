import assert from "node:assert/strict";
import { test } from "node:test";
import { simulatedBiomass } from "../../coverage/samples";
import { coverageOf } from "../../coverage/study";

// A small version of `npm run test:coverage`.
const world = simulatedBiomass(3, 80);

test("95% intervals hold the truth of 90 to 98% of zones, and the estimates beat the map", async () => {
  const results = await coverageOf(world, { plots: 100, repeats: 6 }, ["9 ha", "36 ha"]);
  for (const { size, coverage, rmse, mapRmse } of results) {
    assert.ok(coverage >= 0.9 && coverage <= 0.98, `${size}: ${coverage}`);
    assert.ok(rmse < mapRmse, `${size}: ${rmse} against the map's ${mapRmse}`);
  }
});

test("with clusters, they hold that of at least 88% of quarters", async () => {
  const [{ coverage }] = await coverageOf(world, { plots: 150, clusters: 15, repeats: 25 }, ["Quarters"]);
  assert.ok(coverage >= 0.88, `${coverage}`);
});
