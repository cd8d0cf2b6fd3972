import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import fc from "fast-check";
import * as standin from "../../dsl";
import { isUnits, perArea, unitEntries } from "../../dsl/common/units";
import { toTable } from "../../dsl/table/table";
import { plot, view } from "../../kernel-ext";
import { setParameters } from "../../kernel-ext/runner/parameters";
import { unpack } from "../../kernel-ext/view/browser/unpack";
import { assertClose, withWarnings } from "../support/checks";
import { column } from "../support/frames";
import { needsProgram } from "../support/programs";
import { scratch } from "./raster/support";

const { accuracy, estimateZones, knn, readPoints, readRaster, readTable } = standin;
const at = scratch();
const { plots, predictors, truth, stands } = standin.simulateLandscape({ size: 30, plots: 60 });
const unitsIn = (table) => toTable(table, "test").names.map((name) => toTable(table, "test").unitOf(name));
const bandUnits = (raster) => raster.bandInfo.map(({ unit }) => unit);
const fitted = (units?) => knn("height + biomass ~ red + nir", { k: 3 }).fit(plots, { units });

test("units are read as each shell delivers them, and any text is either read or refused", () => {
  const wanted = Object.entries({ height: "m", ba: "ft2 per acre" });
  for (const text of [
    "height:m,ba:ft2 per acre",
    "height:m ba:ft2 per acre",
    "height = m; ba = ft2 per acre",
    "{height:m,ba:ft2 per acre}",
    '{"height": "m", "ba": "ft2 per acre"}',
  ])
    assert.deepEqual(unitEntries(text), wanted);
  for (const bad of ["m", "m,t/ha", ["m"], { height: 1 }, new Map()]) assert.equal(isUnits.test(bad), false);
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'ab :=,{"/') }), (text) => {
      if (isUnits.test(text)) assert.ok(unitEntries(text).every(([name, unit]) => name && !/[:=,]/.test(name + unit)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("an amount per area is known in its usual spellings", () => {
  const split = (unit) => perArea(unit) && `${perArea(unit).total}|${perArea(unit).area.symbol}`;
  const cases = {
    "t/ha": "t|ha",
    "m³ ha⁻¹": "m3|ha",
    "Mg ha^-1": "Mg|ha",
    "m3/ha/yr": "m3/yr|ha",
    "ft2/ac": "ft2|acres",
    "trees per acre": "trees|acres",
    TPA: "trees|acres",
    "1/ha": "count|ha",
    "kg/m2": "kg|m2",
  };
  assert.deepEqual(Object.keys(cases).map(split), Object.values(cases));
  for (const unit of ["m", "%", "ha", "m2", "kg/m3", "t/harvest"]) assert.equal(split(unit), undefined);
});

test("a column keeps its unit through the verbs, and a computed one has none", async () => {
  fs.writeFileSync(at("t.csv"), "x,y,g,h,top\n1,1,a,3.25,4\n2,2,b,5.5,6\n");
  const table = await readTable(at("t.csv"), { units: { H: "m", top: "m" } });
  const kept = table
    .filter("h > 0")
    .arrange("h")
    .rename("tall = h")
    .round(1)
    .leftJoin(table.select("g", "h"), { by: "g" });
  assert.deepEqual(unitsIn(kept.select("g", "tall", "h")), [undefined, "m", "m"]);
  assert.deepEqual(unitsIn(table.mutate({ h: "h / 0.3048" }).select("h", "top")), [undefined, "m"]);
  const danfo = table
    .dropNa()
    .sortValues("h")
    .iloc({ rows: [0] })
    .addColumn("top", [13])
    .drop({ columns: ["x", "y"] });
  assert.deepEqual(unitsIn(danfo), [undefined, "m", undefined]);
  const long = table.select("g", "h", "top").pivotLonger(["h", "top"]);
  assert.deepEqual(unitsIn(long), [undefined, undefined, "m"]);
  assert.deepEqual(unitsIn(long.pivotWider({ namesFrom: "name", valuesFrom: "value" })), [undefined, "m", "m"]);
  assert.equal(unitsIn(await readPoints(at("t.csv"), { units: "h:ft" }))[3], "ft");
  await stands.write(at("stands.geojson"));
  assert.ok(unitsIn(await standin.readPolygons(at("stands.geojson"), { units: { age: "yr" } })).includes("yr"));
  await assert.rejects(readTable(at("t.csv"), { units: { tpo: "m" } }), /no column "tpo" for .*units/);
  assert.throws(() => fitted("m"), /units must be a unit for each name/);
});

test("units reach accuracy, predictions and maps, and a model with them is saved in format 1", async () => {
  await fitted({ height: "ft" }).save(at("a.model"));
  assert.match(fs.readFileSync(at("a.model"), "latin1"), /^standin model 1/);
  const model = await standin.loadModel(at("a.model"));
  assert.deepEqual(column(model.accuracy().table, "unit"), ["ft", "t/ha"]);
  assert.match(model.accuracy().summary(), /biomass +t\/ha/);
  assert.deepEqual(unitsIn(model.predictIndependent()), ["ft", "t/ha"]);
  const map = await model.map(predictors, {
    variables: "height",
    layers: ["response", "sd", "interval", "applicability"],
  });
  assert.deepEqual(bandUnits(map), ["ft", "ft", "ft", "ft", undefined, undefined]);
  const derived = [standin.focal(map.select(0)), standin.focal(map.select(0), { fun: "sum" })];
  assert.deepEqual(derived.flatMap(bandUnits), ["ft", undefined]);
  assert.equal(unitsIn(await standin.zonal(map.select(0), stands)).at(-1), "ft");
  assert.deepEqual(column((await accuracy(plots, truth, { variable: "cover" })).table, "unit"), ["%"]);
  assert.deepEqual(column((await accuracy(truth.select("cover"), truth)).table, "unit"), ["%"]);
  assert.ok(!knn("log(height) ~ nir").fit(plots).accuracy().table.columns.includes("unit"));
});

test("GDAL reads a band's unit, and standin reads GDAL's", needsProgram("gdal_translate"), async () => {
  await truth.write(at("truth.tif"));
  const { bands } = JSON.parse(execFileSync("gdalinfo", ["-json", at("truth.tif")], { encoding: "utf8" }));
  const units = ["m", "%", "t/ha", undefined];
  assert.deepEqual(
    bands.map(({ unit }) => unit),
    units,
  );
  execFileSync("gdal_translate", ["-q", at("truth.tif"), at("copy.tif")]);
  assert.deepEqual(bandUnits(await readRaster(at("copy.tif"))), units);
  execFileSync("gdal_translate", ["-q", "-of", "VRT", at("copy.tif"), at("copy.vrt")]);
  assert.deepEqual(bandUnits(await readRaster(at("copy.vrt"))), units);
  const given = await readRaster(at("copy.tif"), { units: { height: "m³ <a>", cover: "" } });
  await given.write(at("given.tif"));
  assert.deepEqual(bandUnits(await readRaster(at("given.tif"))), ["m³ <a>", undefined, "t/ha", undefined]);
  await assert.rejects(readRaster(at("copy.tif"), { units: { hieght: "m" } }), /no band "hieght"/);
});

test("a row's estimate times its area is its total, and a height's is not printed", async () => {
  const rowOf = async (units, options = {}) => {
    const { table } = await estimateZones(fitted(units), predictors, options);
    return [0, 1].map((row) => Object.fromEntries(table.columns.map((name) => [name, column(table, name)[row]])));
  };
  for (const [unit, options, area, areaUnit, totalUnit] of [
    ["t/ha", {}, 81, "ha", "t"],
    ["ft2/acre", {}, 200.155359, "acres", "ft2"],
    ["kg/m2", {}, 810000, "m2", "kg"],
    ["", { per: "acre" }, 200.155359, "acres", null],
  ] as const) {
    const [height, row] = await rowOf({ biomass: unit }, options);
    assertClose([row.hectares, row.area / area, row.total / row.estimate / area], [81, 1, 1], 1e-7);
    assert.deepEqual([row.areaUnit, row.totalUnit, height.totalUnit], [areaUnit, totalUnit, null]);
    assertClose([height.total], [height.estimate * height.area], 1e-7);
  }
  const heights = await estimateZones(knn("height ~ red + nir", { k: 5 }).fit(plots), predictors);
  assert.doesNotMatch(heights.summary(), /total/i);
  const { warnings } = await withWarnings(() => rowOf({}, { per: "acre" }));
  assert.match(warnings.join(), /"biomass" is in t\/ha, but/);
});

test("figures and the viewer name the units", async () => {
  const text = async (figure) => JSON.stringify([(await figure).layout, (await figure).data]);
  assert.match(await text(plot(fitted().accuracy())), /Observed \(m\).*Predicted \(t\/ha\)/);
  assert.match(await text(plot.scatter(plots, { x: "height", y: "biomass" })), /height \(m\).*biomass \(t\/ha\)/);
  assert.match(await text(plot.histogram(plots, { x: "cover" })), /cover \(%\)/);
  assert.match(await text(plot(truth.select("biomass"))), /"text":"t\/ha"/);
  const estimates = await estimateZones(fitted(), predictors, stands);
  assert.match(await text(plot(estimates, { variables: "biomass", color: "total" })), /"text":"t"/);
  const { html } = await view(truth.select("height"), { polygons: estimates });
  const scene = unpack(new Uint8Array(inflateSync(Buffer.from(/data-scene="([^"]*)"/.exec(html)[1], "base64"))).buffer);
  assert.deepEqual(
    scene.layers.map(({ unit }) => unit),
    ["m", "m", "t/ha"],
  );
});

test("the study takes units as typed, and its report totals only amounts per area", async () => {
  for (const typed of ["height:ft,biomass:tons/acre", '{"height":"ft"}']) {
    const notebook = JSON.parse(fs.readFileSync("notebooks/study.ipynb", "utf8"));
    for (const cell of notebook.cells) cell.source = cell.source.join("");
    setParameters(notebook, new Map([["units", typed]]), "out");
    const value = typed.startsWith("{") ? typed : JSON.stringify(typed);
    assert.ok(notebook.cells.some(({ source }) => source.includes(`= ${value};`)));
  }
  await plots.write(at("plots.csv"));
  const inputs = await standin.readInputs({
    ...{ plots: at("plots.csv"), crs: plots.crs, rasters: predictors, zones: stands },
    ...{ formula: "height + cover + biomass ~ red + nir", units: "height:ft,biomass:tons/acre" },
  });
  const study = await standin.runStudy(inputs, { out: at("out") });
  assert.deepEqual(bandUnits(study.maps.responses), ["ft", undefined, "tons/acre"]);
  assert.match(study.answer.summary(), /error is [\d.]+ ft \(RMSE\)[^]* 200 acres mapped/);
  assert.match(
    study.zoneTable.summary(),
    /height \(ft\) +cover +biomass \(tons\/acre\) +Total biomass \(tons\) +Area \(acres\)/,
  );
  assert.match(
    fs.readFileSync(at("out/zones.csv"), "utf8"),
    /unit,area,areaUnit,totalUnit\r?\n[^]*,tons\/acre,[\d.]+,acres,tons/,
  );
});
