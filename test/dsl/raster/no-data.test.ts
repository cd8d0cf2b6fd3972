import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { createRaster, extractPoints, points, readRaster, zonal } from "../../../dsl";
import { assertClose, scratchFolder, withWarnings } from "../../support/checks";
import { column, GRID, pixels, stripOf } from "../../support/frames";
import { needsShared, shared } from "../../support/shared";

const folder = scratchFolder();
function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}
const grid = (name, body, nodata = "") =>
  write(
    name,
    `ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n${nodata && `NODATA_value ${nodata}\n`}${body}\n`,
  );

test("an ASCII grid's NA and nan are no data, and its long IDs are exact", async () => {
  const cases = [
    ["1.5 NA -9999", "-9999", [1.5, NaN, NaN]],
    ["NA 0 3", "", [NaN, 0, 3]],
    ["nan -nan 3", "nan", [NaN, NaN, 3]],
    ["1 NA 3", "NA", [1, NaN, 3]],
    ["40404876010690 16777217 -9999", "-9999", [40404876010690, 16777217, NaN]],
    ["16777217 NaN 3", "", [16777217, NaN, 3]],
    ["16777217.0 2.0 3.0", "", [16777217, 2, 3]],
  ];
  for (const [at, [body, nodata, wanted]] of cases.entries())
    assert.deepEqual(await pixels(await readRaster(grid(`g${at}.asc`, body, nodata))), wanted, body);
});

test("such a grid keeps its CRS, and is read again when it changes", async () => {
  write(
    "kept.prj",
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]',
  );
  assert.equal((await readRaster(grid("kept.asc", "1 NA 3"))).crs, "EPSG:4326");
  assert.deepEqual(await pixels(await readRaster(grid("kept.asc", "NA 22 3"))), [NaN, 22, 3]);
});

test("an alpha band of any type, after any number of bands, hides cells", async () => {
  grid("values.asc", "1.5 0 3");
  grid("alpha.asc", "255 0 255");
  const band = (file, type, more = "") =>
    `<VRTRasterBand dataType="${type}">${more}<SimpleSource><SourceFilename relativeToVRT="1">${file}</SourceFilename></SimpleSource></VRTRasterBand>`;
  const bands =
    band("values.asc", "Float32").repeat(2) + band("alpha.asc", "Int16", "<ColorInterp>Alpha</ColorInterp>");
  const raster = await readRaster(
    write(
      "a.vrt",
      `<VRTDataset rasterXSize="3" rasterYSize="1"><GeoTransform>0,10,0,10,0,-10</GeoTransform>${bands}</VRTDataset>`,
    ),
  );
  assert.deepEqual(await pixels(raster, 1), [1.5, NaN, 3]);
  grid("values.asc", "1.5 NA 3");
  await assert.rejects(readRaster(path.join(folder, "a.vrt")), /values\.asc" has NA or nan/);
  grid("values.asc", "1 40404876010690 -2147483648");
  await assert.rejects(readRaster(path.join(folder, "a.vrt")), /values\.asc" has long whole numbers/);
});

test("zonal warns of undeclared fill values, and of no others", async () => {
  const warningsOf = async (values) => (await withWarnings(() => zonal(stripOf({ h: values })))).warnings;
  assert.match((await warningsOf([-9999, 10, 20, 30]))[0], /"h" has cells of -9999.*10 to 30.*nodata: -9999/);
  assert.match((await warningsOf([0, 40, 100, 255]))[0], /nodata: 255/);
  for (const clean of [
    [0, 255, 255],
    [3, 120, 250, 255],
    [0, 900, 1000],
    [-99, -80, 20],
  ])
    assert.deepEqual(await warningsOf(clean), []);
  // One cell of a small zone, in a raster that is only sampled.
  const values = Float32Array.from({ length: 1024 ** 2 }, (_, cell) => (cell === 3 ? -9999 : cell % 50));
  const size = { ...GRID, width: 1024, height: 1024 };
  const zones = createRaster({ ...size, bands: { id: Int16Array.from(values, (_, cell) => (cell < 20 ? 2 : 1)) } });
  const large = createRaster({ bands: { h: values }, ...size });
  assert.match((await withWarnings(() => zonal(large, zones))).warnings[0], /nodata: -9999/);
});

test("longitudes meet a raster whichever way each counts them", async () => {
  const world = (west) =>
    createRaster({
      bands: { v: [1, 2, 3, 4] },
      width: 4,
      height: 1,
      transform: [west, 90, 0, 90, 0, -180],
      crs: "EPSG:4326",
    });
  const valuesAt = async (raster, lon) =>
    column((await extractPoints(raster, points({ lon, lat: lon.map(() => 50) }))).data, "v");
  assert.deepEqual(await valuesAt(world(0), [-116, -1, 0, 100]), [3, 4, 1, 2]);
  assert.deepEqual(await valuesAt(world(-180), [244, -180, 179]), [1, 1, 4]);
});

test("the shared cases of no data", needsShared, async () => {
  const file = (name) => shared("cases", "rasters", name);
  const [[hectares, mean]] = (await zonal(await readRaster(file("alpha-float.vrt")))).values;
  assertClose([hectares, mean], [2, 50.5], 1e-3);
  const { warnings } = await withWarnings(async () => zonal(await readRaster(file("fill.tif"))));
  assert.match(warnings[0], /nodata: -9999/);
  assertClose((await zonal(await readRaster(file("fill.tif"), { nodata: -9999 }))).values[0], [0.7, 64.5], 1e-3);
  assert.deepEqual((await pixels(await readRaster(file("nan-first.asc")))).slice(2, 4), [NaN, 3.5]);
});
