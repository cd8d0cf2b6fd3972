import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import {
  createRaster,
  crop,
  knn,
  matchExtent,
  plot,
  readInputs,
  readRaster,
  runStudy,
  simulateLandscape,
  view,
} from "../../kernel-ext";
import { mimeBundles } from "../../kernel-ext/display/bundle";
import { cellAt, pointInCell, zonesAt } from "../../kernel-ext/view/browser/geometry";
import { exactText } from "../../kernel-ext/view/browser/text";
import { unpack } from "../../kernel-ext/view/browser/unpack";
import { contentsOf } from "../../kernel-ext/view/contents";
import { makeScene } from "../../kernel-ext/view/make-scene";
import { pack } from "../../kernel-ext/view/pack";
import { scratchFolder } from "../support/checks";
import { needsProgram } from "../support/programs";

const unpacked = (packed) => unpack(new Uint8Array(inflateSync(Buffer.from(packed, "base64"))).buffer);
const sceneOf = async (...given) => unpacked(/data-scene="([^"]*)"/.exec((await view(...given)).html)[1]);

const folder = scratchFolder();
const { plots, predictors, stands } = simulateLandscape({ size: 48, plots: 60 });
const FORMULA = "height + forestType ~ red + nir + swir1";
const model = knn(FORMULA).k(3).fit(plots);
const [west, , , north] = predictors.transform;
const part = { xmin: west + 300, xmax: west + 900, ymin: north - 750, ymax: north - 150 };

function noise(width, height) {
  const values = Float64Array.from({ length: width * height }, (_, cell) => Math.sin(cell));
  return createRaster({ width, height, transform: [0, 1, 0, height, 0, -1], bands: { noise: values } });
}

async function assertDonors({ cells, donors, points }, fitted, raster, source = 0) {
  const { rows, weights, votes = weights, points: set } = donors[source];
  for (const cell of [0, 17, cells.width * cells.height - 1]) {
    const { evidence } = await fitted.explain(pointInCell(cells, cell), raster);
    const at = (lists) => lists.map((list) => list[cell]).slice(0, evidence.ids.length);
    const parts = (shares) => shares.map((share) => Math.round(1e4 * share));
    assert.deepEqual(
      rows.flatMap((list) => points[set].ids[list[cell]] ?? []),
      evidence.ids,
    );
    assert.deepEqual([at(weights), at(votes)], [parts(evidence.weights), parts(evidence.votes ?? evidence.weights)]);
  }
}

describe("view", () => {
  it("packs any numbers exactly, and writes them so that they read back", async () => {
    const lists = [fc.double(), fc.float(), fc.integer({ min: 65530, max: 65537 }), fc.constantFrom(0, 3, NaN)];
    const property = fc.asyncProperty(fc.oneof(...lists.map((each) => fc.array(each))), async (list) => {
      const { values } = unpacked(await pack({ values: Float64Array.from(list) }));
      const isSingle = values instanceof Float32Array;
      const read = [...values].map((value) => (isSingle ? Math.fround : Number)(Number(exactText(value, isSingle))));
      assert.deepEqual(
        read,
        list.map((value) => value + 0),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  for (const [name, options] of Object.entries({
    "one neighbour": { k: 1 },
    "a kernel in the msn space": { k: 4, method: "msn", weights: "triangular" },
    "a median, and a vote with other weights": { k: 3, aggregate: "median", aggregateFactors: "dstWeighted" },
    "a function of the user's": { k: 2, method: "gower", weights: (distance) => 2 - distance },
    "a forest's leaves": { k: 3, method: "randomForest", ntree: 10 },
    "donors that must be near": { k: 3, maxDistance: 500 },
  }))
    it(`holds the donors of explain for ${name}`, async () => {
      const fitted = knn(FORMULA, options).fit(plots);
      await assertDonors(await sceneOf(await fitted.map(predictors), { extent: part }), fitted, predictors);
    });

  it("knows the donors of files, parts and years, and can be told them", async () => {
    const [written] = await model.mapFiles(predictors, { [path.join(folder, "a.tif")]: "response" });
    const given = await sceneOf(crop(written, part).select("height"), { points: plots });
    await assertDonors(given, model, predictors);
    assert.equal(given.points.length, 1);

    const later = predictors.select(["nir", "red", "swir1"]).rename(["red", "nir", "swir1"]);
    const years = await sceneOf(await model.map({ 2006: predictors, 2008: later }));
    assert.deepEqual(
      years.cells.bands.map(({ donors }) => donors),
      [0, 1, 0, 1],
    );
    await assertDonors(years, model, later, 1);

    const read = await readRaster(written.files[0]);
    assert.deepEqual([(await sceneOf(read)).donors, (await sceneOf(written, { donors: false })).donors], [[], []]);
    await assertDonors(await sceneOf(read, { donors: { model, predictors } }), model, predictors);
    await assert.rejects(view(read, { donors: true }), /does not know which knn model/);
    await assert.rejects(view(read, { donors: { model, predictors: noise(9, 9) } }), /not on the map's grid/);
  });

  it("knows the donors of a study's maps, which have overviews if they are large", async () => {
    const transform = [west, 30 / 22, 0, north, 0, -30];
    const wide = createRaster({
      width: 1056,
      height: 48,
      transform,
      crs: predictors.crs,
      bands: { a: new Uint8Array(1056 * 48) },
    });
    const [rasters, table] = ["wide.tif", "plots.gpkg"].map((name) => path.join(folder, name));
    await matchExtent(predictors.select(["red", "nir"]), wide).write(rasters);
    await plots.select(["plotID", "x", "y", "height"]).write(table);
    const inputs = await readInputs({ plots: table, rasters, formula: "height ~ red + nir" });
    const study = await runStudy(inputs, { out: path.join(folder, "study") });
    await assertDonors(await sceneOf(study.maps.responses), study.model, inputs.predictors);
    assert.equal(study.maps.responses.recipe.channels[0].step.source.overviews.length, 2);
    assert.deepEqual((await view(study)).notes, []);
    const fine = createRaster({
      width: 1056,
      height: 1056,
      transform: transform.with(5, -30 / 22),
      crs: predictors.crs,
      bands: { a: new Uint8Array(1056 ** 2) },
    });
    const maps = Object.entries(study.maps).map(([name, map]) => [name, matchExtent(map, fine, { method: "nearest" })]);
    Object.assign(study.maps, Object.fromEntries(maps));
    assert.match((await view(study)).notes[0], /subsampled to 1 cell in 2 .* responses\.tif/);
  });

  it("subsamples only what does not fit, to true cells, and says so", async () => {
    const raster = await noise(300, 200).write(path.join(folder, "noise.tif"), { overviews: true });
    const [values, most] = [await raster.values(), 100_000];
    const { packed, notes } = await makeScene(contentsOf(raster, {}), most);
    assert.ok(packed.length <= most && packed.length > most / 2, String(packed.length));
    assert.match(notes[0], /^Subsampled to 1 cell in 3 each way.*extent/);
    const { cells } = unpacked(packed);
    const under = [...cells.bands[0].values.keys()].map((cell) => values[cellAt(raster, ...pointInCell(cells, cell))]);
    assert.deepEqual([...cells.bands[0].values], under);

    const extent = { xmin: 10, xmax: 90, ymin: 20, ymax: 80 };
    const detail = unpacked((await makeScene(contentsOf(raster, { extent }), most)).packed);
    assert.deepEqual([detail.notes, detail.cells.bands[0].values], [[], await crop(raster, extent).values()]);
    assert.deepEqual(
      (
        await makeScene(
          contentsOf(
            raster.calc(() => 1),
            {},
          ),
          most,
        )
      ).notes,
      [],
    );
  });

  it("keeps the donors of the very cells that it samples", async () => {
    const map = await model.map(predictors, { out: path.join(folder, "b.tif"), overviews: true });
    const scene = unpacked((await makeScene(contentsOf(map, {}), 20_000)).packed);
    assert.match(scene.notes[0], /^Subsampled/);
    await assertDonors(scene, model, predictors);
  });

  it("puts points and polygons of another CRS on the raster, and keeps those in the extent", async () => {
    const whole = await sceneOf(stands);
    const scene = await sceneOf(predictors, { points: plots.toCrs(4326), polygons: stands.toCrs(4326), extent: part });
    const [{ ids, x, y }] = scene.points;
    assert.ok(ids.length > 2 && ids.length < plots.length && scene.zones.ids.length < stands.length);
    ids.forEach((id, row) => {
      const at = plots.data.index.indexOf(id);
      assert.ok(Math.hypot(x[row] - plots.x[at], y[row] - plots.y[at]) < 0.01);
      const [own, all] = [scene, whole].map((each) =>
        zonesAt(each, x[row], y[row]).map((zone) => each.zones.ids[zone]),
      );
      assert.deepEqual([own.length, own], [1, all]);
    });
  });

  it("has a still picture for where scripts do not run", async () => {
    for (const value of [predictors, plots, stands])
      assert.match((await mimeBundles(await view(value)))[0]["text/html"], /<img src="data:image\/svg/);
  });

  it("refuses what it cannot show", async () => {
    await assert.rejects(view(plots.data), /a raster, points, polygons/);
    await assert.rejects(view(plots, { bands: "red" }), /bands is for a raster/);
    await assert.rejects(view(predictors, { color: "red" }), /use "colors"/);
    await assert.rejects(
      view(predictors, { extent: { xmin: 0, xmax: 1, ymin: 0, ymax: 1 } }),
      /view: .*outside the raster/,
    );
    await assert.rejects(view(plots).save(path.join(folder, "a.png")), /ends in .html/);
    assert.ok(!fs.existsSync(path.join(folder, "a.png")));
  });
});

it("plot says when it subsamples", async () => {
  const textOf = async (maxSide) => JSON.stringify((await plot(noise(30, 20), { maxSide })).layout);
  assert.match(await textOf(15), /Subsampled to 15 × 10 of 30 × 20 cells/);
  assert.doesNotMatch(await textOf(30), /Subsampled/);
});

it("write makes overviews that GDAL reads, when it is asked", needsProgram("gdalinfo"), async () => {
  const file = path.join(folder, "overviews.tif");
  const sizesOf = async (raster, overviews) => {
    await raster.calc((value) => 100 + 50 * value).write(file, { overviews });
    const [band] = JSON.parse(execFileSync("gdalinfo", ["-json", "-checksum", file], { encoding: "utf8" })).bands;
    assert.ok((band.overviews ?? []).every(({ checksum }) => checksum > 0));
    return band.overviews?.map(({ size }) => size.join("x"));
  };
  assert.deepEqual(await sizesOf(noise(601, 30), true), ["301x15", "151x8"]);
  assert.deepEqual(await sizesOf(noise(601, 30), undefined), undefined);
  assert.deepEqual(await sizesOf(noise(4100, 8), undefined), ["1025x2", "513x1", "257x1", "129x1"]);
  assert.deepEqual(await sizesOf(noise(4100, 8), false), undefined);
});
