import assert from "node:assert/strict";
import { test } from "node:test";
import { DistanceAccuracy } from "../../../dsl/accuracy/distance-accuracy";
import { createRaster } from "../../../dsl/raster/create-raster";
import { Raster } from "../../../dsl/raster/raster";
import { expectedRecipe } from "../../../dsl/study/expected-map";

test("the map of expected accuracy is the fit's prediction, within its limits", async () => {
  const cells = [0, 0.3, 2.5, 4, 100, NaN];
  const map = createRaster({ width: 6, height: 1, transform: [0, 1, 0, 0, 0, -1], bands: { distance: cells } });
  const rows = { ids: [1, 2, 3, 4, 5, 6, 7, 8], distances: Float64Array.of(1, 1.1, 1.2, 1.3, 5, 5.1, 5.2, 5.3) };
  for (const [outcome, outcomes] of [
    ["correct", Float64Array.of(1, 1, 1, 1, 0, 0, 0, 0)],
    ["error", Float64Array.of(0, 1, 0, 1, 8, 9, 8, 9)],
  ] as const) {
    const fit = new DistanceAccuracy("y", outcome, "linear", { ...rows, outcomes });
    const values = await new Raster(expectedRecipe(map.recipe, fit.line, "expected")).values();
    assert.deepEqual([...values], [...(await map.calc((distance) => fit.predict(distance)).values())]);
  }
});
