import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe, test } from "node:test";
import { readRaster } from "../../dsl/raster";
import { encodeTiles } from "../../dsl/raster/geotiff/encode-tiles";
import { layoutOf } from "../../dsl/raster/geotiff/layout";
import { TileFile } from "../../dsl/raster/geotiff/tile-file";
import { writeDirectories } from "../../dsl/raster/geotiff/write-directories";
import { materialize } from "../../dsl/raster/pipeline/materialize";
import { wholeWindow } from "../../dsl/raster/windows";
import { noise, rasterOf, scratch, transform } from "../dsl/raster/support";
import { needsProgram } from "../support/programs";
import { needsShared, shared } from "../support/shared";

describe("GDAL's reading of our files", needsProgram("gdalinfo", "gdal_translate"), () => {
  const at = scratch();
  const infoOf = (file) => JSON.parse(execFileSync("gdalinfo", ["-json", file], { encoding: "utf8" }));
  const written = async (raster) => infoOf((await raster.write(at("out.tif"))).files[0]);
  function pixelsOf(file) {
    execFileSync("gdal_translate", [
      "-q",
      "-of",
      "ENVI",
      "-ot",
      "Float64",
      "-co",
      "INTERLEAVE=BSQ",
      file,
      at("pixels.bin"),
    ]);
    return new Float64Array(new Uint8Array(fs.readFileSync(at("pixels.bin"))).buffer);
  }

  test("grid, CRS, names, no data and pixels", async () => {
    const bands = { "near <infrared> & more": noise(300 * 270), ' "élévation"': noise(300 * 270, 2) };
    const info = await written(rasterOf(300, 270, bands));
    assert.deepEqual([info.size, info.geoTransform, info.stac["proj:epsg"]], [[300, 270], transform, 32613]);
    assert.deepEqual(
      info.bands.map((band) => [band.description, band.noDataValue]),
      Object.keys(bands).map((name) => [name, "NaN"]),
    );
    assert.deepEqual(pixelsOf(at("out.tif")), Float64Array.from(Object.values(bands).flatMap((values) => [...values])));
  });

  test("south-up and rotated grids", async () => {
    for (const transform of [
      [10, 2, 0, 30, 0, 2],
      [10, 2, 0.5, 30, 0.25, -2],
    ])
      assert.deepEqual((await written(rasterOf(1, 1, { a: [1] }, { transform }))).geoTransform, transform);
  });

  test("a file's own CRS, with or without a code, and its no-data value", needsShared, async () => {
    for (const file of [
      "data/oregon/tile/DEM.tif",
      "data/saskatchewan/tile/dem.tif",
      "data/british-columbia/rasters/ALS_metrics_p95.tif",
      "rasters/pixel-is-point.tif",
    ]) {
      const inMemory = await materialize(await readRaster(shared(file)), { task: "Testing" });
      const [ours, theirs] = [await written(inMemory), infoOf(shared(file))];
      assert.deepEqual(
        [ours.coordinateSystem, ours.geoTransform],
        [theirs.coordinateSystem, theirs.geoTransform],
        file,
      );
      if (theirs.bands[0].type === "Int16")
        assert.deepEqual([ours.bands[0].type, ours.bands[0].noDataValue], ["Int16", theirs.bands[0].noDataValue]);
    }
  });

  test("small codes are categories, and any IDs are an attribute table", async () => {
    const infoWith = (levels) =>
      written(rasterOf(2, 1, { kind: { values: levels.map(([value]) => value), levels: new Map(levels) } }));
    assert.deepEqual(
      (
        await infoWith([
          [1, "<fir> & é"],
          [3, "09"],
        ])
      ).bands[0].categories,
      ["", "<fir> & é", "", "09"],
    );
    for (const levels of [
      [
        [-7, "bog"],
        [2, "fen"],
      ],
      [
        [1, "a"],
        [2 ** 31 - 1, "b"],
      ],
      [
        [1, "a"],
        [123_456_789_012, "b"],
      ],
    ]) {
      const { rat, bands } = await infoWith(levels);
      assert.deepEqual([rat.row.map((row) => row.f), bands[0].categories], [levels, undefined]);
      assert.deepEqual(
        [...pixelsOf(at("out.tif"))],
        levels.map(([value]) => value),
      );
    }
  });

  test("overviews, on large outputs only", async () => {
    const overviewsOf = async (width) =>
      (await written(rasterOf(width, 40, { a: new Uint8Array(40 * width) }))).bands[0].overviews?.map(
        ({ size }) => size,
      );
    assert.equal(await overviewsOf(4096), undefined);
    assert.deepEqual(await overviewsOf(4100), [
      [1025, 10],
      [513, 5],
      [257, 3],
      [129, 2],
    ]);
  });

  test("past 4 GB the file is a BigTIFF", { skip: process.platform === "win32" }, async () => {
    const raster = rasterOf(2, 1, { a: [1.5, 2], b: [3, 4] });
    const [layout, window, file] = [
      layoutOf(raster.recipe),
      wholeWindow(raster),
      new TileFile(at("big.tif"), at("big.tif")),
    ];
    // The gap takes no room on the disk.
    file.size = 2 ** 32;
    const image = file.newImage(layout, raster);
    file.addTiles(image, 0, encodeTiles(await raster.read(window), window, raster.bandInfo, layout.storage));
    writeDirectories(file, layout, [image]);
    file.close();
    assert.deepEqual([...pixelsOf(file.path)], [1.5, 2, 3, 4]);
    assert.deepEqual([...(await (await readRaster(file.path)).values("b"))], [3, 4]);
  });
});
