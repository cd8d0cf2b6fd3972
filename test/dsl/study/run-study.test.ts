import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { before, describe, it } from "node:test";
import {
  compare,
  estimateZones,
  frequency,
  knn,
  nnErrMap,
  readInputs,
  readTable,
  runStudy,
  simulateLandscape,
  stack,
} from "../../../dsl";
import { METHODS } from "../../../dsl/estimators/methods";
import { assertClose, scratchFolder, withWarnings } from "../../support/checks";
import { holdFiles } from "../../support/locks";
import { column, csv, field, folder, formula, land, rasters, read, writeRasters } from "./files";

async function run(inputs, options = {}) {
  const out = fs.mkdtempSync(path.join(folder, "out-"));
  const { result: study, warnings } = await withWarnings(() => runStudy(inputs, { out, ...options }));
  return { study, warnings, out };
}

async function assertSameBands(actual, wanted) {
  assert.deepEqual(actual.bands, wanted.bands);
  for (const band of wanted.bands) {
    assertClose(await actual.values(band), await wanted.values(band), 0, band);
    assert.deepEqual(actual.levels(band), wanted.levels(band));
  }
}

const { plots, predictors, stands } = land;
const both = "height + forestType ~ elevation + nir + red";

before(writeRasters);

describe("runStudy", () => {
  it("names the files that it really wrote, when another program holds the old ones", async (t) => {
    const inputs = await readInputs({ plots, rasters: predictors, formula: both, zones: stands });
    const held = ["responses.tif", "plot-use.csv", "zones.csv", "methods.txt"];
    holdFiles(t, (file) => held.includes(path.basename(file)));
    const { study, out } = await run(inputs);
    const listed = study.files.summary().match(/[\w-]+\.(tif|csv|txt)\b/g);
    const written = fs.readdirSync(out).filter((name) => !name.endsWith(".xml"));
    assert.deepEqual(listed.sort(), written.sort());
    for (const name of held) assert.ok(listed.includes(name.replace(".", "-new.")), name);
    assert.deepEqual(study.maps.responses.files, [path.join(out, "responses-new.tif")]);
    assert.match(study.summary(), /zones-new\.csv\s+has\s+every/);
    assert.equal(study.warnings.length, held.length);
  });

  it("writes what the separate verbs do, reading each cell once, and again for the stands that hold plots", async () => {
    let reads = 0;
    const nir = predictors.select("nir").calc((value) => (reads++, value), { name: "nir" });
    const counted = stack([predictors.select(["elevation", "red"]), nir]);
    const inputs = await readInputs({ plots, rasters: counted, formula: both, zones: stands });
    const withoutZones = await readInputs({ plots, rasters: counted, formula: both });
    reads = 0;
    await run(withoutZones);
    assert.equal(reads, 60 * 60);
    reads = 0;
    const { study, warnings, out } = await run(inputs);
    assert.deepEqual([reads, warnings], [2 * 60 * 60, []]);

    const model = knn(both, { k: 5 }).fit(plots);
    const layers = {
      responses: "response",
      intervals: "interval",
      probability: "prob",
      applicability: "applicability",
    };
    for (const [name, layer] of Object.entries(layers))
      await assertSameBands(study.maps[name], await model.map(predictors, { layers: layer }));
    const nearest = (await model.map(predictors, { layers: "id" })).select("id1");
    await assertSameBands(study.maps.nearest, nearest);
    await assertSameBands(study.maps.distance, await nnErrMap(model, nearest, predictors));
    const [written, { table }] = [
      await readTable(path.join(out, "zones.csv")),
      await estimateZones(model, predictors, stands),
    ];
    assert.deepEqual(written.columns, table.columns);
    for (const name of ["zone", "n", "estimate", "stdError"])
      assertClose(written[name].values, table[name].values, 1e-5, name);
    const applicable = await study.maps.applicability.values("applicable");
    assertClose(study.applicableShare, applicable.filter(Boolean).length / applicable.length);

    const listed = [...study.files.summary().matchAll(/^(\S+\.\w+) /gm)].map(([, name]) => name);
    assert.deepEqual(
      listed.sort(),
      fs
        .readdirSync(out)
        .filter((name) => !name.endsWith(".aux.xml"))
        .sort(),
    );
    const r2 = model.accuracy().table.at("height", "r2");
    assert.match(
      study.summary(),
      new RegExp(`height: the map explains ${Math.round(100 * r2)}% .* 95% interval [^]*324 ha[^]*5 largest`),
    );
  });

  it("tests clustered plots like the rasters in every figure, and takes clusters for the zones' units", async () => {
    const { plots, predictors, stands } = simulateLandscape({ size: 100, plots: 150, clusters: 15 });
    const { study, warnings } = await run(await readInputs({ plots, rasters: predictors, formula, zones: stands }));
    const [specification, like] = [knn(formula, { k: 5 }), predictors];
    const model = specification.fit(plots);
    assert.equal(study.accuracy.score, model.accuracy({ like }).score);
    assert.equal(study.distanceAccuracy.pValue, model.distanceAccuracy(undefined, { like }).pValue);
    const layers = ["interval", "applicability"];
    await assertSameBands(
      stack([study.maps.intervals, study.maps.applicability]),
      await model.map(like, { layers, like }),
    );
    const others = { one: specification.k(1) };
    const wanted = compare({ own: specification, ...others }, plots, { folds: { kfold: 5, like } });
    assert.deepEqual((await study.compare(others)).table.values, wanted.table.values);
    assert.doesNotMatch(warnings.join(), /cluster/);
    assert.match(study.methods.summary(), /\(Milà et al\. 2022\).* 1\d clusters[^]*Milà, C\./);
  });

  it("maps the IDs of remeasured plots, and is not flattered by their visits", async () => {
    const twice = (list) => [...list, ...list];
    const ids = column("plotID").map((id) => 7 * id);
    const noise = ids.map((id) => (id * 7919) % 101);
    const inputs = await read({
      plot_id: twice(ids),
      elevation: twice(column("elevation")),
      nir: twice(column("nir")),
      height: twice(noise),
    });
    const { study, warnings } = await run(inputs, { k: 1 });
    assert.deepEqual([...study.maps.nearest.levels().keys()], ids);
    assert.ok(study.accuracy.score < 0);
    assert.match(study.summary(), /no better than the plots' mean/);
    assert.deepEqual(warnings, []);
  });

  it("writes the accuracy, each confusion matrix and the classes' areas as tables", async () => {
    const tall = column("height").map((height) => (height > 20 ? 70 : -3));
    const columns = { ...field, type: column("forestType"), "tall/short": tall };
    const options = { formula: "height + type + `tall/short` ~ elevation + nir + red", factors: ["tall/short"] };
    const { study, out } = await run(await read(columns, options));
    const [accuracy, confusion, areas] = await Promise.all(
      ["accuracy", "confusion-type", "class-areas"].map((name) => readTable(path.join(out, `${name}.csv`))),
    );
    assertClose(accuracy["r2"].values[0], study.accuracy.table.at("height", "r2"));
    assertClose(accuracy["lower"].values, study.accuracy.intervals["lower"].values);
    assert.deepEqual(
      confusion.values.map((row) => row.slice(1)),
      study.accuracy.of("type").confusion.values,
    );
    assert.ok(fs.existsSync(path.join(out, "confusion-tall_short.csv")));
    for (const name of study.maps.responses.bands.slice(1)) {
      const written = areas.values.filter(([variable]) => variable === name);
      for (const [label, count] of (await frequency(study.maps.responses, name)).values)
        assertClose(written.find((row) => String(row[1]) === String(label))[2], 0.09 * count, 1e-9);
    }
  });

  it("calls a map weak only for the responses that it hardly predicts", async () => {
    const noise = field.height.map((_, row) => (row * row * 7919) % 101);
    const columns = { ...field, noise, high: column("elevation") };
    const answerFor = async (responses) =>
      (await run(await read(columns, { formula: `${responses} ~ elevation + nir` }))).study.answer.describe().blocks[0];
    assert.equal((await answerFor("high")).title, "How accurate it is");
    const [some, all] = [await answerFor("high + noise"), await answerFor("noise")];
    assert.deepEqual([some.severity, all.severity, all.title], ["warning", "serious", "The map is weak"]);
    assert.match(some.paragraphs[0], /^For noise, the map is not clearly better/);
  });

  it("chooses among the methods that suit, and reports the held-out score", async () => {
    const inputs = await readInputs({
      plots,
      rasters: stack([predictors, land.truth]),
      formula: "height ~ nir + forestType",
    });
    assert.equal((await run(inputs)).study.model.method, "gower");
    await assert.rejects(run(inputs, { method: "msn" }), /Use \{ method: "gower" \}/);
    const { study } = await run(inputs, { method: "auto", ntree: 20 });
    assert.deepEqual(new Set(study.tuning.table["method"].values), new Set(["gower", "randomForest", "gbm"]));
    assert.equal(study.model.k, study.tuning.best.options.k);
    assert.ok(study.summary().includes(`held-out R² of that choice: ${study.tuning.heldOutScore.toFixed(2)}`));
  });

  it("describes every method, and lists exactly the works that it cites", async () => {
    const inputs = await readInputs({ plots, rasters: predictors, formula: "height + cover ~ elevation + nir + red" });
    for (const method of METHODS) {
      const [text, references] = (await run(inputs, { method, ntree: 40 })).study.methods.summary().split("\n\n");
      assert.doesNotMatch(text, /undefined|space of standin|Milà|Battese/);
      assert.equal(
        references.split("\n").length - 1,
        new Set(text.match(/[A-Z]\w+(?: et al\.| and \w+)? \d{4}\b/g)).size,
      );
    }
  });

  it("puts a serious fault first, says it once, and gives its inputs' checksums", async () => {
    const file = await csv({ ...field, height: field.height.with(3, -9999) });
    const { study, warnings } = await run(await readInputs({ plots: file, rasters, formula }));
    assert.equal(warnings.length, 1);
    assert.match(study.summary(), /^.*\n\nSerious: check this.*\n.*give \{ missing: -9999 \}/);
    assert.deepEqual((await withWarnings(() => study.compare({ one: knn(formula) }))).warnings, []);
    const sum = createHash("sha256").update(fs.readFileSync(file)).digest("hex");
    assert.match(
      study.methods.summary(),
      new RegExp(`${sum}  ${path.basename(file)}\n\\w+  elevation.tif\n\\w+  nir.tif$`),
    );
  });
});

describe("mapFiles", () => {
  const model = knn(both, { k: 3 }).fit(plots);
  const wide = simulateLandscape({ size: 300, plots: 1 }).predictors;

  it("writes the bytes that map does, over several windows and threads", async () => {
    const at = path.join.bind(null, scratchFolder());
    const files = { [at("a.tif")]: "response", [at("b.tif")]: ["id"], [at("c.tif")]: ["sd", "class"] };
    await withWarnings(async () => {
      await model.mapFiles(wide, files, { threads: 2 });
      for (const [file, layers] of Object.entries(files)) {
        await model.map(wide, { layers, out: at("alone.tif") });
        assert.ok(fs.readFileSync(file).equals(fs.readFileSync(at("alone.tif"))), file);
      }
    });
  });

  it("leaves nothing behind when it is refused or stopped", async () => {
    const empty = scratchFolder();
    const files = (second) => ({ [`${empty}/a.tif`]: "response", [`${empty}/${second}`]: "id" });
    await assert.rejects(model.mapFiles(wide, files("./a.tif")), /twice over/);
    await assert.rejects(model.mapFiles(wide, files("b.png")), /must end in \.tif/);
    await assert.rejects(model.mapFiles(wide, files("b.tif"), { signal: AbortSignal.abort() }), { name: "AbortError" });
    assert.deepEqual(fs.readdirSync(empty), []);
  });
});

it("weights the accuracy and the estimates by a sampling design, and states it with what the means cover", async () => {
  await writeRasters();
  const stratum = field.height.map((_, row) => (row < 20 ? "a" : "b"));
  const strataAreas = await csv({ stratum: ["a", "b"], area: [1, 1] });
  // The last plot lies off the rasters, and is still one of its stratum's 60.
  const x = field.x.map((value, row) => (row === 79 ? value + 5000 : value));
  const mask = land.predictors.select("nir").calc((value) => Number(value > 0.25));
  const halves = land.predictors.select("elevation").calc(() => 1);
  const inputs = await read({ ...field, x, stratum }, { strata: "stratum", strataAreas, zones: halves, mask });
  const { study } = await run(inputs);
  const design = { strata: "stratum", sampleWeights: stratum.slice(0, 79).map((name) => (name === "a" ? 3 : 1)) };
  assertClose(study.accuracy.table.values, study.model.accuracy(design).table.values);
  const { result } = await withWarnings(() =>
    estimateZones(study.model, inputs.predictors, halves, { ...design, estimator: "difference" }),
  );
  const own = study.estimates.table["estimator"].values.flatMap((name, zone) => (name === "difference" ? [zone] : []));
  assert.ok(own.length);
  const estimates = ({ table }) => own.map((zone) => table["estimate"].values[zone]);
  assertClose(estimates(study.estimates), estimates(result), 1e-5);
  for (const text of [study.summary(), study.methods.summary()].map((each) => each.replace(/\s+/g, " "))) {
    assert.match(text, /a stratified sample \(2 strata, weighted by their areas\)/);
    assert.match(text, /cover only the cells that the mask keeps/);
  }
});
