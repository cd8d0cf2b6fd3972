import assert from "node:assert/strict";
import { test } from "node:test";
import {
  accuracy,
  calcIndices,
  edges,
  extractPoints,
  focal,
  getSample,
  mask,
  matchExtent,
  matchResolution,
  partition,
  readRaster,
  readTable,
  stack,
  temporalMetrics,
  trainNN,
} from "../../dsl";
import { pick } from "../../dsl/common/columns";
import { assertClose } from "../support/checks";
import { needsShared, shared } from "../support/shared";

const open = (name) => readRaster(shared("data/british-columbia/rasters", `${name}.tif`));

async function landsatMetrics() {
  const years = await Promise.all([2006, 2007, 2008].map((year) => open(`Landsat_BAP_${year}`)));
  return temporalMetrics(
    years.map((year) => calcIndices(year, { indices: ["NDVI", "TCB", "TCG", "TCW"], sat: "Landsat5TM" })),
  );
}

test("raw lidar and Landsat become a map with a five-fold R² of at least 0.5", needsShared, async () => {
  const [p95, cover, forest, dem, slope] = await Promise.all(
    ["ALS_metrics_p95", "ALS_metrics_cov_mean", "VLCE_forest_2008", "DEM", "DEM_slope"].map(open),
  );
  const lidar = stack([p95, cover]).rename(["p95", "cover"]);
  assert.throws(() => stack([lidar, forest]), /different grids.*matchExtent/s);
  const responses = focal(mask(matchExtent(matchResolution(lidar, forest), forest), forest));
  const predictors = focal(mask(stack([await landsatMetrics(), dem, slope]), forest));

  const { sample } = await getSample(edges(responses), { n: 230, mindist: 75 });
  const x = (await extractPoints(predictors, sample)).data.loc({ columns: [...predictors.bands] });
  const y = (await extractPoints(responses, sample)).data.loc({ columns: ["p95", "cover"] });
  const inTrain = partition(sample.data.cluster, { type: "kfold", kfold: 5 });
  const { model, preds } = trainNN(x, y, { inTrain, k: 5, ntree: 200 });
  const { table } = accuracy(preds);
  for (const name of ["p95", "cover"])
    assert.ok(table.at(name, "r2") >= 0.5, `R² of ${name} is ${table.at(name, "r2")}`);

  const map = await model.map(predictors);
  assert.deepEqual(map.bands, ["p95", "cover"]);
  assertClose((await extractPoints(map, sample)).data.p95.values, model.predict(x).p95.values, 1e-6);
  const [mapped, isForest] = [await map.values(), await forest.values()];
  assert.ok(mapped.every((value, cell) => Number.isNaN(value) === Number.isNaN(isForest[cell])));
});

test("indices and temporal metrics are foster's, for the cells that it sampled", needsShared, async () => {
  const [metrics, theirs] = [await landsatMetrics(), await readTable(shared("data/british-columbia/x.csv"))];
  const [dem, slope] = [await (await open("DEM")).values(), await (await open("DEM_slope")).values()];
  // The table has no coordinates, but height and slope together name a cell.
  const cells = theirs.DEM.values.map((height, row) =>
    dem.findIndex(
      (value, cell) => Math.abs(value - height) + Math.abs(slope[cell] - theirs.DEM_slope.values[row]) < 1e-9,
    ),
  );
  // Its greenness and wetness weigh swir1 with the sign opposite to Crist's, so they are not compared.
  for (const band of metrics.bands.filter((name) => /^(NDVI|TCB)/.test(name)))
    assertClose(pick(await metrics.values(band), cells), theirs[band].values, 1e-9, band);
});
