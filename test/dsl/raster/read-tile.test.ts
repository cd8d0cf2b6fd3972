import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { readRaster, readTile } from "../../../dsl/raster";
import { withWarnings } from "../../support/checks";
import { craftedTiff, rasterOf, scratch, transform } from "./support";

async function tile() {
  const at = scratch();
  await rasterOf(2, 1, { elev30: [5, -9999] }).write(at("tuile é/DEM.TIF"));
  await rasterOf(2, 1, { red: [1, 2], nir: [3, 4] }).write(at("tuile é/image 2020.tiff"));
  for (const other of ["._DEM.TIF", "notes.txt"]) fs.writeFileSync(at(`tuile é/${other}`), "not a raster");
  return { at, folder: at("tuile é") };
}

/** Two pixels, with no name and no place. */
const bare = craftedTiff({ 256: 2, 257: 1, 258: 8, 273: 8, 279: 2 }, Buffer.of(7, 8));

test("a folder's GeoTIFFs become bands, and a one-band file also answers to its stem", async () => {
  const raster = await readTile((await tile()).folder);
  assert.deepEqual(raster.bands, ["elev30", "red", "nir"]);
  assert.deepEqual([...(await raster.values("dem"))], [5, -9999]);
  assert.throws(() => raster.rename({ elev30: "slope" }).select("DEM"), /no band "DEM"/);
});

test("layers choose files or bands, labels name them, and nodata blanks a fill value", async () => {
  const { folder } = await tile();
  const bandsOf = async (options) => (await readTile(folder, options)).bands;
  assert.deepEqual(await bandsOf({ layers: ["nir", "DEM.TIF"] }), ["nir", "elev30"]);
  assert.deepEqual(await bandsOf({ layers: ["image 2020", "dem"], labels: ["b", "z"] }), ["b.1", "b.2", "z"]);
  assert.deepEqual(await bandsOf({ labels: ["x", "y", "z"] }), ["x", "y", "z"]);
  assert.deepEqual([...(await (await readTile(folder, { nodata: -9999 })).values())], [5, NaN]);
  await assert.rejects(bandsOf({ layers: ["nri"] }), /Did you mean "nir"/);
  await assert.rejects(bandsOf({ labels: ["x"] }), /1 label came for 2 layers with 3 bands/);
});

test("files that describe their bands alike are named by their stems", async () => {
  const at = scratch();
  for (const year of [2020, 2021]) await rasterOf(1, 1, { Layer_1: [year] }).write(at(`ndvi${year}.tif`));
  const { result, warnings } = await withWarnings(() => readTile(at()));
  assert.deepEqual(result.bands, ["ndvi2020", "ndvi2021"]);
  assert.match(warnings.join(), /"Layer_1"/);
});

test("a file on another grid is named, and can be left out", async () => {
  const { at, folder } = await tile();
  await rasterOf(1, 1, { z: [1] }).write(at("tuile é/coarse.tif"));
  await assert.rejects(readTile(folder), { name: "GridError", message: /coarse\.tif: 1 × 1/ });
  assert.equal((await readTile(folder, { layers: ["DEM"] })).width, 2);
});

test("folders and files in each other's place are told apart", async () => {
  const { at, folder } = await tile();
  await assert.rejects(readRaster(folder), /Use readTile/);
  await assert.rejects(readTile(at("tuile é/DEM.TIF")), /use readRaster/);
  await assert.rejects(readTile(at()), /no \.tif/);
  await assert.rejects(readTile(at("absent")), /absent.*no such file/);
});

test("a world file and a .prj place a plain TIFF", async () => {
  const at = scratch();
  fs.writeFileSync(at("plain.TIF"), bare);
  assert.deepEqual((await readRaster(at("plain.TIF"))).transform, [0, 1, 0, 0, 0, 1]);
  fs.writeFileSync(at("plain.TFW"), "30,0\r\n0\r\n0\r\n-30\r\n500015\r\n6199985\r\n");
  fs.writeFileSync(at("plain.prj"), "EPSG:26910");
  const raster = await readRaster(at("plain.TIF"));
  assert.deepEqual([raster.bands, raster.transform, raster.crs], [["plain"], transform, "EPSG:26910"]);
  fs.writeFileSync(at("plain.TFW"), "30\n0\n");
  await assert.rejects(readRaster(at("plain.TIF")), /six numbers/);
});
