import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { knn, simulateLandscape } from "../../../dsl";
import { extremes } from "../../../dsl/common/columns";
import { mean, standardDeviation } from "../../../dsl/numeric/statistics";
import { holds } from "../../support/checks";

const { predictors, truth, plots } = simulateLandscape();
const column = (points, name) => points.data.column(name).values;
const cellsOf = ({ x, y }, { transform: t, width }) =>
  x.map((east, row) => ((y[row] - t[3]) / t[5] - 0.5) * width + (east - t[0]) / t[1] - 0.5);

function correlation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, i) => (value - meanA) * (b[i] - meanB))) / (standardDeviation(a) * standardDeviation(b));
}

test("the default landscape has its bands, grid and plots", () => {
  assert.equal(predictors.bands.join(" "), "elevation slope northness wetness blue green red nir swir1 swir2");
  assert.deepEqual(truth.bands, ["height", "cover", "biomass", "forestType"]);
  assert.deepEqual([truth.width, truth.height, truth.transform[1], truth.crs], [200, 200, 30, "EPSG:32611"]);
  assert.deepEqual([...truth.levels("forestType").values()], ["broadleaf", "conifer", "mixed", "wetland"]);
  assert.deepEqual(plots.data.columns, ["plotID", "x", "y", ...predictors.bands, ...truth.bands]);
  assert.deepEqual(plots.data.index, column(plots, "plotID"));
  assert.deepEqual([plots.length, plots.data.index[0], plots.crs], [300, 1, truth.crs]);
});

test("each plot holds the values of its own cell", async () => {
  const cells = cellsOf(plots, truth);
  for (const raster of [predictors, truth])
    for (const band of raster.bands) {
      const [values, levels] = [await raster.values(band), raster.levels(band)];
      assert.deepEqual(
        column(plots, band),
        cells.map((cell) => levels.get(values[cell]) ?? values[cell]),
        band,
      );
    }
});

test("plots lie at distinct cell centres, even when they fill the landscape", () => {
  const shapes = fc.record({
    size: fc.integer({ min: 2, max: 9 }),
    fill: fc.constantFrom(0.1, 0.6, 1),
    seed: fc.integer(),
  });
  const property = fc.property(shapes, fc.boolean(), ({ size, fill, seed }, isClustered) => {
    const count = Math.ceil(fill * size * size);
    const landscape = simulateLandscape({ size, plots: count, seed, clusters: isClustered ? 1 : undefined });
    const cells = cellsOf(landscape.plots, landscape.truth);
    assert.equal(new Set(cells).size, count);
    assert.ok(cells.every((cell) => Number.isInteger(cell) && cell >= 0 && cell < size * size));
    assert.ok(landscape.plots.data.values.flat().every((cell) => typeof cell === "string" || Number.isFinite(cell)));
  });
  holds(property, 25);
});

test("the seed settles the landscape, whatever the plots", async () => {
  const height = (options) => simulateLandscape({ size: 30, ...options }).truth.values("height");
  assert.deepEqual(await height({ plots: 20, clusters: 2 }), await height({ seed: 1 }));
  assert.notDeepEqual(await height({ seed: 2 }), await height({}));
  assert.deepEqual(simulateLandscape({ size: 30 }).plots.x, simulateLandscape({ size: 30 }).plots.x);
});

test("values are plausible, and correlate as a forest's do", async () => {
  const bands = {};
  for (const raster of [predictors, truth]) for (const band of raster.bands) bands[band] = await raster.values(band);
  const { height, cover, biomass, red, nir, swir1, slope, wetness, elevation, forestType } = bands;
  for (const [values, most] of [
    [height, 60],
    [cover, 100],
    [biomass, 800],
    [red, 0.2],
    [nir, 0.6],
    [slope, 60],
  ]) {
    const [low, high] = extremes(values);
    assert.ok(low >= 0 && high <= most && high > most / 3);
  }
  assert.ok(correlation(height, biomass) > 0.9);
  assert.ok(correlation(cover, red) < -0.3 && correlation(height, swir1) < -0.3 && correlation(slope, wetness) < -0.4);
  assert.ok(correlation(height.slice(1), height.slice(0, -1)) > 0.8, "neighbouring cells are alike");
  const meanOf = (values, type) => mean(values.filter((_, cell) => truth.levels(3).get(forestType[cell]) === type));
  assert.ok(meanOf(nir, "broadleaf") > 1.2 * meanOf(nir, "conifer"));
  assert.ok(meanOf(elevation, "conifer") > meanOf(elevation, "broadleaf") + 50);
  assert.ok(meanOf(wetness, "wetland") > meanOf(wetness, "mixed") + 2);
});

test("five neighbours predict each amount well, but far from perfectly", () => {
  for (const response of ["height", "cover", "biomass"]) {
    const score = knn(`${response} ~ ${predictors.bands.join(" + ")}`, { k: 5 })
      .fit(plots)
      .scoreIndependent();
    assert.ok(score > 0.55 && score < 0.8, `${response}: ${score}`);
  }
});

test("clustered plots lie close to the others of their cluster", () => {
  const clustered = simulateLandscape({ size: 100, plots: 60, clusters: 4 }).plots;
  for (const cluster of [1, 2, 3, 4]) {
    const x = clustered.x.filter((_, row) => column(clustered, "cluster")[row] === cluster);
    assert.equal(x.length, 15);
    assert.ok(standardDeviation(x) < 120);
  }
});

test("impossible options are refused", () => {
  assert.throws(() => simulateLandscape({ size: 5, plots: 26 }), /OptionError.*one for each cell.*from 1 to 25/);
  assert.throws(() => simulateLandscape({ plots: 5, clusters: 6 }), /OptionError.*one for each plot/);
  assert.throws(() => simulateLandscape({ size: 1e5 }), /OptionError.*size/);
  assert.throws(() => simulateLandscape({ plot: 5 }), /Did you mean "plots"/);
});
