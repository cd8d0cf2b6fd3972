import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { range } from "../../../dsl/common/columns";
import { sum } from "../../../dsl/numeric/statistics";
import { crop } from "../../../dsl/raster/prepare/crop";
import { readRaster } from "../../../dsl/raster/read-raster";
import { stack } from "../../../dsl/raster/stack";
import { drawPoints, proportionalShares } from "../../../dsl/sampling/draw-points";
import { getSample } from "../../../dsl/sampling/get-sample";
import { randomCells } from "../../../dsl/raster/random-cells";
import { assertClose, holds, scratchFolder, withWarnings } from "../../support/checks";
import { needsProgram } from "../../support/programs";
import { fromRows, hills } from "../raster/prepare/rasters";

const placesOf = ({ sample }) => sample.x.map((x, point) => [x, sample.y[point]]);
const twoBands = (shape) => stack([hills(shape), hills({ ...shape, seed: shape.seed + 1, classes: 50 }).rename("w")]);

test("the sample's properties hold on any raster", async () => {
  const shapes = fc.record({
    width: fc.integer({ min: 8, max: 300 }),
    height: fc.integer({ min: 8, max: 14 }),
    gaps: fc.constantFrom(0, 0.3),
    seed: fc.nat(),
  });
  const choices = fc.record({
    n: fc.integer({ min: 1, max: 200 }),
    strata: fc.integer({ min: 1, max: 6 }),
    mindist: fc.constantFrom(0, 10, 25, 70),
    algorithm: fc.constantFrom("Hartigan-Wong", "Lloyd"),
    nSamples: fc.constantFrom(50, 500),
    nStarts: fc.constant(2),
    seed: fc.nat(),
  });
  await holds(
    fc.asyncProperty(shapes, choices, async (shape, options) => {
      const raster = twoBands(shape);
      const { result, warnings } = await withWarnings(() => getSample(raster, options));
      const [places, labels] = [placesOf(result), result.sample.data.cluster.values];
      const [v, w, clusters] = [await raster.values("v"), await raster.values("w"), await result.clusterMap.values()];
      const cells = places.map(([x, y]) => (-y / 10 - 0.5) * shape.width + x / 10 - 0.5);
      assert.equal(places.length < options.n, warnings.length > 0);
      assert.ok(places.length <= options.n && new Set(cells).size === cells.length);
      assert.deepEqual(
        cells.map((cell) => clusters[cell]),
        labels,
      );
      assert.ok(clusters.every((cluster, cell) => Number.isNaN(cluster) === Number.isNaN(v[cell] + w[cell])));
      assert.ok(
        places.every(([x, y], i) => places.slice(0, i).every(([a, b]) => Math.hypot(x - a, y - b) >= options.mindist)),
      );
      const valid = clusters.filter(Number.isFinite);
      for (let stratum = 1; stratum <= options.strata; stratum++) {
        const due = (options.n * valid.filter((own) => own === stratum).length) / valid.length;
        const excess = labels.filter((own) => own === stratum).length - due;
        assert.ok(excess < 1 && (warnings.length || excess > -1));
      }
      assert.deepEqual(placesOf((await withWarnings(() => getSample(raster, options))).result), places);
    }),
    40,
  );
});

test("shares go by largest remainder", () => {
  assert.deepEqual(proportionalShares(10, [14, 27, 59]), [1, 3, 6]);
  assert.deepEqual(proportionalShares(2, [5, 5, 5, 0]), [1, 1, 0, 0]);
});

test("every cell is as likely to be drawn, whatever its neighbours do", async () => {
  const raster = hills({ width: 8, height: 8 });
  const counts = new Array(64).fill(0);
  let pairs = 0;
  for (let seed = 0; seed < 500; seed++) {
    const { columns, rows } = await randomCells(raster, { task: "Test", count: 16, seed, stream: 0 });
    const cells = Array.from(columns, (column, at) => rows[at] * 8 + column);
    cells.forEach((cell) => counts[cell]++);
    pairs +=
      cells.filter((cell) => cells.includes((cell + 1) % 64)).length +
      cells.filter((cell) => cells.includes((cell + 8) % 64)).length;
  }
  const chiSquared = sum(counts.map((count) => (count - 125) ** 2 / (125 * 0.75)));
  assert.ok(chiSquared > 35 && chiSquared < 100, `chi-squared on 63 degrees of freedom is ${chiSquared}`);
  assertClose(pairs / 1000, (16 * 15) / 63, 0.05);
});

test("the order of cells does not depend on how many are kept or on the raster's windows", async () => {
  const raster = hills({ width: 300, height: 300, gaps: 0.2 });
  const cellsOf = async (source, count) => {
    const { columns, rows } = await randomCells(source, { task: "Test", count, seed: 5, stream: 0 });
    return Array.from(columns, (column, at) => [column, rows[at]]);
  };
  const all = await cellsOf(raster, 1e5);
  assert.deepEqual(await cellsOf(raster, 50), all.slice(0, 50));
  const corner = crop(raster, { xmin: 0, xmax: 700, ymin: -2700, ymax: 0 });
  assert.deepEqual(await cellsOf(corner, 50), all.filter(([column, row]) => column < 70 && row < 270).slice(0, 50));
});

test("the seed changes the points, and the thread count does not", async () => {
  const raster = twoBands({ width: 850, height: 850, seed: 1 });
  const draw = async (more) =>
    placesOf(await getSample(raster, { n: 300, strata: 20, mindist: 100, nSamples: 500, nStarts: 1, ...more }));
  const alone = await draw({ threads: 1 });
  assert.deepEqual(await draw({ threads: 2 }), alone);
  assert.notDeepEqual(await draw({ threads: 1, seed: 2 }), alone);
});

test("norm gives each band an equal say, and layers chooses the bands", async () => {
  const raster = stack([
    fromRows([range(40).map((cell) => cell % 2)]).rename("small"),
    fromRows([range(40).map((cell) => 100 * cell)]).rename("large"),
  ]);
  const strataOf = async (options) => (await getSample(raster, { n: 4, strata: 2, ...options })).model.centers;
  assertClose(await strataOf({}), [
    [0, 1900],
    [1, 2000],
  ]);
  assertClose((await strataOf({ norm: false })).map(([, large]) => large).sort(), [2950, 950]);
  for (const layers of ["large", [1]]) assertClose(await strataOf({ layers }), [[950], [2950]]);
});

test("a shortfall warns of how many each stratum got, and more draws mend it", async () => {
  const raster = hills({ width: 60, height: 60 });
  const draw = (maxIter) =>
    withWarnings(() => getSample(raster, { n: 100, strata: 2, mindist: 40, maxIter, nStarts: 1 }));
  assert.match((await draw(1)).warnings.join(), /only \d+ points of 100: stratum 1 got \d+ of \d+.*mindist.*maxIter/);
  assert.equal((await draw(30)).result.sample.length, 100);
});

test("drawing in several passes equals going once through all the cells in order", async () => {
  const clusterMap = hills({ width: 100, height: 100, classes: 3, gaps: 0.1 });
  const shares = [150, 1, 60];
  const { columns, rows, bands } = await randomCells(clusterMap, { task: "Test", count: 1e4, seed: 1, stream: 1 });
  const [wanted, draws] = [shares.map(() => []), shares.map(() => 0)];
  bands[0].forEach((cluster, cell) => {
    const [stratum, x, y] = [cluster - 1, 10 * columns[cell] + 5, -10 * rows[cell] - 5];
    if (wanted[stratum].length === shares[stratum] || draws[stratum]++ >= 12 * shares[stratum]) return;
    if (wanted.flat().every((other) => Math.hypot(x - other.x, y - other.y) >= 62)) wanted[stratum].push({ x, y });
  });
  let passes = 0;
  const onProgress = () => passes++;
  assert.deepEqual(await drawPoints(clusterMap, shares, { mindist: 62, maxIter: 12, seed: 1, onProgress }), wanted);
  assert.ok(passes > 1);
});

test("the files hold the strata and the points, with their CRS", needsProgram("ogrinfo"), async () => {
  const folder = scratchFolder();
  const raster = hills({ width: 30, height: 30, crs: 26910, transform: [5e5, 30, 0, 5e6, 0, -30] });
  const files = {
    filenameCluster: path.join(folder, "strata.tif"),
    filenameSample: path.join(folder, "plots.geojson"),
  };
  const result = await getSample(raster, { n: 12, xy: false, ...files });
  assert.deepEqual(await (await readRaster(files.filenameCluster)).values("cluster"), await result.clusterMap.values());
  assert.deepEqual([result.sample.data.columns, fs.existsSync(files.filenameSample)], [["cluster"], false]);
  const report = execFileSync("ogrinfo", ["-al", "-so", path.join(folder, "plots.shp")], { encoding: "utf8" });
  assert.match(report, /Feature Count: 12.*ID\["EPSG",26910\].*cluster: Integer/s);
  assert.match(result.summary(), /^12 points in 5 strata.*Centres.*Hartigan-Wong/s);
});

test("what cannot be sampled is refused", async () => {
  await assert.rejects(getSample(fromRows([[1, 2]]), {} as never), /n must be a whole number/);
  await assert.rejects(getSample(fromRows([[1, 2, 2]]), { n: 1 }), /5 strata from 3 cells with 2 distinct values/);
  await assert.rejects(getSample(fromRows([[NaN]]), { n: 1 }), /no cell has data/);
  await assert.rejects(getSample(fromRows([[1]], { levels: { 1: "pine" } }), { n: 1 }), /needs numbers/);
  await assert.rejects(getSample(fromRows([[1]]), { n: 1, layers: "b" }), /no band "b"/);
  await assert.rejects(getSample(fromRows([[1]]), { n: 1, signal: AbortSignal.abort() }), /AbortError/);
});
