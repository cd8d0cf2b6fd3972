import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import {
  createRaster,
  DataFrame,
  knn,
  lm,
  nnErrMap,
  randomForest,
  readRaster,
  simulateLandscape,
  stack,
  writeTile,
} from "../../../dsl";
import { assertClose, scratchFolder, withWarnings } from "../../support/checks";
import { column, GRID, pixels, simulatedPlots, stripOf } from "../../support/frames";
import { assertSame, band, cells, exact, raster, soil } from "./same-as-table";

const plots = simulatedPlots();

describe("a map equals its pixels predicted as a table", () => {
  it("with intervals", async () => {
    for (const model of [knn("y ~ a + b").fit(plots), lm("y ~ a + b").fit(plots)])
      await assertSame(await model.map(raster, { interval: 0.8, ...exact }), model.predict(cells, { interval: 0.8 }));
  });

  it("in slices of a window, whether its inputs are stored or computed", async () => {
    const [width, height] = [3, 150];
    const rows = simulatedPlots(width * height, 3);
    const values = (name) => rows.map((row) => row[name]);
    const grid = { ...GRID, width, height };
    const stored = createRaster({ ...grid, bands: { a: values("a"), b: values("b") } });
    const mask = createRaster({ ...grid, bands: { keep: rows.map((_, pixel) => pixel % 7) } });
    const model = knn("y ~ a + b", { k: 3 }).fit(plots);
    const wanted = column(model.predict(rows), "y").map((value, pixel) => (pixel % 7 ? value : NaN));
    for (const keep of [mask, mask.calc((value) => value)])
      assert.deepEqual(await pixels(await model.map(stored, { mask: keep, ...exact })), wanted);
  });
});

describe("layers", () => {
  const indexed = new DataFrame(plots, { index: plots.map(({ site }) => `P${site}`) });
  const model = knn("y + kind ~ a + b", { k: 5, aggregate: "mean" }).fit(indexed);
  const { ids, distances } = model.neighbors(cells);

  it("gives each neighbour's ID and distance", async () => {
    const map = await model.map(raster, { layers: ["id", "distance"] });
    assert.deepEqual(map.bands.slice(4, 6), ["id5", "distance1"]);
    assert.deepEqual(
      await pixels(map, "id3"),
      ids.map((row) => row[2]),
    );
    assertClose(
      await map.values("distance5"),
      distances.map((row) => row[4]),
      1e-6,
    );
  });

  it("gives the winner's probability, and the class only where it reaches the threshold", async () => {
    const map = await model.map(raster, {
      layers: ["class", "prob", "threshold"],
      variables: "kind",
      threshold: 0.8,
      ...exact,
    });
    const best = model.predictProbability(cells).values.map((row) => Math.max(...row));
    assert.deepEqual(await pixels(map, "prob"), best);
    assert.ok(best.includes(0.8) && best.includes(0.6));
    assert.deepEqual(
      await pixels(map, "threshold"),
      (await pixels(map, "kind")).map((kind, pixel) => (best[pixel] >= 0.8 ? kind : null)),
    );
  });

  it("gives the neighbours' standard deviation", async () => {
    const values = ids[0].map((id) => plots[indexed.index.indexOf(id)].y);
    const mean = values.reduce((sum, value) => sum + value) / 5;
    const wanted = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 4);
    assertClose((await (await model.map(raster, { layers: "sd" })).values("y.sd"))[0], wanted, 1e-6);
    const forest = await randomForest("y ~ a + b").ntree(20).fit(plots).map(raster, { layers: "sd" });
    assert.ok((await forest.values("y.sd"))[0] > 0);
  });

  it("gives the area of applicability", async () => {
    // The rows' mean distance is 23/6; their nearest distances 1, 1, 2 and 4 put the threshold at 4.75.
    const table = { x: [0, 1, 3, 7], y: [1, 2, 4, 3] };
    for (const specification of [knn("y ~ x").method("raw"), knn("y ~ x"), lm("y ~ x")]) {
      const map = await specification
        .fit(table)
        .map(stripOf({ x: [3, 2, 4, 11.7, 11.8, NaN] }), { layers: "applicability" });
      assertClose(
        await map.values("dissimilarity"),
        [0, 1, 1, 4.7, 4.8, NaN].map((distance) => (distance * 6) / 23),
        1e-6,
      );
      assertClose(await map.values("applicable"), [1, 1, 1, 1, 0, NaN]);
    }
  });

  it("maps nothing where the mask is 0 or has no data", async () => {
    const map = await model.map(raster, { mask: stripOf({ forest: cells.map((_, pixel) => [1, 0, NaN][pixel % 3]) }) });
    assert.deepEqual((await pixels(map, "y")).slice(0, 4).map(Number.isNaN), [false, true, true, false]);
  });

  it("keeps large IDs exact beside fractions, in a file", async () => {
    const out = path.join(scratchFolder(), "map.tif");
    const table = { x: [1, 2], site: [2 ** 24 + 1, 2 ** 40 + 1], y: [0.5, 1.5] };
    await writeTile(knn("site + y ~ x").fit(table), stripOf({ x: [2, 1] }), out, { layers: ["response", "distance"] });
    assert.deepEqual(await pixels(await readRaster(out), "site"), [2 ** 40 + 1, 2 ** 24 + 1]);
  });

  for (const [name, work, pattern] of [
    ["a missing band", () => model.map(raster.rename({ a: "aa" })), /needs "a".*Did you mean/],
    ["neighbours of a regression", () => lm("y ~ a").fit(plots).map(raster, { layers: "id" }), /needs neighbours/],
    ["probabilities of numbers", () => model.map(raster, { layers: "prob", variables: "y" }), /is for classes/],
    ["the spread of one neighbour", () => knn("y ~ a").fit(plots).map(raster, { layers: "sd" }), /k above 1/],
    ["an unknown layer", () => model.map(raster, { layers: ["distances"] }), /Did you mean "distance"/],
    ["a mask on another grid", () => model.map(raster, { mask: stripOf({ forest: [1] }) }), /different grids/],
  ])
    it(`refuses ${name}`, () => assert.rejects(work, pattern));
});

describe("bands", () => {
  const model = knn("y ~ a + b").fit(plots);
  const warningsFor = async (bands, fitted = model) =>
    (await withWarnings(() => fitted.map(stripOf({ a: band("a"), b: band("b"), ...bands })))).warnings;

  it("meet predictors by name, in any order or letter case", async () => {
    const wanted = await pixels(await model.map(raster.select(["a", "b"])));
    assert.deepEqual(await pixels(await model.map(raster.select(["b", "a"]).rename({ b: "B" }))), wanted);
  });

  it("are named when they hold an undeclared fill value, or other units", async () => {
    assert.deepEqual(await warningsFor({}), []);
    assert.match((await warningsFor({ b: band("b").with(7, -9999) })).join(), /^Band "b" has -9999 in 1 cell/);
    assert.match(
      (await warningsFor({ b: band("b").map((value) => value * 3.28) })).join(),
      /^Band "b" lies far outside.*same units/,
    );
    assert.match(
      (await warningsFor({ a: band("a").map((value) => value / 10000) })).join(),
      /^Band "a" is far smaller/,
    );
  });

  it("are given a nodata that, once declared, blanks their fill value", async () => {
    const file = path.join(scratchFolder(), "filled.tif");
    for (const b of [Float32Array.of(100, 9.96921e36), Float64Array.of(100, -Number.MAX_VALUE)]) {
      const filled = await stripOf({ a: [5, 5], b }).write(file);
      const [, nodata] = /nodata: (\S+)/.exec((await withWarnings(() => model.map(filled))).warnings.join());
      assert.deepEqual(await pixels(await readRaster(file, { nodata: Number(nodata) }), "b"), [100, NaN]);
    }
  });

  it("give no data for an unseen level or an infinite value, with a warning", async () => {
    const peat = { ...soil, levels: new Map([...soil.levels, [5, "peat"]]) };
    const clay = band("soil").filter((name) => name === "clay").length;
    assert.match(
      (await warningsFor({ soil: peat }, knn("y ~ a + soil").method("gower").fit(plots))).join(),
      new RegExp(`"peat".*${clay} cells`),
    );
    assert.match(
      (await warningsFor({ a: band("a").with(0, 0) }, lm("y ~ log(a)").fit(plots))).join(),
      /"log\(a\)" has infinite values.*1 cell/,
    );
  });

  it("count the pixels where a term is undefined, but not those with no data", async () => {
    const a = band("a").with(0, -0.5).with(1, -0.25).with(2, NaN);
    for (const fx of ["y ~ log(a)", "y ~ sqrt(a):soil", "y ~ factor(log(a) > 1)"])
      assert.match((await warningsFor({ a, soil }, lm(fx).fit(plots))).join(), /\(a\).*" is undefined.* for 2 cells/);
  });
});

describe("nnErrMap", () => {
  const sites = { site: [7, 9], a: [0, 30], b: [0, 40] };
  const model = knn("factor(site) ~ a + b").fit(sites);
  const tile = stripOf({ a: [3, 3, 3, NaN], b: [4, 4, 4, 4] });
  const raw = { space: "raw" };

  it("measures to the site that the layer names, by column or by row ID", async () => {
    assertClose(await (await nnErrMap(model, stripOf({ site: [7, 9, NaN, 7] }), tile, raw)).values(), [
      5,
      45,
      NaN,
      NaN,
    ]);
    assertClose(await (await nnErrMap(model, stripOf({ id1: [1, 0, 0, 0] }), tile, undefined, raw)).values(), [
      45,
      5,
      5,
      NaN,
    ]);
  });

  it("takes closures as kernel and weight", async () => {
    const factor = 10;
    const kernel = (a, b) => a.reduce((sum, value, axis) => sum + Math.abs(value - b[axis]), 0);
    const map = await nnErrMap(model, stripOf({ site: [7, 9, NaN, 7] }), tile, {
      ...raw,
      kernel,
      weight: (distance) => factor * distance,
    });
    assert.deepEqual([map.bands, await pixels(map)], [["error"], [70, 630, NaN, NaN]]);
  });

  it("counts pixels that name no site, and refuses another grid", async () => {
    assert.match(
      (await withWarnings(() => nnErrMap(model, stripOf({ site: [7, 8, 8, 9] }), tile))).warnings.join(),
      /2 cells/,
    );
    const shifted = createRaster({
      ...GRID,
      transform: GRID.transform.with(0, 0),
      width: 4,
      height: 1,
      bands: { site: [7, 7, 7, 7] },
    });
    await assert.rejects(nnErrMap(model, shifted, tile), /different grids/);
  });
});

describe("threads", () => {
  it("change neither a map nor its warnings, and leave closures working", async () => {
    const { predictors, plots: field } = simulateLandscape({ size: 520, plots: 200 });
    const model = knn("height + forestType ~ elevation + red + nir + swir1", { k: 3, weights: "inverse" }).fit(field);
    const bright = Math.max(...column(field.data, "nir"));
    const filled = predictors.select("nir").calc((value) => (value > bright ? -9999 : value), { name: "nir" });
    const tile = stack([
      predictors.select(["elevation", "red", "swir1"]),
      await filled.write(path.join(scratchFolder(), "nir.tif")),
    ]);
    const run = async (fitted, threads) => {
      const { result, warnings } = await withWarnings(() => fitted.map(tile, { threads }));
      return [await result.values("height"), await result.values("forestType"), warnings];
    };
    const alone = await run(model, 1);
    assert.match(alone[2].join(), /-9999/);
    assert.deepEqual(await run(model, 3), alone);
    assert.deepEqual(await run(model.specification.weights((distance) => 1 / distance).fit(field), 3), alone);
  });
});
