import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { StandinError } from "../../../../dsl/common/errors";
import { readRaster, readTile } from "../../../../dsl/raster";
import { openVrt } from "../../../../dsl/raster/pieces/open-vrt";
import { Raster } from "../../../../dsl/raster/raster";
import { holds, withWarnings } from "../../../support/checks";
import { needsProgram } from "../../../support/programs";
import { needsShared, shared } from "../../../support/shared";
import { allValues, noise, scratch } from "../support";
import { folderOf, pieceAt } from "./support";

const source = (name, left, width = 2) => `<ComplexSource><SourceFilename relativeToVRT="1">${name}</SourceFilename>
  <SourceBand>1</SourceBand><SrcRect xOff="0" yOff="0" xSize="${width}" ySize="1"/>
  <DstRect xOff="${left}" yOff="0" xSize="${width}" ySize="1"/><NODATA>2</NODATA></ComplexSource>`;
const vrtOf = (width, sources) => `<VRTDataset rasterXSize="${width}" rasterYSize="1"><SRS>EPSG:32613</SRS>
  <GeoTransform>500000, 30, 0, 6200000, 0, -30</GeoTransform>
  <VRTRasterBand dataType="Float64" band="1"><NoDataValue>-1</NoDataValue>${sources}</VRTRasterBand></VRTDataset>`;
const plain = vrtOf(4, source("a.tif", 0) + source("a.tif", 1));
const folder = folderOf({ a: pieceAt(0, 0, 2, { _: [1, 2] }) });

async function inPlace(text) {
  const file = (await folder)("x.vrt");
  fs.writeFileSync(file, text);
  const { result } = await withWarnings(() => openVrt(file, {}));
  return result && new Raster(result);
}

test("a VRT that does anything but copy cells is left to GDAL", async () => {
  assert.deepEqual([...(await (await inPlace(plain))!.values())], [1, 1, NaN, NaN]);
  for (const [old, changed] of [
    ...["<ScaleRatio>2</ScaleRatio>", "<LUT>1:5</LUT>", "<UseMaskBand>true</UseMaskBand>", "<NODATA>1</NODATA>"].map(
      (more) => ["<NODATA>", `${more}<NODATA>`],
    ),
    ...[
      "<HideNoDataValue>1</HideNoDataValue>",
      "<MaskBand/>",
      "<ColorInterp>Alpha</ColorInterp>",
      "<AveragedSource/>",
    ].map((more) => ["<NoDataValue>", `${more}<NoDataValue>`]),
    ["<SRS>", "<GCPList/><SRS>"],
    ['band="1"', 'band="1" subClass="VRTDerivedRasterBand"'],
    ['band="1"', 'band="2"'],
    ["Float64", "Int16"],
    ['<DstRect xOff="0"', '<DstRect xOff="0.5"'],
    ['xSize="2"', 'xSize="1"'],
    ["<SourceBand>1", "<SourceBand>mask,1"],
    ["<SourceBand>1", "<SourceBand>2"],
    ["a.tif", "https://example.invalid/a.tif"],
    ["a.tif", "/vsicurl/https://example.invalid/a.tif"],
    ["</VRTDataset>", ""],
  ])
    assert.equal(await inPlace(plain.replace(old, changed)), undefined, changed);
  await assert.rejects(inPlace(plain.replace("a.tif", "gone.tif")), /its piece ".*gone\.tif" is missing/);
});

test("a mangled VRT is read, declined or refused, and never crashes", async () => {
  const junk = fc.constantFrom(
    "",
    "-",
    "9999999999",
    "1e400",
    "nan",
    "<",
    ">",
    '"',
    "&#0;",
    "<a/>",
    "<__proto__/>",
    " ",
    "0",
  );
  const edits = fc.array(fc.tuple(fc.nat(plain.length), fc.nat(3), junk), { minLength: 1, maxLength: 2 });
  await holds(
    fc.asyncProperty(edits, async (changes) => {
      const text = changes.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), plain);
      const raster = await inPlace(text).catch((error) => assert.ok(error instanceof StandinError, error.stack));
      if (raster) assert.equal((await raster.read({ left: 0, top: 0, width: 4, height: 1 }))[0].length, 4);
    }),
    150,
  );
});

test("what gdalbuildvrt makes is read in place, as GDAL reads it", needsProgram("gdalbuildvrt"), async () => {
  const piece = (left, top, seed) => pieceAt(left, top, 20, { red: noise(200, seed), nir: noise(200, seed + 1) });
  const at = await folderOf({ a: piece(0, 0, 1), b: piece(15, 4, 3), c: piece(250, 2, 5) });
  const run = (line) =>
    execFileSync(line.split(" ")[0], ["-q", ...line.split(" ").slice(1)], { cwd: at(), stdio: "pipe" });
  run("gdal_translate -ot Int16 -a_nodata 0 -a_scale 0.5 -a_offset 3 a.tif i.tif");
  run("gdal_translate -ot Int16 -a_nodata 7 -a_scale 0.5 -a_offset 3 b.tif j.tif");
  run("gdal_translate -a_nodata none b.tif k.tif");
  for (const words of [
    "x.vrt a.tif b.tif c.tif",
    "x.vrt i.tif j.tif",
    "x.vrt k.tif c.tif",
    "-b 2 -vrtnodata -9999.1 -te 500090 6199700 500900 6200060 x.vrt b.tif a.tif c.tif",
    "-separate x.vrt i.tif c.tif",
  ]) {
    run(`gdalbuildvrt ${words}`);
    const { result: ours, warnings } = await withWarnings(() => readRaster(at("x.vrt")));
    assert.ok(await withWarnings(() => openVrt(at("x.vrt"), {})).then(({ result }) => result), words);
    assert.equal(/gaps read as 0/.test(warnings.join()), words.includes("k.tif"));
    assert.equal(ours.files[0], at("x.vrt"));
    const last = ours.bands.length;
    run(`gdal_translate -b ${last} x.vrt out.tif`);
    const theirs = await readRaster(at("out.tif"));
    assert.deepEqual([ours.grid, await ours.values(last - 1)], [theirs.grid, await theirs.values()], words);
  }
  fs.writeFileSync(at("x.vrt"), vrtOf(4, source("i.tif", 0) + source("a.tif", 2)));
  assert.match((await withWarnings(() => readRaster(at("x.vrt")))).warnings.join(), /one scale to pieces/);
});

test("an export and its VRT are one raster of 40 × 20", needsShared, async () => {
  const [joined, indexed] = [
    await readTile(shared("cases/rasters/pieces")),
    await readRaster(shared("cases/rasters/pieces.vrt")),
  ];
  for (const { width, height, bands } of [joined, indexed])
    assert.deepEqual([width, height, bands], [40, 20, ["red", "nir"]]);
  assert.deepEqual(await allValues(joined), await allValues(indexed));
});

test(
  "600 pieces are read on threads under a limit of 256 open files",
  { skip: process.platform === "win32" },
  async () => {
    const at = scratch();
    await pieceAt(0, 0, 2, { dem: [1, 3] }).write(at("one.tif"));
    const bytes = fs.readFileSync(at("one.tif"));
    const corner = bytes.indexOf(Buffer.from(Float64Array.of(500000).buffer));
    const names = Array.from({ length: 600 }, (_, piece) => `tile/dem_${piece}.tif`);
    fs.mkdirSync(at("tile"));
    names.forEach((name, piece) => {
      bytes.writeDoubleLE(500000 + 60 * piece, corner);
      fs.writeFileSync(at(name), bytes);
    });
    fs.writeFileSync(at("all.vrt"), vrtOf(1200, names.map((name, piece) => source(name, 2 * piece)).join("")));
    const script = `(async () => {
    const { readTile, readRaster, stack } = require(process.argv[1]);
    const { Raster } = require(process.argv[1] + "/raster");
    const { recipe } = stack([await readTile("tile"), (await readRaster("all.vrt")).rename("vrt")]);
    // A cost that calls for threads.
    for (const { step } of recipe.channels) step.cost = 4000;
    const written = await new Raster(recipe).write("out.tif", { threads: 2 });
    for (const band of [0, 1]) console.log((await written.values(band)).reduce((a, b) => a + b));
  })()`;
    const built = path.resolve(__dirname, "../../../../dist/dsl/raster");
    const words = ["-c", 'ulimit -n 256 && exec "$@"', "sh", process.execPath, "-e", script, built];
    assert.equal(execFileSync("sh", words, { cwd: at(), encoding: "utf8" }), "2400\n2400\n");
  },
);
