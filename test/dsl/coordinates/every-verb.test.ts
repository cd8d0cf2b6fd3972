import assert from "node:assert/strict";
import { describe, it } from "node:test";
import {
  agreement,
  checkPlots,
  crossValidate,
  estimateZones,
  knn,
  points,
  predictFootprints,
  readInputs,
  simulateLandscape,
} from "../../../dsl";
import { withWarnings } from "../../support/checks";

const { plots, predictors, stands } = simulateLandscape({ size: 60, plots: 80, clusters: 10 });
const [height, nir] = ["height", "nir"].map((name) => [...plots.data[name].values]);
const degrees = plots.toCrs(4326);
const [lon, lat, easting, northing] = [degrees.x, degrees.y, plots.x, plots.y].map((axis) => [...axis]);
const quietly = async (work) => (await withWarnings(work)).result;
const figures = (table) => table.values.map((row) => row.filter((cell) => typeof cell === "number"));

/** What every verb that needs coordinates makes of a table. */
const results = (formula, table, options = {}, raster = predictors) =>
  quietly(async () => {
    const model = knn(formula).k(3).fit(table);
    return {
      buffer: model.accuracy({ buffer: 150, ...options }).score,
      like: model.accuracy({ like: raster, ...options }).score,
      folds: [{ blockSize: 400 }, { buffer: 150 }, { like: raster }].map(
        (folds) => crossValidate(knn(formula).k(3), table, { kfold: 3, ...folds, ...options }).score,
      ),
      footprints: (await predictFootprints(model, raster, options)).score,
      zones: figures((await estimateZones(model, raster, stands, options)).table),
    };
  });
const wanted = results("height ~ nir", { height, nir, lon, lat });

describe("a response", () => {
  it("is no coordinate, whatever it is called", async () => {
    const raster = predictors.select("nir").rename({ nir: "x" });
    assert.deepEqual(await results("y ~ x", { y: height, x: nir, lon, lat }, {}, raster), await wanted);
    const near = (formula, table) => knn(formula).k(1).maxDistance(300).fit(table).predict(table).values;
    assert.deepEqual(near("y ~ x", { y: height, x: nir, lon, lat }), near("height ~ nir", { height, nir, lon, lat }));
    assert.throws(() => knn("y ~ x").fit({ y: height, x: nir }).accuracy({ buffer: 1 }), /formula does not predict/);
  });

  it("makes no hexagons", async () => {
    const hexagons = (formula, table) =>
      quietly(() =>
        [knn(formula).fit(table), crossValidate(knn(formula), table, 3)].map((source) =>
          figures(agreement(source).table),
        ),
      );
    const usual = await hexagons("log(height) ~ nir", points({ height, nir, easting, northing }));
    assert.ok(usual[0].length > 1);
    assert.deepEqual(await hexagons("log(y) ~ x", { y: height, x: nir, easting, northing }), usual);
    assert.equal(agreement({ y: height, x: nir }, { y: nir }).table.shape[0], 1);
  });
});

describe("named columns of degrees", () => {
  it("give what they give when they are found", async () => {
    for (const [table, coordinates] of [
      [{ longitude: lon, latitude: lat }, ["longitude", "latitude"]],
      [{ LON_PUBLIC: lon, LAT_PUBLIC: lat }, ["LAT_PUBLIC", "LON_PUBLIC"]],
    ])
      assert.deepEqual(await results("height ~ nir", { height, nir, ...table }, { coordinates }), await wanted);
  });

  it("keep the CRS of the points that were made of them", async () => {
    const table = points({ height, nir, a: lon, b: lat }, { x: "a", y: "b", crs: 4326 });
    assert.deepEqual(await results("height ~ nir", table, { coordinates: { x: "a", y: "b" } }), await wanted);
  });

  it("are not taken for projected ones, unless they hold metres", () => {
    const options = { hexagons: 300, coordinates: ["lon", "lat"] };
    const fit = (more) => knn("height ~ nir").fit({ height, nir, ...more }, { check: false });
    assert.throws(() => agreement(fit({ lon, lat }), options), /projected coordinates/);
    assert.equal(agreement(fit({ lon: easting, lat: northing }), options).table.shape[0], 2);
  });
});

describe("a stray cell among coordinates", () => {
  const strays = [
    [{ easting, northing: northing.with(7, "lost") }, /"northing" has "lost" in row 7 /],
    [{ lon, lat: lat.with(7, "lost") }, /"lat" has "lost" in row 7 /],
    [{ lon, lat: lat.with(7, 999) }, /y = 999 in row 7 /],
  ];

  it("is named by readInputs, which still validates clusters by distance", async () => {
    for (const [columns, named] of strays)
      for (const more of [{ nir }, {}]) {
        const given = { plots: { height, ...more, ...columns }, rasters: predictors, formula: "height ~ nir" };
        const inputs = await quietly(() => readInputs(given));
        assert.equal(inputs.warnings.filter((warning) => named.test(warning)).length, 1);
        assert.match(inputs.warnings.join(), /1 without coordinates/);
        assert.deepEqual(inputs.plots.x.map(Math.round), easting.toSpliced(7, 1).map(Math.round));
        assert.match(inputs.summary(), /at the distances from other plots at which the map's cells are predicted/);
      }
  });

  it("costs no plot where none needs coordinates", async () => {
    const given = {
      plots: { height, nir, ...strays[0][0] },
      rasters: predictors,
      formula: "height ~ nir",
      like: false,
    };
    assert.deepEqual((await quietly(() => readInputs(given))).plots.y, northing.with(7, NaN));
  });

  it("leaves the other rows their coordinates in a model, and stops a buffer", async () => {
    for (const [columns, named] of strays) {
      const twice = Object.entries({ height, nir, ...columns }).map(([name, cells]) => [
        name,
        [...cells, ...cells.slice(20)],
      ]);
      const table = Object.fromEntries(twice);
      assert.match(checkPlots(table, "height ~ nir").summary(), /120 rows share 60/);
      const model = await quietly(() => knn("height ~ nir").k(1).fit(table));
      const { result, warnings } = await withWarnings(() => model.accuracy());
      assert.equal(warnings.filter((warning) => named.test(warning)).length, 1);
      assert.ok(result.score < (await quietly(() => model.accuracy({ groups: false }))).score - 0.1);
      assert.throws(() => model.accuracy({ buffer: 100 }), named);
      const zoned = await withWarnings(() => estimateZones(model, predictors, stands));
      assert.equal(zoned.warnings.filter((warning) => named.test(warning)).length, 1);
    }
  });
});
