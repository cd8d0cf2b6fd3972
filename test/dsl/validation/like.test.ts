import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createRaster, crossValidate, knn, lm, points, readTable, simulateLandscape } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { median } from "../../../dsl/numeric/statistics";
import { clusteringOf } from "../../../dsl/coordinates/clusters";
import { withWarnings } from "../../support/checks";
import { needsShared, shared } from "../../support/shared";

const fx = "height ~ elevation + slope + northness + wetness + red + nir + swir1";
const specification = knn(fx).k(5);
const { plots, predictors: like } = simulateLandscape({ size: 100, plots: 150, clusters: 20 });
const model = specification.fit(plots);
const warningsOf = async (work) => (await withWarnings(work)).warnings;
const near = (a, b, share) => assert.ok(Math.abs(a / b - 1) < share, `${a} against ${b}`);

describe("clustered plots", () => {
  it("are warned of, in any CRS, unless something is excluded", async () => {
    for (const table of [plots, plots.data, plots.toCrs(4326)]) {
      const { result, warnings } = await withWarnings(() => [
        specification.fit(table).accuracy(),
        crossValidate(specification, table),
      ]);
      assert.equal(warnings.filter((text) => /clustered.*like: raster/.test(text)).length, 2);
      for (const report of result) assert.match(report.summary(), /clustered/);
    }
    for (const options of [{ groups: "cluster" }, { buffer: 200 }, { like }])
      assert.deepEqual(
        await warningsOf(() => [model.accuracy(options), crossValidate(specification, plots, options)]),
        [],
      );
    assert.deepEqual(
      await warningsOf(() => [model.accuracy(plots), crossValidate(specification, plots, { blockSize: 900 })]),
      [],
    );
  });

  it("include visits whose places differ by a receiver's error, and exclude plots at random or on a grid", () => {
    const random = new Random(1);
    const scattered = (count) => range(2).map(() => Float64Array.from(range(count), () => 1e4 * random.next()));
    for (const count of [12, 20, 50, 400])
      for (let draw = 0; draw < 5; draw++) assert.equal(clusteringOf(scattered(count)), undefined);
    const grid = [(cell) => cell % 9, (cell) => Math.floor(cell / 9)].map((axis) => Float64Array.from(range(81), axis));
    assert.equal(clusteringOf(grid), undefined);
    assert.ok(
      clusteringOf(
        scattered(40).map((axis) => Float64Array.from([...axis, ...axis.map((at) => at + 5 * random.normal())])),
      ),
    );
  });

  it("are not seen in the peers' tables", needsShared, async () => {
    for (const [file, formula] of [
      ["moscow/plots.csv", "Total_BA ~ HTMEAN"],
      ["montana/plots.csv", "TopHt ~ elevm"],
      ["saskatchewan/sites.csv", "brtns ~ dem + wetns"],
    ]) {
      const fitted = lm(formula).fit(await readTable(shared("data", file)));
      assert.deepEqual(await warningsOf(() => fitted.accuracy()), []);
    }
  });
});

describe("like", () => {
  it("tests at the distances of the raster's cells, plot by plot and in folds", () => {
    const [x, y] = [plots.x, plots.y];
    const cells = range(100 * 100).map((cell) => {
      const [east, north] = [500_015 + 30 * (cell % 100), 5_599_985 - 30 * Math.floor(cell / 100)];
      return Math.min(...x.map((_, row) => Math.hypot(x[row] - east, y[row] - north)));
    });
    for (const report of [model.accuracy({ like }), crossValidate(specification, plots, { like })]) {
      const { map, validation, leaveOneOut } = report.distances;
      near(median(map), median(cells), 0.05);
      near(median(validation), median(cells), 0.2);
      assert.ok(median(leaveOneOut) < 0.25 * median(cells));
    }
    assert.throws(() => model.accuracy({ buffer: 100 }).distances, /like: raster/);
  });

  it("takes no neighbour from nearer than it reports", () => {
    const { validation } = model.accuracy({ like }).distances;
    model.neighbors({ like }).ids.forEach((ids, row) => {
      for (const id of ids)
        assert.ok(Math.hypot(plots.x[id - 1] - plots.x[row], plots.y[id - 1] - plots.y[row]) >= validation[row] - 1e-6);
    });
  });

  it("follows the plots into another CRS, and takes plain coordinates to be in the raster's", () => {
    const wanted = model.accuracy({ like });
    assert.equal(specification.fit(plots.data).accuracy({ like }).score, wanted.score);
    near(
      median(specification.fit(plots.toCrs(4326)).accuracy({ like }).distances.map),
      median(wanted.distances.map),
      0.01,
    );
  });

  it("counts only the cells with data", () => {
    const cellOf = (row) =>
      Math.floor((5_600_000 - plots.y[row]) / 30) * 100 + Math.floor((plots.x[row] - 500_000) / 30);
    const values = new Float64Array(100 * 100).fill(NaN);
    for (const row of range(plots.length)) values[cellOf(row)] = 1;
    const { width, height, transform, crs } = like;
    const underPlots = createRaster({ width, height, transform, crs, bands: { values } });
    assert.equal(median(model.accuracy({ like: underPlots }).distances.map), 0);
  });

  it("keeps groups whole", () => {
    const clusters = plots.data["cluster"].values;
    for (const { train, test } of crossValidate(specification, plots, { like, groups: "cluster" }).folds)
      assert.ok(!train.some((row) => test.some((other) => clusters[other] === clusters[row])));
  });

  it("says when the map lies further off than any plot can be tested", async () => {
    const vast = createRaster({
      width: 9,
      height: 9,
      transform: [5e5, 9e3, 0, 56e5, 0, -9e3],
      crs: like.crs,
      bands: { a: range(81) },
    });
    const { result, warnings } = await withWarnings(() => model.accuracy({ like: vast }));
    for (const text of [result.summary(), warnings.join()]) assert.match(text, /still optimistic/);
  });

  it("refuses what it cannot match", () => {
    const degrees = plots.toCrs(4326);
    const unknown = points({
      ...Object.fromEntries(["height", "red"].map((name) => [name, plots.data[name].values])),
      x: degrees.x,
      y: degrees.y,
    });
    assert.throws(() => knn("height ~ red").fit(unknown).accuracy({ like }), /nowhere near the raster/);
    assert.throws(
      () =>
        knn("h ~ a")
          .fit({ a: [1, 2, 3], h: [1, 2, 4] })
          .accuracy({ like }),
      /like needs to know where/,
    );
    assert.throws(() => model.accuracy({ like, buffer: 5 }), /like or buffer/);
    assert.throws(() => model.accuracy(plots, { like }), /like concerns independent/);
    assert.throws(() => crossValidate(specification, plots, like), /\{ like: raster \}/);
    assert.throws(() => crossValidate(specification, plots, { like, blockSize: 5 }), /like or blockSize/);
  });
});
