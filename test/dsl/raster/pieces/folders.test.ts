import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { readRaster, readTile } from "../../../../dsl/raster";
import { layersOf } from "../../../../dsl/raster/folder/layers";
import { loadRasters } from "../../../../dsl/raster/folder/load-rasters";
import { matchExtent } from "../../../../dsl/raster/prepare";
import { withWarnings } from "../../../support/checks";
import { needsShared, shared } from "../../../support/shared";
import { allValues, noise } from "../support";
import { folderOf, pieceAt } from "./support";

const row = (left, ...values) => pieceAt(left, 0, values.length, { _: values });
const exported = (name, left, top = 0) => `${name}-${[top, left].map((n) => String(n).padStart(10, "0")).join("-")}`;

/** Each band's values by name, and the warnings. */
async function read(source, options = {}) {
  const { result, warnings } = await withWarnings(() => readTile(source, options));
  const values = await allValues(result);
  return [Object.fromEntries(result.bands.map((name, band) => [name, [...values[band]]])), ...warnings];
}

/** The layers, with their counts of pieces, that files of `[stem, left, width]` make. */
function layersIn(...files) {
  const opened = files.map(([stem, left, width = 100]) => {
    return { path: `/tile/${stem}.tif`, stem, raster: pieceAt(left, 0, width, { [stem]: new Uint8Array(width) }) };
  });
  return layersOf(opened).map(({ name, pieces }) => `${name}×${pieces.length}`);
}

test("pieces are told from layers by their places, then by their names", () => {
  const two = (name) => [0, 100].map((left) => [name(left), left]);
  const twice = (first, second) => layersIn(...two(first), ...two(second));
  for (const [a, b] of [
    ["ndvi2019", "ndvi2020"],
    ["dem", "dem_slope"],
    ["B1", "B2"],
  ]) {
    const wanted = [`${a}×2`, `${b}×2`];
    for (const style of [
      exported,
      (name, left) => `${name}_${left ? "east" : "west"}`,
      (name, left) => `${name}_0_${left}`,
      (name, left) => `${name}_r0_c${left}`,
      (name, left) => `n45w${left}_${name}`,
    ])
      assert.deepEqual(
        twice(
          (left) => style(a, left),
          (left) => style(b, left),
        ),
        wanted,
      );
  }
  const dem = two((left) => exported("dem", left));
  assert.deepEqual(layersIn(...dem, ["forest", 0, 200]), ["dem×2", "forest×1"]);
  assert.deepEqual(layersIn(...dem, ["dem", 0, 200]), [`${dem[0][0]}×2`, "dem×1"]);
  assert.deepEqual(layersIn(["dem1", 0], ["dem2", 90], ["dem3", 185, 8], ["dem4", 500]), ["dem×4"]);
  // The same ground, nearly the same, a patch of it, and a stranger beside layers.
  assert.deepEqual(layersIn(["y2019", 0], ["y2020", 0]), ["y2019×1", "y2020×1"]);
  assert.deepEqual(layersIn(["y2019", 0], ["y2020", 20]), ["y2019×1", "y2020×1"]);
  assert.deepEqual(layersIn(["dem", 0], ["lidar", 20, 3]), ["dem×1", "lidar×1"]);
  assert.deepEqual(layersIn(["dem", 0], ["other", 100], ["slope_pct", 0]), ["dem×1", "other×1", "slope_pct×1"]);
  assert.deepEqual(layersIn(["dem_1", 0], ["dem_2", 100.5]), ["dem_1×1", "dem_2×1"]);
});

test("a folder's pieces are joined, silently, beside its whole files", async () => {
  const image = (left, value) => pieceAt(left, 0, 1, { red: [value], nir: [value + 1] });
  const at = await folderOf({
    [exported("comp", 0)]: image(0, 10),
    [exported("comp", 2)]: image(2, 20),
    dem_west: row(0, 1, 2),
    dem_east: pieceAt(2, 0, 1, { _: Uint8Array.of(3) }),
    forest: row(0, 7, 8, 9),
  });
  const [red, nir, dem, forest] = [
    [10, NaN, 20],
    [11, NaN, 21],
    [1, 2, 3],
    [7, 8, 9],
  ];
  assert.deepEqual(await read(at()), [{ red, nir, dem, forest }]);
  assert.deepEqual(await read(at(), { layers: ["dem", "comp"], labels: ["z", "c"] }), [
    { z: dem, "c.1": red, "c.2": nir },
  ]);
  assert.deepEqual(await read(at(), { layers: ["nir", "dem_west", "dem_east.tif"] }), [{ nir, dem }]);
  assert.deepEqual(await read(at(), { layers: ["dem_west"] }), [{ dem_west: [1, 2] }]);
  assert.deepEqual(await read([at("dem_east.tif"), at("forest.tif"), at("dem_west.tif")]), [{ dem, forest }]);
  assert.deepEqual((await readTile(at(), { bands: ["NIR", "dem", "red"] })).bands, ["nir", "dem", "red"]);
  assert.deepEqual(await read(at(), { bands: ["nir", "dem", "red"], labels: ["a", "b", "c"] }), [
    { a: nir, b: dem, c: red },
  ]);
});

test("years in pieces keep apart, and a guess is told", async () => {
  const piece = (left, value) => pieceAt(left, 0, 1, { b1: [value] });
  const years = await folderOf({ y19_a: piece(0, 1), y19_b: piece(1, 2), y20_a: piece(0, 3), y20_b: piece(1, 4) });
  assert.deepEqual((await read(years()))[0], { y19: [1, 2], y20: [3, 4] });
  assert.deepEqual(await read(years(), { bands: ["y20"] }), [{ y20: [3, 4] }]);
  await assert.rejects(readTile(years(), { bands: ["b1"] }), /name one of "y19", "y20"/);
  const shifted = await folderOf({ ndvi_2019: row(0, 1, 2, 3), ndvi_2020: row(2, 4, 5, 6) });
  assert.match((await read(shifted()))[1], /"ndvi_2019", "ndvi_2020" lie side by side/);
  const nested = await folderOf({ "dem/a": row(0, 1), "dem/b": row(1, 2), "soil/a": row(0, 3), "soil/b": row(1, 4) });
  await assert.rejects(readTile(nested()), /give a list of those/);
  const [bands, ...warnings] = await read([nested("dem"), nested("soil")]);
  assert.deepEqual(bands, { dem: [1, 2], soil: [3, 4] });
  assert.match(warnings[0], /"a", "b" lie side by side, so they were joined as "dem"/);
});

test("bands are read whatever else the folder holds, but a damaged piece is never a silent gap", async () => {
  const at = await folderOf({ dem: row(0, 1, 2), far: row(9, 1), soil_1: row(0, 5), soil_2: row(1, 6) });
  assert.deepEqual(await read(at(), { bands: ["dem", "soil"] }), [{ dem: [1, 2], soil: [5, 6] }]);
  await assert.rejects(readTile(at(), { bands: ["dme"] }), /cannot find band "dme". Did you mean "dem"/);
  fs.writeFileSync(at("soil_3.tif"), "II*\0");
  fs.writeFileSync(at("unused.img"), "never opened");
  const { account } = await loadRasters([at()], { bands: ["dem"] }, "test");
  assert.deepEqual(account.layers, [{ name: "dem", files: [at("dem.tif")], bands: ["dem"], changes: [] }]);
  assert.deepEqual(account.unused, ["far.tif", "soil_1.tif", "soil_2.tif", "soil_3.tif", "unused.img"]);
  assert.match(account.notes.map(({ text }) => text).join(), /^skipped a file.*soil_3\.tif[^\n]*$/);
  await assert.rejects(readTile(at(), { bands: ["soil"] }), { name: "FileError", message: /soil_3\.tif/ });
});

test("a folder with GeoTIFFs gives only those, as it always has, and says what it left", async () => {
  const at = await folderOf({ dem: row(0, 1, 2) });
  for (const name of ["dem.img", "soil.img"]) fs.writeFileSync(at(name), "never opened");
  fs.writeFileSync(
    at("all.vrt"),
    '<VRTDataset><SourceFilename relativeToVRT="1">dem.tif</SourceFilename></VRTDataset>',
  );
  const [bands, ...warnings] = await read(at());
  assert.deepEqual(bands, { dem: [1, 2] });
  assert.match(warnings.join(), /but not "soil.img"\. To read all, give align: true/);
});

test("align resamples numbers and classes each in their own way, and says so once", async () => {
  const fine = (band) => pieceAt(0, 0, 12, { _: band }, { cell: 10 });
  const codes = Array.from({ length: 144 }, (_, cell) => (cell % 3 === 1 ? 90 : 10));
  const at = await folderOf({
    aspect: fine(noise(144, 3, false)),
    climate: pieceAt(0.1, 0, 4, { _: noise(16, 1, false).map((value) => value + 0.5) }),
    codes: fine(Float32Array.from(codes)),
    dem: fine(Int16Array.from(noise(144, 2, false))),
    kind: fine({ values: codes, levels: { 10: "fir", 90: "oak" } }),
  });
  await assert.rejects(readTile(at()), { name: "GridError", message: /Give align: true/ });
  const open = (name) => readRaster(at(`${name}.tif`));
  const [bands, ...warnings] = await read(at(), { align: true });
  for (const [name, method] of [
    ["aspect", "nearest"],
    ["codes", "nearest"],
    ["dem", "mean"],
    ["kind", "mode"],
  ] as const)
    assert.deepEqual(bands[name], [
      ...(await matchExtent(await open(name), await open("climate"), { method }).values()),
    ]);
  assert.equal(warnings.length, 1);
  assert.match(
    warnings[0],
    /grid of "climate"[^]*"codes": resampled by nearest, as[^]*"dem": resampled by mean\n.*"kind": resampled by mode/,
  );
  const [finer, note] = await read(at(), { bands: ["climate"], align: "dem" });
  assert.deepEqual(finer.climate, [...(await matchExtent(await open("climate"), await open("dem")).values())]);
  assert.match(note, /grid of "dem".*\n {2}"climate": resampled by bilinear$/);
  assert.equal((await read(at(), { bands: ["dem", "kind"], align: true })).length, 1);
  await assert.rejects(readTile(at(), { align: "dme" }), /Did you mean "dem"/);
});

test("the coarsest grid is judged on the ground, and layers must share some", async () => {
  const degrees = { crs: "EPSG:4326", transform: [-105.01, 0.01, 0, 55.95, 0, -0.01] };
  const at = await folderOf({ dem: row(0, 1, 2), rain: pieceAt(0, 0, 2, { _: [1, 2, 3, 4] }, degrees) });
  assert.equal((await withWarnings(() => readTile(at(), { align: true }))).result.crs, "EPSG:4326");
  await pieceAt(9000, 0, 1, { far: [1] }, { cell: 20 }).write(at("z.tif"));
  await assert.rejects(readTile(at(), { align: true }), /do not overlap.\n {2}"rain".*\n {2}"z"/);
});

test("real folders with several grids and formats are aligned", needsShared, async () => {
  const [columbia, note] = await read(shared("data/british-columbia/rasters"), { align: true });
  assert.equal(columbia.ALS_metrics_p95.length, 134 * 133);
  assert.match(note, /grid of "DEM".*\n {2}"ALS_metrics_cov_mean", "ALS_metrics_p95": resampled by bilinear$/);
  const [finer] = await read(shared("data/british-columbia/rasters"), {
    bands: ["VLCE_forest_2008"],
    align: "ALS_metrics_p95",
  });
  assert.ok(finer.VLCE_forest_2008.every((value) => Number.isInteger(value) || Number.isNaN(value)));
  const [wyoming, cut] = await read(shared("data/wyoming/rasters"), { align: true });
  assert.deepEqual([Object.keys(wyoming), new Set(wyoming.forest)], [["dem", "forest"], new Set([NaN, 1, 2])]);
  assert.match(cut, /"forest": cut or padded/);
});
