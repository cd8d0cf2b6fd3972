import assert from "node:assert/strict";
import { test } from "node:test";
import { range } from "../../../dsl/common/columns";
import { knn } from "../../../dsl/models/kinds/knn";
import { lm } from "../../../dsl/models/kinds/regression";
import { mean } from "../../../dsl/numeric/statistics";
import { simulateLandscape } from "../../../dsl/simulation/simulate-landscape";
import { predictFootprints } from "../../../dsl/validation/footprints/footprints";
import { toFrame } from "../../../dsl/table/frame";
import { assertClose, withWarnings } from "../../support/checks";
import { columnOf, rowOf } from "../accuracy/tables";

const { predictors, plots } = simulateLandscape({ size: 24, plots: 40 });
const records = plots.data.index.map((id) => rowOf(plots.data, id));

test("each plot gets the mean of its pixels, as mapped by a model that never had that plot", async () => {
  const spec = knn("height ~ nir + swir1").method("raw").k(3);
  const { predictions } = await predictFootprints(spec.fit(plots), predictors);
  const [nir, swir1] = [await predictors.values("nir"), await predictors.values("swir1")];
  const [west, size, , north] = predictors.transform;
  const wanted = records.map((plot) => {
    const [column, row] = [Math.floor((plot.x - west) / size), Math.floor((north - plot.y) / size)];
    const cells = range(24 * 24).filter(
      (cell) => Math.abs((cell % 24) - column) < 2 && Math.abs(Math.floor(cell / 24) - row) < 2,
    );
    const model = spec.fit(records.filter((other) => other !== plot));
    return mean(columnOf(model.predict(cells.map((cell) => ({ nir: nir[cell], swir1: swir1[cell] }))), "height"));
  });
  assert.deepEqual(predictions.index, plots.data.index);
  assertClose(columnOf(predictions, "height"), wanted);
});

test("a footprint of one pixel gives the independent predictions, in any CRS and with a buffer", async () => {
  const spec = knn("height + forestType ~ nir + swir1 + elevation").k(3).ntree(30);
  for (const [model, options] of [
    [spec.fit(plots.toCrs("EPSG:4326")), {}],
    [spec.fit(plots.data), { buffer: 150 }],
    [spec.method("randomForest").fit(plots), {}],
  ]) {
    const { predictions } = await predictFootprints(model, predictors, { window: 1, ...options });
    assert.deepEqual(predictions.values, model.predictIndependent(options).values);
  }
});

test("other models are refitted without the plot", async () => {
  const model = lm("height ~ nir + swir1").fit(records.slice(0, 10));
  const { predictions } = await predictFootprints(model, predictors, { window: 1 });
  assertClose(predictions.values, model.predictIndependent().values);
});

test("listed pixels vote, a tie goes to the first, and a plot with no pixel is counted as missing", async () => {
  const sites = toFrame(
    [
      ["a", [0, 10, 20, 30]],
      ["type", ["fir", "pine", "yew", "fir"]],
    ],
    [..."pqrs"],
  );
  const model = knn("type ~ a").fit(sites);
  const pixels = { site: [..."pppqqr"], a: [0, 19, 21, 19, 1, NaN] };
  const { result } = await withWarnings(() => predictFootprints(model, pixels, { plot: "site" }));
  assert.deepEqual([columnOf(result.predictions, "type"), result.missing], [["yew", "yew", null, null], 2]);
  assert.throws(
    () => predictFootprints(model, { site: ["z"], a: [1] }, { plot: "site" }),
    /"z".*not the ID of any training row/,
  );
  assert.throws(() => predictFootprints(model, pixels), /which column of the table of cells/);
});

test("plots that are not on the raster, and an even window, are refused", async () => {
  const model = knn("height ~ nir").fit(records.map((plot) => ({ ...plot, x: 0 })));
  await assert.rejects(predictFootprints(model, predictors), /no plot lies on the raster/);
  await assert.rejects(predictFootprints(model, predictors, { window: 2 }), /window must be/);
});
