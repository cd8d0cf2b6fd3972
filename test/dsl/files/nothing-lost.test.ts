// A write replaces only what it was asked to replace, wholly or not at all.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "node:test";
import { read, utils, write } from "@e965/xlsx";
import fc from "fast-check";
import * as standin from "../../../dsl";
import { scratchFolder, withWarnings } from "../../support/checks";
import { holdFiles } from "../../support/locks";
import { needsAll, needsProgram } from "../../support/programs";
import { needsShared, shared } from "../../support/shared";

const { knn, points, readInputs, readPoints, readPolygons, readTable, readTile, runStudy, writeTable } = standin;
const { plots, predictors, stands } = standin.simulateLandscape({ size: 30, plots: 40 });
const needsTools = needsProgram("ogrinfo", "sqlite3");

const scratch = () => path.join.bind(null, scratchFolder());
const run = (program, ...words) => execFileSync(program, words, { encoding: "utf8", stdio: "pipe" });
const contentsOf = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "latin1")]));
const namesIn = (folder) => fs.readdirSync(folder).sort();

/** Two points whose coordinates and attributes both hold `value`. */
const marked = (value) => points({ x: [value, value], y: [1, 2], value: [value, value] }, { crs: 32610 });
const valueIn = async (file, options) => (await readTable(file, options)).value.values[0];

function assertSound(file) {
  assert.equal(run("sqlite3", file, "pragma integrity_check", "pragma foreign_key_check"), "ok\n");
  assert.doesNotMatch(run("sh", "-c", 'ogrinfo -ro -al "$0" 2>&1', file), /ERROR|Warning/);
}

/** As if the process died at a rename: from then on, nothing changes the disk. Gives a function that ends that. */
function crashAt(t, count) {
  let isDead = false;
  const mocks = ["renameSync", "rmSync"].map((name) => {
    const original = fs[name];
    return t.mock.method(fs, name, (...given) => {
      isDead ||= name === "renameSync" && count-- === 0;
      if (isDead && !given[0].endsWith("-lock")) throw new Error("crashed");
      return original(...given);
    });
  });
  mocks.push(t.mock.method(Atomics, "wait", () => "timed-out"));
  return () => mocks.forEach(({ mock }) => mock.restore());
}

describe("a GeoPackage", () => {
  it("keeps its other layers, styles and rasters", needsAll(needsShared, needsTools), async () => {
    const at = scratch();
    const file = at("forest.gpkg");
    fs.writeFileSync(file, fs.readFileSync(shared("cases/layers/forest.gpkg")));
    const raster = ["-ot", "Byte", "-co", "APPEND_SUBDATASET=YES", "-co", "RASTER_TABLE=dem"];
    run("gdal_translate", ...raster, shared("cases/layers/r.tif"), file);
    run("sqlite3", file, "create table layer_styles (id integer primary key, f_table_name text, styleQML text)");
    run("sqlite3", file, "insert into layer_styles values (1, 'plots', '<qgis/>')", "pragma journal_mode = wal");
    const rest = () => run("sqlite3", file, ".dump stands dem layer_styles gpkg_tile_matrix", "pragma journal_mode");
    const [before, bytes] = [rest(), fs.readFileSync(file)];

    const read = await readPoints(file, { layer: "plots" });
    await assert.rejects(read.write(file), /2 layers \("stands", "plots"\).*\{ layer: "plots" \}/);
    for (const layer of ["dem", "DEM", "gpkg_contents", "rtree_stands_geom"])
      await assert.rejects(read.write(file, { layer }), /Choose another name for the layer/);
    assert.ok(fs.readFileSync(file).equals(bytes));
    await marked(7).write(file, { layer: "PLOTS" });
    await Promise.all([read.write(file, { layer: "été 2020" }), stands.write(file, { layer: "new", overwrite: true })]);
    assert.equal(await valueIn(file, { layer: "plots" }), 7);
    assert.deepEqual((await readPoints(file, { layer: "été 2020" })).x, read.x);
    assert.equal((await readPolygons(file, { layer: "new" })).length, stands.length);
    assert.deepEqual(namesIn(at()), ["forest.gpkg"]);
    assert.equal(rest(), before);
    assertSound(file);
    assert.match(run("gdalinfo", "-checksum", file), /Checksum=\d/);

    await marked(8).write(file, { overwrite: true });
    assert.equal(await valueIn(file), 8);
  });

  it("of rasters alone gains a layer", needsTools, async () => {
    const at = scratch();
    await predictors.select("nir").write(at("a.tif"));
    run("gdal_translate", "-ot", "Byte", "-co", "RASTER_TABLE=dem", at("a.tif"), at("a.gpkg"));
    await marked(1).write(at("a.gpkg"));
    assert.equal(run("sqlite3", at("a.gpkg"), "select table_name from gpkg_contents order by 1"), "a\ndem\n");
    assertSound(at("a.gpkg"));
  });

  it("needs no layer where only one can be meant", async () => {
    const at = scratch();
    for (const value of [1, 2]) {
      await marked(value).write(at("a.gpkg"));
      await marked(-value).write(at("a.gpkg"), { layer: "b" });
    }
    assert.deepEqual(
      [await valueIn(at("a.gpkg"), { layer: "a" }), await valueIn(at("a.gpkg"), { layer: "b" })],
      [2, -2],
    );
    await assert.rejects(stands.write(at("a.gpkg")), /unclear/);

    await marked(1).write(at("c.gpkg"), { layer: "field" });
    await assert.rejects(plots.write(at("c.gpkg")), /1 layer \("field"\)/);
    await marked(3).write(at("c.gpkg"));
    assert.equal(await valueIn(at("c.gpkg"), { layer: "field" }), 3);
    await marked(4).write(at("c.gpkg"), { layer: "c" });
    await assert.rejects(marked(5).write(at("c.gpkg")), /unclear/);
    await assert.rejects(marked(5).write(at("c.shp"), { layer: "c" }), /only to a GeoPackage/);
  });

  it("takes zones' estimates as a layer", async () => {
    const file = scratch()("a.gpkg");
    await marked(1).write(file, { layer: "plots" });
    const { result } = await withWarnings(() =>
      standin.estimateZones(knn("height ~ nir").fit(plots), predictors, stands),
    );
    await assert.rejects(result.write(file), /unclear/);
    await result.write(file, { layer: "estimates" });
    assert.equal((await readPolygons(file, { layer: "estimates" })).length, stands.length);
    assert.equal(await valueIn(file, { layer: "plots" }), 1);
  });

  it("that is open, or damaged, is left alone", async () => {
    const at = scratch();
    await marked(1).write(at("a.gpkg"));
    for (const [name, text] of Object.entries({ "a.gpkg-wal": "", "a.gpkg-journal": "changes" })) {
      fs.writeFileSync(at(name), text);
      const before = contentsOf(at());
      for (const options of [{}, { layer: "b" }, { overwrite: true }])
        await assert.rejects(marked(2).write(at("a.gpkg"), options), /has it open\. Close it/);
      assert.deepEqual(contentsOf(at()), before);
      fs.rmSync(at(name));
    }
    fs.truncateSync(at("a.gpkg"), 5000);
    await assert.rejects(marked(2).write(at("a.gpkg")), /damaged/);
    assert.equal(fs.statSync(at("a.gpkg")).size, 5000);
  });
});

function writeWorkbook(file, SheetNames) {
  const Sheets = Object.fromEntries(SheetNames.map((name) => [name, utils.aoa_to_sheet([["value"], [0]])]));
  fs.writeFileSync(file, write({ SheetNames, Sheets }, { type: "buffer", bookType: "xlsx" }));
}

it("a workbook of several sheets is replaced only with overwrite", async () => {
  const at = scratch();
  writeWorkbook(at("two.xlsx"), ["plots", "trees"]);
  const before = contentsOf(at());
  await assert.rejects(writeTable({ value: [1] }, at("two.xlsx")), /2 sheets \("plots", "trees"\).*overwrite: true/);
  await assert.rejects(marked(1).write(at("two.xlsx")), /2 sheets/);
  assert.deepEqual(contentsOf(at()), before);
  await writeTable({ value: [1] }, at("two.xlsx"), { overwrite: true });
  assert.equal(await valueIn(at("two.xlsx")), 1);
  writeWorkbook(at("one.xlsx"), ["plots"]);
  await marked(2).write(at("one.xlsx"));
  assert.equal(await valueIn(at("one.xlsx"), { sheet: "plots" }), 2);
});

async function writeRasters(folder, bands = ["elevation", "nir", "red"]) {
  for (const band of bands) await predictors.select(band).write(path.join(folder, `${band}.tif`));
}

it("a model or a map replaces its own earlier version, and no input", async () => {
  const at = scratch();
  await writeRasters(at());
  await writeTable(plots, at("plots.csv"));
  fs.writeFileSync(at("notes"), "mine");
  fs.writeFileSync(at("trees.dbf"), "mine");
  const [before, tile, out] = [contentsOf(at()), await readTile(at()), at("red.tif")];
  const model = knn("height ~ elevation + nir").fit(plots);
  await assert.rejects(model.save(at("plots.csv")), /not a saved model/);
  await assert.rejects(tile.write(at("notes")), /not a GeoTIFF/);
  await assert.rejects(plots.write(at("trees.shp")), /trees\.dbf", which is not part of a Shapefile/);
  const ids = await model.map(tile, { layers: "id" });
  for (const writing of [
    () => model.map(tile, { out }),
    () => model.map({ 2020: tile }, { out }),
    () => model.mapFiles(tile, { [out]: "id" }),
    () => standin.writeTile(model, tile, out),
    () => standin.nnErrMap(model, ids.select(0), tile, out),
    () => standin.impute(standin.stack([ids.select(0), tile]), { id1: [1, 2], z: [3, 4] }, out, "id1 ~ z"),
  ])
    await assert.rejects(writing, /also an input/);
  assert.deepEqual(contentsOf(at()), before);
  for (let count = 0; count < 2; count++) {
    await model.save(at("model.bin"));
    await model.map(await readTile(at()), { out: at("height.tif") });
  }
  const bandsFor = async (formula, rasters) => (await readInputs({ plots, rasters, formula })).predictors.bands;
  await withWarnings(async () => {
    assert.deepEqual(await bandsFor("cover ~ .", at()), ["elevation", "nir", "red"]);
    assert.deepEqual(await bandsFor("cover ~ nir + height", at()), ["nir", "height"]);
    assert.deepEqual(await bandsFor("cover ~ .", [at("nir.tif"), at("height.tif")]), ["nir", "height"]);
  });

  for (const name of ["red.img", "red.vat.dbf"]) fs.writeFileSync(at(name), "another raster's");
  await withWarnings(() => predictors.select("red").write(out));
  assert.ok(fs.existsSync(at("red.vat.dbf")));
});

describe("a second study", () => {
  const inputsFor = (formula, more = {}) => readInputs({ plots, rasters: predictors, formula, ...more });
  const first = async (out) => runStudy(await inputsFor("height + forestType ~ nir + red", { zones: stands }), { out });
  const second = async (out, more = {}) => runStudy(await inputsFor("cover ~ elevation + nir"), { out, ...more });

  for (const isListed of [true, false])
    it(`leaves only its files and the user's, after a study ${isListed ? "with" : "of a release with no"} list`, async () => {
      const [at, fresh] = [scratch(), scratch()];
      await withWarnings(() => first(at()));
      const unreleased = ["standin-files.txt", "accuracy.csv", "confusion.csv", "class-areas.csv"];
      if (!isListed) {
        for (const name of unreleased) fs.rmSync(at(name));
        fs.writeFileSync(at("methods.txt"), "The work was done with standin 0.2.0.");
      }
      fs.writeFileSync(at("notes.txt"), "mine");
      fs.writeFileSync(at("responses.tif.ovr"), "of the first map");
      const [{ result }] = [await withWarnings(() => second(at())), await withWarnings(() => second(fresh()))];
      assert.deepEqual(contentsOf(at()), { ...contentsOf(fresh()), "notes.txt": "mine" });
      assert.deepEqual(result.maps.responses.files, [at("responses.tif")]);
    });

  it("keeps what the user made or edited, even under the name of an output", async () => {
    const at = scratch();
    fs.writeFileSync(at("distance.tif"), "mine");
    await withWarnings(() => first(at()));
    for (const name of ["zones.csv", "methods.txt"]) fs.writeFileSync(at(name), "mine");
    const { result, warnings } = await withWarnings(() => second(at()));
    for (const name of ["distance.tif", "zones.csv", "methods.txt"]) assert.equal(contentsOf(at())[name], "mine");
    assert.deepEqual(result.maps.distance.files, [at("distance-new.tif")]);
    assert.match(result.files.summary(), /methods-new\.txt/);
    assert.equal(warnings.filter((warning) => /was kept/.test(warning)).length, 2);
  });

  it("writes beside a file that is open, and clears that away the next time", async (t) => {
    const at = scratch();
    await withWarnings(() => second(at()));
    const names = namesIn(at());
    const letGo = holdFiles(t, (file) => file === at("responses.tif"));
    const { result, warnings } = await withWarnings(() => second(at(), { k: 2 })).finally(letGo);
    assert.deepEqual(result.maps.responses.files, [at("responses-new.tif")]);
    assert.match(warnings.join(), /responses\.tif" could not be replaced.*responses-new\.tif/);
    await withWarnings(() => second(at()));
    assert.deepEqual(namesIn(at()), names);
  });

  it("that is interrupted at any stage leaves the first whole", async () => {
    const at = scratch();
    const tasks = new Set();
    const inputs = await inputsFor("height ~ nir", { zones: stands });
    await withWarnings(() => runStudy(inputs, { out: at(), k: 2, onProgress: ({ task }) => tasks.add(task) }));
    const before = contentsOf(at());
    assert.ok(tasks.size > 2);
    for (const last of tasks) {
      const stop = new AbortController();
      const onProgress = ({ task }) => task === last && stop.abort();
      const options = { out: at(), signal: stop.signal, onProgress };
      await assert.rejects(
        withWarnings(() => runStudy(inputs, options)),
        { name: "AbortError" },
      );
      assert.deepEqual(contentsOf(at()), before);
    }
  });

  it("refuses the rasters' folder, and takes no study's map for a predictor unless it is named", async () => {
    const at = scratch();
    await withWarnings(() => second(at()));
    await writeRasters(at());
    const { result: inputs } = await withWarnings(() => inputsFor("height ~ .", { rasters: at() }));
    assert.deepEqual(inputs.predictors.bands, ["elevation", "nir", "red"]);
    await assert.rejects(runStudy(inputs, { out: `${at()}/.` }), /the rasters are in that folder/);
    assert.deepEqual((await readTile(at())).bands, ["elevation", "nir", "red"]);
    assert.deepEqual((await readTile(at(), { layers: ["nir", "distance"] })).bands, ["nir", "distance"]);
    for (const name of ["standin-files.txt", "methods.txt"]) fs.rmSync(at(name));
    assert.deepEqual((await readTile(at())).bands, ["elevation", "nir", "red"]);
  });
});

it("after a crash between a Shapefile's renames, the error says how to have the old one back", async (t) => {
  for (let count = 1; count < 10; count++) {
    const at = scratch();
    await marked(1).write(at("a.shp"));
    const revive = crashAt(t, count);
    await assert.rejects(marked(2).write(at("a.shp")).finally(revive));
    const { message } = await readPoints(at("a.shp")).catch((error) => error);
    const [, ending] = /was interrupted.*the ending "(.*?)"/.exec(message);
    for (const name of namesIn(at())) if (name.endsWith(ending)) fs.renameSync(at(name), at(name.replace(ending, "")));
    const { x, data } = await readPoints(at("a.shp"));
    assert.deepEqual([x[0], data.value.values[0]], [1, 1]);
  }
});

it("random writes and crashes lose nothing that they were not asked to replace", async (t) => {
  const targets = [
    ...["a.csv", "a.shp", "b.shp", "a.geojson", "a.xlsx", "book.xlsx"].map((file) => ({ file })),
    ...["one", "two", "three"].map((layer) => ({ file: "a.gpkg", layer })),
  ];
  const step = fc.record({
    target: fc.constantFrom(...targets),
    how: fc.constantFrom("write", "write", "write", "save"),
    crash: fc.option(fc.nat(10), { freq: 2 }),
  });
  const model = knn("height ~ nir").fit(plots);
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 10 }), async (steps) => {
    const at = scratch();
    writeWorkbook(at("book.xlsx"), ["plots", "trees"]);
    const stored = new Map();
    const valueOf = async ({ file, layer }) => {
      const found = await readPoints(at(file), { layer }).catch((error) => error);
      if (found instanceof Error) return /was interrupted/.test(found.message) ? "interrupted" : undefined;
      assert.equal(found.x[0], found.data.value.values[0]);
      return found.x[0];
    };
    for (const [position, { target, how, crash }] of steps.entries()) {
      const [value, file] = [1000 + position, at(target.file)];
      if (how === "save" && !fs.existsSync(file)) continue;
      const revive = crashAt(t, crash ?? -1);
      const writing = how === "save" ? model.save(file) : marked(value).write(file, { layer: target.layer });
      const failure = await writing.catch((error) => error).finally(revive);
      if (how === "save" || target.file === "book.xlsx") assert.ok(failure);
      else if (crash === null) assert.ifError(failure);
      const found = await valueOf(target);
      if (!failure) assert.equal(found, value);
      else if (found !== "interrupted" || how === "save") assert.equal(found, stored.get(target));
      stored.set(target, found);
    }
    for (const [target, value] of stored) assert.equal(await valueOf(target), value);
    assert.deepEqual(read(fs.readFileSync(at("book.xlsx"))).SheetNames, ["plots", "trees"]);
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});
