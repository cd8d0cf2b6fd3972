import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, describe, it } from "node:test";
import { createRaster, matchResolution, Points, readInputs, simulateLandscape } from "../../../dsl";
import { assertClose, withWarnings } from "../../support/checks";
import { serve } from "../../support/server";
import { column, csv, field, folder, formula, land, rasters, read, writeRasters } from "./files";

const ids = column("plotID").map((id) => 1000 + id);
const degrees = land.plots.toCrs("EPSG:4326");
const elevation = column("elevation");
const tabled = { elevation, nir: column("nir"), height: field.height };
const assertExtracted = (inputs) => assertClose(inputs.plots.data["elevation"].values, elevation, 1e-6);
const coarse = (values) =>
  createRaster({
    width: 2,
    height: 1,
    transform: [500000, 900, 0, 5600000, 0, -1800],
    crs: "EPSG:32611",
    bands: { values },
  });

before(writeRasters);

describe("places", () => {
  it("are found in any usual columns, with no CRS given", async () => {
    const { height } = field;
    const [lon, lat] = [[...degrees.x], [...degrees.y]];
    const local = column("x").map((east) => east - 500000);
    for (const columns of [
      field,
      { lon, lat, height },
      { x: lon, y: lat, height },
      { x: local, y: local, lon, lat, height },
    ]) {
      const inputs = await read(columns);
      assertExtracted(inputs);
      assert.equal(inputs.plots.crs, "EPSG:32611");
      assert.deepEqual(inputs.warnings, []);
    }
  });

  it("that miss the rasters give the remedy, which works", async () => {
    const albers = land.plots.toCrs("EPSG:32610");
    const moved = { ...field, x: [...albers.x], y: [...albers.y] };
    await assert.rejects(read(moved), /No plot lies on the rasters\. Name the CRS .* \{ crs \}/);
    assertExtracted(await read(moved, { crs: "32610" }));
    const swapped = { ...field, x: field.y, y: field.x };
    await assert.rejects(read(swapped), /swapped: give \{ x: "y", y: "x" \}/);
    assertExtracted(await read(swapped, { x: "y", y: "x" }));
    await assert.rejects(read({ lon: [...degrees.y], lat: [...degrees.x], height: field.height }), /swapped/);
    await assert.rejects(
      read({ a: field.x, b: field.y, height: field.height }),
      /no column "elevation", "nir".*\{ x, y \}/,
    );
  });

  it("are not needed by a table that has its predictors, nor need they be sound", async () => {
    for (const more of [{}, { lon: ids.map(() => "west"), lat: ids.map(() => "north") }]) {
      const inputs = await read({ ...tabled, ...more });
      assert.ok(!(inputs.plots instanceof Points));
      assert.deepEqual([inputs.plots.shape[0], inputs.warnings], [80, []]);
    }
    await assert.rejects(
      read(tabled, { zones: land.stands }),
      /\{ zones \} was given, but the plots have no coordinates/,
    );
  });

  it("count what is left out, once", async () => {
    const inputs = await read({
      ...field,
      x: field.x.with(0, 1).with(1, 2).with(2, NaN),
      height: field.height.with(3, NaN),
    });
    assert.deepEqual(inputs.warnings, [
      "Left out 4 plots of 80: 2 outside the rasters, 1 without coordinates, 1 without a response.",
    ]);
    assert.equal(inputs.plots.data.index[0], 4);
    assert.match(inputs.summary(), /^76 of 80 plots/);
  });
});

describe("IDs", () => {
  it("are kept from a table or a Shapefile", async () => {
    assert.deepEqual((await read({ ...field, plot_id: ids })).plots.data.index, ids);
    const codes = ids.map((id) => `0${id}`);
    assert.deepEqual((await read({ ...field, tag: codes }, { id: "TAG" })).plots.data.index, codes);
    const plots = path.join(folder, "plots.shp");
    await land.plots.write(plots);
    assert.deepEqual((await readInputs({ plots, rasters, formula })).plots.data.index, column("plotID"));
  });

  it("that repeat group their rows, unless plots are numbered anew in each stand", async () => {
    const twice = (columns) =>
      Object.fromEntries(Object.entries(columns).map(([name, list]) => [name, [...list, ...list]]));
    const rows = { OBJECTID: [...ids, ...ids.map((id) => -id)], ...twice({ plot_id: ids, ...tabled }) };
    const inputs = await read(rows);
    assert.deepEqual([inputs.holdout.groups, inputs.check.findings], ["plot_id", []]);
    assert.equal((await read(rows, { groups: false })).holdout.groups, false);
    assert.equal((await read({ ...field, plot: ids.map((id) => id % 20) })).holdout.groups, undefined);
    const year = rows.OBJECTID.map(Math.sign);
    await assert.rejects(read({ ...rows, year }, { groups: "year" }), /Leave \{ groups \} out/);
  });
});

describe("the formula", () => {
  it("takes a dot for every band, but for a response's and the mask's", async () => {
    const columns = { plot_id: ids, ...field, RED: column("cover"), age: ids };
    assert.equal((await read(columns, { formula: "height ~ ." })).formula.text, "height ~ elevation + nir + red");
    const inputs = await read(columns, { formula: "RED ~ . - nir" });
    assert.deepEqual([inputs.predictors.bands, inputs.plots.data["RED"].values], [["elevation"], column("cover")]);
    const masked = await read(field, { formula: "height ~ .", mask: path.join(rasters, "red.tif") });
    assert.deepEqual(masked.predictors.bands, ["elevation", "nir"]);
  });

  it("meets bands in any case, takes groups of columns, and reads a response from a band", async () => {
    const inputs = await read({ ...field, "ba.fir": ids, "ba.oak": ids }, { formula: "ba.* + red ~ log(Elevation)" });
    assertClose(inputs.plots.data["elevation"].values, elevation, 1e-6);
    assertClose(inputs.plots.data["red"].values, column("red"), 1e-6);
    assert.deepEqual(inputs.predictors.bands, ["elevation"]);
    assertExtracted(await read({ ...field, Elevation: ids }, { formula: "Elevation ~ elevation" }));
  });

  it("has its slips named", async () => {
    await assert.rejects(
      read(field, { formula: "heigth ~ nir" }),
      /no column "heigth".*Did you mean "height"\? Check \{ formula \}\.\n +heigth ~ nir/,
    );
    await assert.rejects(read(field, { formula: "height ~ nri" }), /find band "nri"\. Did you mean "nir"/);
  });
});

describe("the rasters", () => {
  it("are opened only if used, and aligned; classes stay classes", async () => {
    const [type, far] = ["forestType", "far"].map((name) => path.join(folder, `${name}.tif`));
    await matchResolution(land.truth.select("forestType"), 60).write(type);
    await createRaster({ width: 1, height: 1, transform: [0, 1, 0, 0, 0, -1], bands: { far: [1] } }).write(far);
    const inputs = await read(field, { rasters: [rasters, type, far].join(), formula: "height ~ nir + forestType" });
    assert.deepEqual([inputs.predictors.width, inputs.warnings], [30, []]);
    assert.ok(inputs.plots.data["forestType"].values.includes("conifer"));
    assert.match(inputs.summary(), /"nir" resampled by mean[^]*Not used.*"far.tif"/);
  });

  it("are read at URLs, whose queries are kept out of the account", async (context) => {
    const files = { "/plots.csv": await csv(field), "/elevation.tif": path.join(rasters, "elevation.tif") };
    const { origin } = await serve(
      context,
      Object.fromEntries(Object.entries(files).map(([name, file]) => [name, fs.readFileSync(file)])),
    );
    const [plots, band] = Object.keys(files).map((name) => `${origin}${name}?token=a,secret`);
    const inputs = await readInputs({ plots, rasters: band, formula: "height ~ ." });
    assertExtracted(inputs);
    assert.doesNotMatch(inputs.summary() + inputs.account.files, /secret/);
  });

  it("may be listed with commas in their URLs, and zones may have a URL with no extension", async (context) => {
    const band = fs.readFileSync(path.join(rasters, "elevation.tif"));
    const ring = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 0],
    ].map(([east, north]) => [east / 100 - 123, north / 100 + 45]);
    const stands = Buffer.from(JSON.stringify({ type: "Polygon", coordinates: [ring] }));
    const { origin } = await serve(context, { "/elevation.tif": band, "/ids": band, "/query": stands });
    const given = { plots: await csv(field), formula: "height ~ elevation" };
    const list = `${path.join(rasters, "nir.tif")},${origin}/elevation.tif?box=1,2`;
    assert.equal((await readInputs({ ...given, rasters: list, zones: `${origin}/query?f=geojson` })).zones.length, 1);
    assert.equal((await readInputs({ ...given, rasters: list, zones: `${origin}/ids` })).zones.bands.length, 1);
  });

  it("may differ from the table by rounding, but by no more", async () => {
    const warned = async (values, options) => (await read({ ...field, elevation: values }, options)).warnings.join();
    for (const round of [
      Math.round,
      Math.floor,
      (value) => 10 * Math.round(value / 10),
      (value) => +value.toPrecision(3),
    ])
      assert.equal(await warned(elevation.map(round)), "");
    for (const values of [elevation.map((value) => value + 20), elevation.toReversed(), elevation.with(0, 9000)])
      assert.match(await warned(values), /disagree\. "elevation" differs at \d+ of 80 plots.*\{ extract: true \}/);
    assertExtracted(await read({ ...field, elevation: ids }, { extract: true }));
  });

  it("have their own fill values declared with nodata", async () => {
    for (const fill of [0, -9999]) {
      const file = path.join(folder, `clipped${fill}`, "elevation.tif");
      const limit = elevation.toSorted((a, b) => a - b)[5];
      await land.predictors
        .select("elevation")
        .calc((value) => (value < limit - 0.01 ? fill : value + 2000), { name: "elevation" })
        .write(file);
      const options = { rasters: file, formula: "height ~ elevation" };
      const { warnings, check } = await read(field, options);
      assert.match([...warnings, check.summary()].join(), new RegExp(`Band "elevation" .*\\{ nodata: ${fill} \\}`));
      assert.match(
        (await read(field, { ...options, nodata: [fill] })).warnings.join(),
        /^Left out 5 plots.*no data\.$/,
      );
    }
  });
});

describe("a mask and zones", () => {
  const mapped = async ({ predictors }) => (await predictors.values()).filter(Number.isFinite).length;

  it("take a band on another grid", async () => {
    assert.equal(await mapped(await read(field, { mask: coarse([1, 0]) })), 1800);
    assert.match((await read(field, { mask: coarse([1, 2]) })).warnings.join(), /holds 1, 2 and no 0.*\{ maskValue \}/);
    assert.equal(await mapped(await read(field, { mask: coarse([1, 2]), maskValue: ["2"] })), 1800);
    assert.equal((await read(field, { zones: coarse([7, 8]) })).zones.width, 60);
  });

  it("take polygons, and advise their own options", async () => {
    const file = path.join(folder, "west.geojson");
    const ring = [
      [0, 0],
      [900, 0],
      [900, -1800],
      [0, -1800],
      [0, 0],
    ].map(([x, y]) => [500000 + x, 5600000 + y]);
    const geometry = { type: "Polygon", coordinates: [ring] };
    const features = [{ type: "Feature", properties: { code: "07", name: "West" }, geometry }];
    fs.writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
    assert.match((await read(field, { zones: file })).warnings.join(), /\{ zoneCrs \}/);
    const inputs = await read(field, { mask: file, maskCrs: 32611, zones: file, zoneCrs: 32611 });
    assert.deepEqual([await mapped(inputs), inputs.zones.data.index, inputs.warnings], [1800, ["West"], []]);
    assert.match(inputs.summary(), new RegExp(`Off the map +${field.x.filter((east) => east > 500900).length} plots`));
    await assert.rejects(read(field, { zones: file, zoneId: "nam" }), /no column "nam" for \{ zoneId \}/);
  });
});

it("holds clustered plots out like the rasters, unless told not to", async () => {
  const { plots, predictors } = simulateLandscape({ size: 100, plots: 120, clusters: 12 });
  const { result } = await withWarnings(() => readInputs({ plots, rasters: predictors, formula }));
  assert.ok(result.holdout.like);
  assert.equal((await readInputs({ plots, rasters: predictors, formula, like: false })).holdout.like, undefined);
  assert.equal((await read(field)).holdout.like, undefined);
});
