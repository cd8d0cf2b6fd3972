import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import {
  compare,
  createRaster,
  crossValidate,
  estimateZones,
  knn,
  loadModel,
  nnErrMap,
  notablyDistant,
  points,
  predictFootprints,
  selectPredictors,
  trainNN,
  tune,
} from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { transformer } from "../../../dsl/crs/transformer";
import { METHODS } from "../../../dsl/estimators/methods";
import { mean, sum } from "../../../dsl/numeric/statistics";
import { assertClose, scratchFolder, withWarnings } from "../../support/checks";
import { column, GRID, pixels, stripOf } from "../../support/frames";

// A simulated square of cells, some of them plots. Only the soil tells the hundreds of `volume`.
const [SIDE, SOILS, REACH] = [20, ["clay", "loam", "sand"], 200];
const random = new Random(1);
const cells = range(SIDE * SIDE).map((cell) => {
  const [a, b, code] = [random.next(), random.next(), random.below(3)];
  const [x, y] = [500_015 + 30 * (cell % SIDE), 6_199_985 - 30 * Math.floor(cell / SIDE)];
  return { x, y, a, b, soil: SOILS[code], volume: 100 * code + 10 * a, cover: 1 + b + a * random.next() };
});
const rows = random.shuffle([...cells]).slice(0, 70);
const plots = points(rows, { crs: GRID.crs });
const bandOf = (name) => cells.map((cell) => cell[name]);
const soil = {
  values: bandOf("soil").map((name) => ({ sand: 1, clay: 5, loam: 2 })[name]),
  levels: new Map(Object.entries({ 1: "sand", 2: "loam", 5: "clay" }).map(([code, name]) => [Number(code), name])),
};
const raster = createRaster({ ...GRID, width: SIDE, height: SIDE, bands: { soil, a: bandOf("a"), b: bandOf("b") } });

const exact = { precision: "float64" };
const quietly = async (work) => (await withWarnings(work)).result;
const warningsOf = async (work) => (await withWarnings(work)).warnings;
const apart = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
const donorsOf = (row, among = rows) => among.filter((plot) => plot.soil === row.soil && apart(plot, row) <= REACH);
const both = knn("volume ~ a + b", { k: 4, aggregate: "mean" }).within("soil").maxDistance(REACH);
const model = both.fit(plots);

/** What `both` should predict, given the scale of the predictors. */
function scanned(row, among = rows, [scaleA, scaleB] = model.fitted.space.scale) {
  const distance = (plot) => Math.hypot((plot.a - row.a) / scaleA, (plot.b - row.b) / scaleB);
  const nearest = donorsOf(row, among).sort((one, other) => distance(one) - distance(other));
  return mean(nearest.slice(0, 4).map(({ volume }) => volume));
}

describe("restricted donors", () => {
  it("give a table and a map the answer of a scan, and each counts its short lists once", async () => {
    const counts = cells.map((cell) => donorsOf(cell).length);
    const [few, none] = [(n) => n > 0 && n < 4, (n) => n === 0].map((test) => counts.filter(test).length);
    assert.ok(few > 1 && none > 1);
    const table = await withWarnings(() => column(model.predict(cells), "volume"));
    const map = await withWarnings(async () => pixels(await model.map(raster, exact)));
    for (const [noun, { result, warnings }] of Object.entries({ rows: table, cells: map })) {
      assertClose(
        result,
        cells.map((cell) => scanned(cell)),
      );
      assert.equal(warnings.length, 2);
      assert.match(warnings[0], RegExp(`^Fewer than 4 donors for ${few} ${noun}: .*same "soil" and within 200 m`));
      assert.match(warnings[1], RegExp(`^No donor for ${none} ${noun}`));
    }
  });

  it("leave no data in any layer where there is none, and nothing beyond the end of a list", () =>
    quietly(async () => {
      const counts = cells.map((cell) => donorsOf(cell).length);
      const least = { id4: 4, distance4: 4, id3: 3, distance3: 3, id2: 2, distance2: 2, "volume.sd": 2 };
      const layers = ["response", "id", "distance", "sd", "interval", "applicability"];
      for (const options of [{ layers }, { layers: "interval", intervalMethod: "symmetric" }]) {
        const map = await model.map(raster, options);
        for (const band of map.bands)
          assert.deepEqual(
            Array.from(await map.values(band), Number.isFinite),
            counts.map((count) => count >= (least[band] ?? 1)),
            band,
          );
      }
    }));

  for (const method of METHODS)
    it(`hold for the training rows under ${method}, however they are held out`, () =>
      quietly(() => {
        const fitted = knn("volume + cover ~ a + b", { ...both.options, method, ntree: 25 }).fit(plots);
        const groups = rows.map((_, row) => row % 9);
        const { ids } = fitted.neighbors({ groups, buffer: 45, refit: true, k: 69 });
        rows.forEach((row, i) => {
          const allowed = donorsOf(row).filter((plot) => apart(plot, row) > 45 && groups[rows.indexOf(plot)] !== i % 9);
          const found = ids[i].filter((id) => id !== null).map((id) => rows[id]);
          // Boosted trees know only the rows of the other folds.
          assert.ok(found.every((plot) => allowed.includes(plot)));
          if (method !== "gbm") assert.equal(found.length, allowed.length);
        });
      }));

  it("hold in independent predictions, which warn once even with an interval", async () => {
    const { result, warnings } = await withWarnings(() => model.predictIndependent({ interval: 0.8 }));
    const others = (row) => rows.filter((plot) => plot !== row);
    assertClose(
      column(result, "volume"),
      rows.map((row) => scanned(row, others(row))),
    );
    assert.equal(new Set(warnings).size, warnings.length);
    assert.match(warnings[0], /^Fewer than 4 donors for \d+ training rows/);
    assert.throws(() => model.accuracy({ buffer: REACH }), /No training row has a donor.*larger maxDistance/);
  });

  it("hold in every study", () =>
    quietly(async () => {
      const { folds, preds } = crossValidate(both, plots, 3);
      const wanted = folds.flatMap(({ train, test }) => {
        const among = train.map((row) => rows[row]);
        return test.map((row) => scanned(rows[row], among, both.fit(among).fitted.space.scale));
      });
      assertClose(column(preds, "predicted"), wanted);

      const [free, within] = [knn("volume ~ a + b").k(3), knn("volume ~ a + b").k(3).within("soil")];
      const of = (...names) => Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
      const trained = trainNN(of("a", "b", "soil"), of("volume"), { within: "soil", method: "raw", inTest: range(20) });
      const selection = selectPredictors(within, plots, { folds: 3, nested: false });
      assert.ok(free.fit(plots).accuracy().score < 0.2);
      for (const score of [
        within.fit(plots).accuracy({ like: raster }).score,
        tune(within, plots, { folds: 3, k: [1, 3] }).heldOutScore,
        Math.max(...column(compare({ free, within }, plots, { folds: 3, resamples: 100 }).table, "score")),
        selection.best.fit(plots).accuracy().score,
        trained.model.accuracy().score,
        (await predictFootprints(model, raster, { window: 1 })).score,
      ])
        assert.ok(score > 0.99, String(score));
      assert.deepEqual([trained.model.formula.text, selection.best.formula.text], ["volume ~ a + b", "volume ~ a"]);
    }));

  it("hold in importance, which rows without a donor do not spoil", () =>
    quietly(() => {
      for (const method of ["euclidean", "randomForest"]) {
        const [a, b] = both.with({ method, k: 1, ntree: 60 }).fit(plots).estimator.importance({}).byResponse[0][1];
        assert.ok(a > Math.abs(b) && a < 30, `${method}: ${a} and ${b}`);
      }
    }));

  it("judge a row by the plots that may serve it", () =>
    quietly(async () => {
      const table = range(40).map((row) => ({ a: row + (row % 3) / 4, soil: row < 20 ? "clay" : "sand", volume: row }));
      const fitted = knn("volume ~ a").within("soil").fit(table);
      const strip = stripOf({ a: [2, 2], soil: { ...soil, values: [5, 1] } });
      const map = await fitted.map(strip, { layers: "applicability" });
      assert.deepEqual(await pixels(map, "applicable"), ["TRUE", "FALSE"]);
      assert.deepEqual(notablyDistant(fitted, { a: [2, 2], soil: ["clay", "sand"] }).ids, [1]);
      const distances = await nnErrMap(fitted, await fitted.map(strip, { layers: "id" }), strip.select("a"));
      assertClose(await pixels(distances), await pixels(await fitted.map(strip, { layers: "distance" })));
    }));

  it("hold in estimates for zones, whose weights give the map's mean", async () => {
    const { result, warnings } = await withWarnings(() => estimateZones(model, raster));
    const mapped = cells.map((cell) => scanned(cell)).filter(Number.isFinite);
    assertClose(column(result.table, "mapMean"), [mean(mapped)], 1e-6);
    assertClose(column(result.table, "hectares"), [0.09 * mapped.length], 1e-2);
    const [ids, shares] = ["plot", "share"].map((name) => column(result.weights, name));
    assertClose(sum(ids.map((id, i) => rows[id].volume * shares[i])), mean(mapped), 1e-6);
    assert.match(warnings.join("\n"), RegExp(`No donor for ${cells.length - mapped.length} cells`));
  });

  it("hold in explanations", () =>
    quietly(async () => {
      const cell = cells.find((each) => donorsOf(each).length === 2);
      for (const explained of [model.explain(cell), await model.explain([cell.x, cell.y], raster)])
        assert.deepEqual(
          explained.evidence.targets[0].values.sort(),
          donorsOf(cell)
            .map(({ volume }) => volume)
            .sort(),
        );
    }));
});

describe("within", () => {
  const table = { a: [1, 2, 3, 4, 5], zone: ["09", "09", "10", "10", null], volume: [1, 2, 3, 4, 5] };

  it("is no part of the dot, and meets a band or a column of numbers", async () => {
    const { result: fitted, warnings } = await withWarnings(() => knn("volume ~ .", { within: "ZONE" }).fit(table));
    assert.deepEqual(warnings, ["Left out 1 training row (zone is missing): 4."]);
    assert.match(fitted.summary(), /1 predictor[^]*only plots of the same "zone"/);
    const fresh = { a: [4, 1, 1, 1], zone: [9, 10, 11, NaN] };
    for (const predict of [
      () => column(fitted.predict(fresh), "volume"),
      async () => pixels(await fitted.map(stripOf(fresh))),
    ]) {
      const { result, warnings } = await withWarnings(predict);
      assert.deepEqual(result, [2, 3, NaN, NaN]);
      assert.match(
        warnings.join("\n"),
        /^"zone" has categories that are not in the training data \("11"\): no prediction for 1 \w+\.$/,
      );
    }
  });

  it("may be a predictor too, and is no fault if it is an ID", async () => {
    const stands = rows.map(({ a, volume }, row) => ({ a, volume, stand_id: 100 + (row % 10) }));
    assert.deepEqual(await warningsOf(() => knn("volume ~ .").within("stand_id").fit(stands)), []);
    const fitted = knn("volume ~ a + soil", { method: "gower", within: "soil" }).fit(plots);
    const strip = stripOf({
      a: [0.5, 0.5],
      soil: {
        values: [1, 2],
        levels: new Map([
          [1, "sand"],
          [2, "peat"],
        ]),
      },
    });
    const { result, warnings } = await withWarnings(async () => pixels(await fitted.map(strip)));
    assert.ok(result[0] > 200 && Number.isNaN(result[1]));
    assert.match(warnings.join("\n"), /^[^\n]*"peat"\): no prediction for 1 cell\.$/);
  });

  it("says what it lacks", async () => {
    assert.throws(() => knn("volume ~ a").within("soyl").fit(plots), /within names "soyl".*"soil"/);
    assert.throws(() => knn("soil ~ a").within("soil").fit(plots), /cannot also be a response/);
    assert.throws(() => model.predict([{ a: 1, b: 1, x: 0, y: 0 }]), /No column "soil"/);
    await assert.rejects(model.map(raster.select(["a", "b"])), /needs "soil", and the raster has no such band/);
  });
});

describe("maxDistance", () => {
  const toDegrees = transformer(GRID.crs, "EPSG:4326");
  const inDegrees = (table) =>
    table.map(({ x, y, ...rest }) => ({ ...rest, lon: toDegrees(x, y)[0], lat: toDegrees(x, y)[1] }));

  it("is the same across CRSs, and in metres for longitude and latitude", () =>
    quietly(async () => {
      // No two centres lie within 0.5% of 200 m apart, which covers a sphere's error.
      const wanted = cells.map((cell) => scanned(cell));
      const geographic = both.fit(inDegrees(rows));
      assertClose(column(model.predict(inDegrees(cells)), "volume"), wanted);
      assertClose(column(geographic.predict(points(cells, { crs: GRID.crs })), "volume"), wanted);
      assertClose(await pixels(await geographic.map(raster, exact)), wanted);
      assert.throws(() => geographic.predict(cells), /plots are in longitude and latitude.*has no CRS/);
      assert.throws(() => both.fit(rows).predict(inDegrees(cells)), /the plots have no CRS/);
    }));

  it("needs places, and doubts degrees that have no CRS", async () => {
    const bare = rows.map(({ a, b, soil, volume }) => ({ a, b, soil, volume }));
    for (const work of [() => both.fit(bare), () => model.predict(bare)])
      assert.throws(work, /where the table's rows lie/);
    assert.throws(() => both.maxDistance(0), /maxDistance.*above 0/);
    const unplaced = [{ ...rows[0], x: null }, ...rows.slice(1)];
    assert.deepEqual(await warningsOf(() => both.fit(unplaced)), [
      "Left out 1 training row (it has no coordinates): 0.",
    ]);
    assert.deepEqual(column(model.predict([unplaced[0], { ...rows[1], a: null }]), "volume"), [NaN, NaN]);
    const undeclared = inDegrees(rows).map(({ lon, lat, ...rest }) => ({ ...rest, x: lon, y: lat }));
    assert.match((await warningsOf(() => both.fit(undeclared))).join(), /leaves out no plot.*crs: 4326/);
  });
});

describe("a saved model with restricted donors", () => {
  const file = path.join(scratchFolder(), "model.standin");
  const versionOf = async (fitted) => (await fitted.save(file), fs.readFileSync(file, "latin1").split("\n")[0]);

  it("has a version that earlier releases refuse, which other models do not", async () => {
    assert.equal(await versionOf(knn("volume ~ a").fit(plots)), "standin model 1");
    for (const options of [{ within: "soil" }, { maxDistance: REACH }])
      assert.equal(await versionOf(knn("volume ~ a", options).fit(rows)), "standin model 2");
  });

  it("keeps them, in a new file and in one of format version 2", () =>
    quietly(async () => {
      await model.save(file);
      for (const each of [file, path.join(__dirname, "fixtures", "version-2", "donors.standin")])
        assertClose(
          column((await loadModel(each)).predict(cells), "volume"),
          cells.map((cell) => scanned(cell)),
        );
    }));
});
