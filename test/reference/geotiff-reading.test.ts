import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe, test } from "node:test";
import zlib from "node:zlib";
import { readRaster } from "../../dsl/raster";
import { thinned } from "../../dsl/raster/pipeline/thinned";
import { windowsOf } from "../../dsl/raster/windows";
import { allValues, noise, rasterOf, scratch, transform } from "../dsl/raster/support";
import { assertClose } from "../support/checks";
import { needsProgram } from "../support/programs";
import { needsShared, shared } from "../support/shared";

test("the 22 flavours of one scene read as GDAL reads them", needsShared, async () => {
  const files = Object.entries(JSON.parse(fs.readFileSync(shared("rasters", "expected.json"), "utf8")));
  assert.equal(files.length, 22);
  for (const [file, wanted] of files) {
    const raster = await readRaster(shared("rasters", file));
    assert.deepEqual(
      [raster.width, raster.height, raster.transform],
      [wanted.width, wanted.height, wanted.transform],
      file,
    );
    assert.deepEqual(
      raster.bands,
      wanted.bands.map((band) => band.name),
    );
    for (const band of wanted.bands) {
      const values = await raster.values(band.name);
      const valid = values.filter((value) => !Number.isNaN(value));
      const found = [valid.length, valid.reduce((sum, value) => sum + value), values[25 * raster.width + 20]];
      assertClose(found, [band.valid, band.sum, band.atRow25Column20], 1e-12, file);
    }
  }
});

describe("files made by GDAL", needsProgram("gdal_translate"), () => {
  const at = scratch();
  let count = 0;
  /** Words like COMPRESS=LZW are creation options. */
  function translate(source, options) {
    const file = at(`${++count}.tif`);
    const words = options.split(" ").flatMap((word) => (/^(?!AREA)[A-Z_]+=/.test(word) ? ["-co", word] : word));
    execFileSync("gdal_translate", ["-q", ...words, source, file]);
    return file;
  }
  const sourceOf = async (raster) => (await raster.write(at(`${++count}.tif`))).files[0];
  const threeBands = (change, gaps) =>
    rasterOf(300, 70, Object.fromEntries([1, 2, 3].map((seed) => [`b${seed}`, noise(21_000, seed, gaps).map(change)])));

  async function readsBack(raster, variants) {
    const [source, wanted] = [await sourceOf(raster), await allValues(raster)];
    for (const options of variants) {
      const read = await readRaster(translate(source, options));
      const differs = (await allValues(read)).some((values, band) =>
        values.some((value, i) => !Object.is(value, wanted[band][i])),
      );
      assert.deepEqual([differs, read.grid, read.bands], [false, raster.grid, raster.bands], options);
    }
  }

  test("signed integers", () =>
    readsBack(
      threeBands((value) => 30 * (value - 500), false),
      [
        "-a_nodata none -ot Int16 COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG INTERLEAVE=PIXEL",
        "-a_nodata none -ot Int16 COMPRESS=PACKBITS TILED=YES BLOCKXSIZE=48 BLOCKYSIZE=16 BIGTIFF=YES ENDIANNESS=BIG",
        "-a_nodata none -ot Int16 COMPRESS=LERC_DEFLATE INTERLEAVE=PIXEL",
        "-a_nodata none -ot Int16 COMPRESS=LERC ENDIANNESS=BIG",
        "-a_nodata none -ot Int32 COMPRESS=ZSTD PREDICTOR=2 BLOCKYSIZE=64",
        "-a_nodata none -ot Int32 COMPRESS=LZW BLOCKYSIZE=70 INTERLEAVE=PIXEL",
        "-a_nodata none -ot Int64 COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG INTERLEAVE=PIXEL",
      ],
    ));

  test("unsigned integers of any width", async () => {
    await readsBack(
      threeBands((value) => value, false),
      [
        "-a_nodata none -ot UInt16 NBITS=11 COMPRESS=LZW INTERLEAVE=PIXEL",
        "-a_nodata none -ot UInt32 NBITS=19 ENDIANNESS=BIG TILED=YES",
        "-a_nodata none -ot UInt64 -mo AREA_OR_POINT=Point",
      ],
    );
    await readsBack(
      threeBands((value) => value % 2, false),
      [
        "-a_nodata none -ot Byte NBITS=1 COMPRESS=PACKBITS",
        "-a_nodata none -ot Byte COMPRESS=LZW PREDICTOR=2 INTERLEAVE=PIXEL",
      ],
    );
  });

  test("floats with gaps", () =>
    readsBack(
      threeBands((value) => (value - 500) / 8, true),
      [
        "COMPRESS=LZW PREDICTOR=3 INTERLEAVE=PIXEL",
        "-ot Float64 COMPRESS=ZSTD PREDICTOR=3 TILED=YES",
        "COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG",
        "NBITS=16 COMPRESS=DEFLATE PREDICTOR=3",
        "COMPRESS=LERC INTERLEAVE=BAND",
        "-ot Float64 COMPRESS=LERC_ZSTD INTERLEAVE=BAND TILED=YES",
        "-of COG BLOCKSIZE=128",
      ],
    ));

  test("masks: inside the file, beside it, and as an alpha band", async () => {
    const raster = rasterOf(300, 70, { a: noise(21_000).map((value) => value % 200) });
    const [source, wanted] = [await sourceOf(raster), await raster.values()];
    for (const options of [
      "-mask mask,1 --config GDAL_TIFF_INTERNAL_MASK YES",
      "-mask mask,1 --config GDAL_TIFF_INTERNAL_MASK NO",
      "-b 1 -b mask ALPHA=YES",
      "-b 1 -b mask ALPHA=YES COMPRESS=LERC INTERLEAVE=PIXEL",
    ])
      assert.deepEqual(
        await (await readRaster(translate(source, `-ot Byte -a_nodata none ${options}`))).values(),
        wanted,
        options,
      );
  });

  test("a fourth band that is declared not to be alpha masks nothing", async () => {
    const source = await sourceOf(rasterOf(2, 1, { r: [1, 2], g: [1, 2], b: [1, 2], nir: [0, 9] }));
    const file = translate(source, "-ot Byte -a_nodata none PHOTOMETRIC=RGB ALPHA=YES");
    assert.deepEqual([...(await (await readRaster(file)).values())], [NaN, 2]);
    const band = '<PAMRasterBand band="4"><ColorInterp>Undefined</ColorInterp></PAMRasterBand>';
    fs.writeFileSync(`${file}.aux.xml`, `<PAMDataset>${band}</PAMDataset>`);
    assert.deepEqual([...(await (await readRaster(file)).values())], [1, 2]);
  });

  test("heights in a compound system are scaled, and only once when written again", async () => {
    const source = await sourceOf(rasterOf(2, 1, { dem: [10, 20] }));
    const dem = await readRaster(translate(source, "-a_srs EPSG:26910+5703 -a_scale 0.5 -a_offset 100"));
    assert.deepEqual([...(await dem.values())], [105, 110]);
    assert.deepEqual([...(await (await readRaster(await sourceOf(dem))).values())], [105, 110]);
  });

  test("blocks that were never written are no data, or 0 where there is none", async () => {
    const half = (filler) => new Float32Array(64 * 64).fill(filler).fill(5, 0, 2048);
    const options = "SPARSE_OK=YES TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16";
    await readsBack(rasterOf(64, 64, { a: half(NaN) }), [options]);
    await readsBack(rasterOf(64, 64, { a: half(0) }), [`-a_nodata none ${options}`]);
  });

  test("JPEG comes within rounding of GDAL's reading", async () => {
    const ramp = (step) => new Uint8Array(64 * 48).map((_, cell) => 40 + step * (cell % 64));
    const source = await sourceOf(rasterOf(64, 48, { r: ramp(1), g: ramp(2), b: ramp(0) }));
    for (const options of ["PHOTOMETRIC=YCBCR INTERLEAVE=PIXEL TILED=YES", "INTERLEAVE=BAND BLOCKYSIZE=32"]) {
      const file = translate(source, `-a_nodata none COMPRESS=JPEG ${options}`);
      const [ours, gdal] = await Promise.all(
        [file, translate(file, "COMPRESS=NONE")].map(async (each) => allValues(await readRaster(each))),
      );
      assert.ok(
        ours.every((values, band) => values.every((value, i) => Math.abs(value - gdal[band][i]) <= 3)),
        options,
      );
    }
  });

  test("a world file or a sidecar places a plain TIFF", async () => {
    const raster = rasterOf(2, 1, { a: [1, 2] });
    const source = await sourceOf(raster);
    assert.deepEqual(
      (await readRaster(translate(source, "PROFILE=BASELINE TFW=YES --config GDAL_PAM_ENABLED NO"))).transform,
      transform,
    );
    assert.deepEqual((await readRaster(translate(source, "PROFILE=BASELINE"))).grid, raster.grid);
  });

  test("categories are read from GDAL's names and from its attribute table", async () => {
    for (const levels of [
      new Map([
        [1, "fir & pine"],
        [3, "09"],
      ]),
      new Map([
        [-4, "bog"],
        [700_000, "fen"],
      ]),
    ]) {
      const source = await sourceOf(rasterOf(2, 1, { kind: { values: [...levels.keys()], levels } }));
      const file = translate(source, "PROFILE=GeoTIFF");
      assert.ok(!fs.readFileSync(file).includes("LEGEND"));
      assert.deepEqual((await readRaster(file)).levels(), levels);
    }
  });

  test("what we cannot read is refused by name", async () => {
    const source = await sourceOf(rasterOf(2, 1, { a: [1, 2 ** 60] }));
    await assert.rejects(readRaster(translate(source, "COMPRESS=LZMA")), /LZMA, is not supported/);
    await assert.rejects(readRaster(translate(source, "-ot CFloat32")), /complex numbers/);
    await assert.rejects(
      readRaster(translate(source, "-gcp 0 0 5 5 -gcp 2 0 9 5 -gcp 0 1 5 1")),
      /ground control points/,
    );
    await assert.rejects(
      (await readRaster(translate(source, "-a_nodata none -ot Int64"))).values(),
      /would lose digits/,
    );
  });

  test("a strip is decoded once for all the windows along it, or a few times if it is very wide", async (t) => {
    for (const [width, times] of [
      [2000, 1],
      [12_000, 2],
    ]) {
      const raster = rasterOf(width, 20, { a: noise(20 * width), b: noise(20 * width, 2) });
      const striped = await readRaster(
        translate(await sourceOf(raster), "COMPRESS=DEFLATE BLOCKYSIZE=1 INTERLEAVE=PIXEL"),
      );
      const inflate = t.mock.method(zlib, "inflateSync");
      for (const window of windowsOf(raster)) assert.deepEqual(await striped.read(window), await raster.read(window));
      assert.equal(inflate.mock.callCount(), 20 * times);
      t.mock.restoreAll();
    }
  });

  test("one huge strip is read in any compression", async () => {
    const values = noise(70 * 70);
    const source = await sourceOf(rasterOf(70, 70, { values }));
    for (const options of ["NONE", "DEFLATE PREDICTOR=3 ZLEVEL=1", "LZW", "ZSTD ZSTD_LEVEL=1", "PACKBITS"]) {
      const raster = await readRaster(
        translate(source, `-ot Float64 -outsize 770 770 BLOCKYSIZE=770 COMPRESS=${options}`),
      );
      assert.deepEqual((await thinned(raster, 70)).bands, [Float64Array.from(values)], options);
    }
  });
});
