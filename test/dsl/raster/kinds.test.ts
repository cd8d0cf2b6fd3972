import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import * as standin from "../../../dsl";
import { areFewCodes, mayBeClasses, namesAngle } from "../../../dsl/common/kinds";
import { legendIn, LONG_ELEMENTS } from "../../../dsl/raster/geotiff/attribute-table";
import { childrenOf, parseXml } from "../../../dsl/raster/geotiff/xml";
import { bandScales } from "../../../kernel-ext/plot/maps/band-layers";
import { classKey } from "../../../kernel-ext/plot/maps/layers";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { column } from "../../support/frames";
import { needsProgram } from "../../support/programs";
import { needsShared, shared } from "../../support/shared";
import { rasterOf, scratch } from "./support";

const { extractPoints, focal, knn, lm, matchResolution, readInputs, readRaster, readTable, readTile, zonal } = standin;
const at = scratch();
const meaning = (name) => shared("cases", "meaning", name);
const cells = (count, value) => Array.from({ length: count }, (_, cell) => value(cell));
const pointAt = (x, y, crs = 32613) => standin.points({ x: [x], y: [y] }, { crs });
const middle = pointAt(500045, 6199955);
const valueAt = async (raster, point, options = {}) =>
  column((await extractPoints(raster, point, { window: 3, ...options })).data, raster.bands[0])[0];
const warningsOf = async (work) => (await withWarnings(work)).warnings;
const quietly = async (work) => {
  const { result, warnings } = await withWarnings(work);
  assert.deepEqual(warnings, []);
  return result;
};
const colored = (raster, colors) =>
  new standin.Raster({ ...raster.recipe, bands: raster.bandInfo.map((band) => ({ ...band, colors })) });
const ramp = new Map(cells(101, (value) => [value, `#00${(100 + value).toString(16)}00`]));

test("names tell of angles and classes, and not of counts or measurements", () => {
  for (const name of ["aspect", "ASPECT_30m", "meanAspect", "srtm_aspect"]) assert(namesAngle(name), name);
  for (const name of ["cos_aspect", "aspect_sin", "aspect_tr", "aspect_sd", "aspen"]) assert(!namesAngle(name), name);
  for (const name of ["FORTYPCD", "SPCD", "landcover", "land_cover_2019", "NLCD2016", "forestType", "soil_class"])
    assert(mayBeClasses(name), name);
  for (const name of ["n_species", "species_count", "stems", "height", "cover", "soil_depth", "nlcd_tcc", "Cd"])
    assert(!mayBeClasses(name), name);
  assert(mayBeClasses("b1", { hasColors: true }) && !mayBeClasses("canopy_cover", { hasColors: true }));
  assert(areFewCodes(new Set([41, 42])) && !areFewCodes(new Set([0, 1])) && !areFewCodes(new Set([1, 2.5])));
});

test("every mean of angles is circular, whether they are named or declared", async () => {
  const values = cells(16, (cell) => (cell % 2 ? 10 : 350));
  await rasterOf(4, 4, { wind: values }).write(at("wind.tif"));
  const declared = await readRaster(at("wind.tif"), { angles: "wind" });
  for (const raster of [rasterOf(4, 4, { aspect: values }).rename("a"), declared, await declared.write(at("kept.tif"))])
    await quietly(async () => {
      assertClose(await valueAt(raster, middle), 356.6363, 1e-6);
      assertClose((await focal(raster).values())[5], 356.6363, 1e-6);
      assert.deepEqual(column(await zonal(raster), raster.bands[0]), [0]);
      assert.deepEqual([...(await matchResolution(raster, 60, { method: "mean" }).values())], [0, 0, 0, 0]);
    });
  await rasterOf(4, 4, { aspect: values }).write(at("aspect.tif"));
  assertClose(column(await zonal(await readRaster(at("aspect.tif"), { angles: [] })), "aspect"), [180]);
  assert.match((await warningsOf(() => focal(declared, { fun: "sd" })))[0], /angles in "wind" as plain numbers/);
  await assert.rejects(readRaster(at("wind.tif"), { angles: "wnd" }), /no band "wnd" for angles/);
  await assert.rejects(readRaster(at("wind.tif"), { angles: "wind", factors: "wind" }), /in both/);
});

test("level ground faces no way, opposites cancel, and signed angles stay signed", async () => {
  const mean = async (...aspect) => column(await zonal(rasterOf(aspect.length, 1, { aspect })), "aspect")[0];
  const means = [
    await mean(-1, 90),
    await mean(-1, -1),
    await mean(90, 270),
    await mean(-170, -150),
    await mean(5, NaN),
  ];
  assert.deepEqual(means, [90, -1, NaN, -160, 5]);
});

test("turning every angle turns their focal mean alike", () =>
  holds(
    fc.asyncProperty(
      fc.array(fc.integer({ min: 0, max: 60 }), { minLength: 9, maxLength: 9 }),
      fc.nat(359),
      async (angles, turn) => {
        const mean = async (by) =>
          (await focal(rasterOf(3, 3, { aspect: angles.map((a) => (a + by) % 360) })).values())[4];
        assert(Math.abs((((await mean(turn)) - (await mean(0)) - turn + 900) % 360) - 180) < 1e-6);
      },
    ),
    20,
  ));

test("declared classes are never averaged, and stay classes in a file", async () => {
  await rasterOf(4, 4, { b1: Uint8Array.from(cells(16, (cell) => (cell % 4 === 2 && cell < 4 ? 90 : 43))) }).write(
    at("classes/b1.tif"),
  );
  const declared = await readTile(at("classes"), { factors: ["b1"] });
  for (const raster of [declared, await declared.write(at("declared.tif"))])
    await quietly(async () => {
      assert.equal(await valueAt(raster, middle), "43");
      assert.deepEqual(new Set(await focal(raster).values()), new Set([43]));
      assert.deepEqual(new Set(await matchResolution(raster, 60).values()), new Set([43]));
      assertClose(column(await zonal(raster), "b1.90"), [1 / 16]);
      assert.deepEqual((await standin.accuracy(raster, raster)).variables[0].levels.map(String), ["43", "90"]);
      assert.throws(() => focal(raster, { fun: "mean" }), /there are classes/);
    });
});

test("averaging likely classes warns once, and counts, heights and canopy cover are quiet", async () => {
  const codes = Uint8Array.from(cells(64, (cell) => [41, 42, 90][cell % 3]));
  const verbs = [(r) => valueAt(r, middle), zonal, (r) => focal(r).values(), (r) => matchResolution(r, 60).values()];
  const likely = [rasterOf(8, 8, { landcover: codes }), colored(rasterOf(8, 8, { b1: codes }), ramp)];
  await likely[0].write(at("landcover.tif"));
  const numbers = [
    rasterOf(8, 8, { stems: codes, height: codes }),
    colored(rasterOf(8, 8, { canopy: codes }), ramp),
    colored(rasterOf(8, 8, { cover: Uint8Array.from(cells(64, Number)) }), ramp),
    await readRaster(at("landcover.tif"), { factors: [] }),
  ];
  for (const verb of verbs) {
    for (const raster of likely) {
      const warnings = await warningsOf(() => verb(raster));
      assert.equal(warnings.length, 1);
      assert.match(warnings[0], /class codes \(41, 42, 90.*factors: \[".*factor\(\)/);
    }
    for (const raster of numbers) await quietly(() => verb(raster));
  }
});

test("a fit warns of likely classes, and a summary suggests the sine and cosine of an angle", async () => {
  const rows = cells(30, (row) => `${(row * 7) % 11}.5,${[201, 221, 901][row % 3]},${row % 4},${row * 12},${row * 11}`);
  fs.writeFileSync(at("plots.csv"), ["h,FORTYPCD,stems,aspect,wind", ...rows].join("\n"));
  const plots = await readTable(at("plots.csv"), { angles: ["wind"] });
  for (const formula of ["h ~ FORTYPCD", "FORTYPCD ~ h"])
    assert.match((await warningsOf(() => knn(formula, { k: 3 }).fit(plots))).join(), /write factor\(FORTYPCD\)/);
  for (const formula of ["h ~ factor(FORTYPCD)", "h ~ I(FORTYPCD)", "stems ~ h", "h ~ stems + aspect"])
    await quietly(() => lm(formula).fit(plots));
  for (const name of ["aspect", "wind"]) {
    assert.match(lm(`h ~ ${name}`).fit(plots).summary(), new RegExp(`sin\\(${name}\\s+\\*\\s+pi`));
    assert.match((await warningsOf(() => lm(`${name} ~ h`).fit(plots)))[0], /is an angle/);
  }
  assert.doesNotMatch(lm("h ~ stems + cos(aspect * pi / 180)").fit(plots).summary(), /is an angle/);
});

test("a class has one spelling, however its whole number was written", async () => {
  fs.writeFileSync(at("spellings.csv"), "c;h\n41.0;1\n41,00;2\n4.10e+01;3\n41;4\n41.5;5\n1.000;6\n");
  const classes = column(await readTable(at("spellings.csv"), { factors: "c" }), "c");
  assert.deepEqual(classes, ["41", "41", "41", "41", "41.5", "1.000"]);
});

test("a colour table is drawn with, and written back", needsProgram("gdalinfo"), async () => {
  const colors = new Map([
    [0, "#000000"],
    [1, "#ff0000"],
    [2, "#0080ff"],
  ]);
  const raster = colored(rasterOf(2, 1, { b1: Uint8Array.of(1, 2) }), colors);
  await raster.write(at("colors.tif"));
  assert.match(execFileSync("gdalinfo", [at("colors.tif")], { encoding: "utf8" }), /2: 0,128,255,255/);
  for (const [name, ...words] of [["plain.tif", "-co", "PROFILE=GeoTIFF"], ["colors.img"], ["colors.vrt"]]) {
    execFileSync("gdal_translate", ["-q", ...words, at("colors.tif"), at(name)]);
    const [band] = (await readRaster(at(name))).bandInfo;
    assert.equal(bandScales([band], [Float64Array.of(1, 2)], {})[0], undefined, name);
    assert.deepEqual(classKey(band, Float64Array.of(1, 2)).colors, ["#ff0000", "#0080ff"], name);
  }
  const both = await standin.stack([raster, rasterOf(2, 1, { h: [0.5, 1.5] })]).write(at("both.tif"));
  assert.deepEqual(both.bandInfo[0].colors, colors);
  const [scale] = bandScales([{ name: "canopy", type: "uint8", colors: ramp }], [Float64Array.of(0, 50, 100)], {});
  assert.deepEqual(scale.colorscale, [
    [0, "#006400"],
    [0.5, "#009600"],
    [1, "#00c800"],
  ]);
});

test("an attribute table's values are its first column, unless that counts cells", () => {
  const levelsOf = (name, rows, attributes = "") => {
    const fields = [
      [name, 0],
      ["cover", 2],
    ].map(([n, type]) => `<FieldDefn><Name>${n}</Name><Type>${type}</Type><Usage>0</Usage></FieldDefn>`);
    const body = rows.map((row) => `<Row>${row.map((cell) => `<F>${cell}</F>`).join("")}</Row>`);
    const xml = `<B><GDALRasterAttributeTable${attributes}>${fields.join("")}${body.join("")}</GDALRasterAttributeTable></B>`;
    return [...(legendIn(childrenOf(parseXml(xml, LONG_ELEMENTS), "B")[0]).levels ?? [])];
  };
  const rows = [
    [10, "fir"],
    [20, "oak"],
  ];
  for (const name of ["ID", "klasse"]) assert.deepEqual(levelsOf(name, rows), rows);
  assert.deepEqual(levelsOf("Count", rows), [
    [0, "fir"],
    [1, "oak"],
  ]);
  assert.deepEqual(levelsOf("n", rows, ' Row0Min="1" BinSize="1"'), [
    [1, "fir"],
    [2, "oak"],
  ]);
  holds(
    fc.property(fc.array(fc.array(fc.stringMatching(/^[-\w. ]{0,4}$/), { maxLength: 3 })), (any) =>
      levelsOf("ID", any).every(([value, label]) => Number.isInteger(value) && label !== ""),
    ),
  );
});

test("slope and aspect in Mercator are those on the ground", async () => {
  // A plane that rises 20° to the north-east, near 60° north.
  const plane = rasterOf(
    40,
    40,
    { z: cells(1600, (cell) => (((cell % 40) - Math.floor(cell / 40)) * 30 * Math.tan(Math.PI / 9)) / Math.SQRT2) },
    { transform: [499400, 30, 0, 6650000, 0, -30] },
  );
  for (const [crs, top] of [
    [3857, 8397000],
    [3395, 8360000],
  ]) {
    const reference = rasterOf(1, 1, { a: [0] }, { crs, transform: [-11688546, 60, 0, top, 0, -60] });
    const relief = standin.terrain(matchResolution(plane, reference));
    const found = (await extractPoints(relief, pointAt(500000, 6649400))).data;
    assertClose([column(found, "slope")[0], column(found, "aspect")[0]], [20, 225], 1e-3);
  }
});

test("the cases of aspect, land cover and Mercator", needsShared, async () => {
  const aspect = await readRaster(meaning("aspect.tif"));
  assert.equal((await valueAt(aspect, pointAt(500075, 5599925, aspect.crs))).toFixed(1), "3.4");
  assert.deepEqual(column(await zonal(aspect), "aspect"), [0]);
  assert.equal((await matchResolution(aspect, 60).values())[0], 0);
  assertClose((await matchResolution(aspect, 60, { method: "bilinear" }).values())[0], 358.557, 1e-5);
  const [file, point] = [meaning("codes/landcover.tif"), pointAt(500710, 5599895, aspect.crs)];
  assert.equal(await valueAt(await readRaster(file, { factors: "landcover" }), point), "43");
  assert.match((await warningsOf(async () => valueAt(await readRaster(file), point)))[0], /with a colour table/);
  const slope = await standin.terrain(await readRaster(meaning("mercator-dem.tif"))).values("slope");
  assertClose(slope[24], 20, 3e-3);
});

test("a study warns of likely classes, and takes factors for bands and columns", needsShared, async () => {
  const study = async (formula, more = {}) => {
    const inputs = await readInputs({ plots: meaning("codes.csv"), rasters: meaning("codes"), formula, ...more });
    return standin.runStudy(inputs, { out: at("study"), threads: 1 });
  };
  assert.match((await warningsOf(() => study("volume ~ ."))).join(), /factor\(landcover\)/);
  assert.match((await warningsOf(() => study("FORTYPCD ~ nir"))).join(), /factor\(FORTYPCD\)/);
  const { result: declared, warnings } = await withWarnings(() =>
    study("volume ~ .", { factors: ["landcover", "FORTYPCD"], angles: "nir" }),
  );
  assert.doesNotMatch(warnings.join(), /class codes/);
  assert.match(declared.summary(), /0\.9[89]/);
  assert.match(declared.summary(), /"nir" is an angle/);
  await assert.rejects(study("volume ~ .", { angles: "asp" }), /no column or band "asp"/);
});

test("the class 41.0 is the class 41", needsShared, async () => {
  const [floats, wholes] = await Promise.all(
    ["float", "int"].map((kind) => readTable(meaning(`${kind}-codes.csv`), { factors: ["cover"] })),
  );
  assert.deepEqual(column(floats, "cover"), column(wholes, "cover"));
  const spelt = { cover: column(wholes, "cover").map((code) => `${code}.0`), height: column(wholes, "height") };
  for (const plots of [floats, spelt]) {
    const map = await lm("height ~ cover")
      .fit(plots)
      .map(await readRaster(meaning("float-codes.tif")));
    assertClose([...(await map.values())], [10.55, 25.5, 18.45], 1e-3);
  }
});

test("legends of terra, raster and GDAL 3.12, and a GeoPackage's domain", needsShared, async () => {
  for (const name of ["terra-id.tif", "cover.grd", "gdal313-rat.tif"]) {
    const raster = await readRaster(shared("cases", "other-tools", name));
    assert.deepEqual(
      [...raster.levels()],
      [
        [1, "conifer"],
        [2, "broadleaf"],
        [3, "water"],
      ],
      name,
    );
  }
  const plots = await standin.readPoints(shared("cases", "layers", "domain.gpkg"));
  assert.deepEqual(new Set(column(plots.data, "ftype")), new Set(["Fir", "Pine", "Oak"]));
  const coded = await readTable(shared("cases", "layers", "domain.gpkg"), { factors: "ftype" });
  assert.deepEqual(new Set(column(coded, "ftype")), new Set(["1", "2", "9"]));
});

test("a domain's labels still meet its codes, in rasters, tables and saved models", needsShared, async () => {
  const file = shared("cases", "layers", "domain.gpkg");
  const [plots, coded] = [await standin.readPoints(file), await standin.readPoints(file, { factors: "ftype" })];
  const values = column(coded.data, "ftype").map(Number);
  const grid = await readRaster(shared("cases", "layers", "r.tif"));
  const codes = grid.calc((value) => [1, 2, 9][Math.floor(value) % 3], { name: "ftype" });
  const mapped = async (model) => [...(await (await quietly(() => model.map(codes))).values())];
  const byCode = lm("vol ~ factor(ftype)").fit({ ftype: values, vol: column(plots.data, "vol") });
  const expected = await mapped(byCode);
  assert.equal(new Set(expected.filter(Number.isFinite)).size, 3);
  for (const formula of ["vol ~ factor(ftype)", "vol ~ ftype"])
    for (const table of [plots, await extractPoints(grid, plots), plots.data.copy(), plots.data.filter("vol > -1e9")])
      assertClose(await mapped(lm(formula).fit(table)), expected, 1e-4);
  await lm("vol ~ ftype").fit(plots).save(at("domain.model"));
  assertClose(await mapped(await standin.loadModel(at("domain.model"))), expected, 1e-4);
  assert.deepEqual(column(byCode.predict(plots), "vol"), column(byCode.predict(coded), "vol"));

  assert.equal((await standin.accuracy(plots, codes)).score, (await standin.accuracy(coded, codes)).score);
  const areas = async (reference) => (await standin.estimateArea(codes, reference)).table;
  const [labelled, plain] = [await areas(plots), await areas(coded)];
  assert.deepEqual(labelled.index, ["Fir", "Oak", "Pine"]);
  assertClose(labelled.values[1], plain.values[2], 1e-9);
});

test("a dot finds the only band of a file by the file's name", needsShared, async () => {
  const [plots, folder] = ["plots.csv", "tile"].map((name) => shared("data", "oregon", name));
  for (const rasters of [folder, await readTile(folder)]) {
    const inputs = await quietly(() => readInputs({ plots, rasters, formula: "PSME_COV ~ ." }));
    assert.equal(inputs.predictors.bands.length, 18);
  }
});
