import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { describe, test } from "node:test";
import { extentOf } from "../../dsl/raster/grids";
import { edges, matchExtent, matchResolution, terrain } from "../../dsl/raster/prepare";
import { readRaster } from "../../dsl/raster/read-raster";
import { hills } from "../dsl/raster/prepare/rasters";
import { assertClose, scratchFolder } from "../support/checks";
import { needsProgram } from "../support/programs";
import { needsShared, shared } from "../support/shared";

const folder = scratchFolder();
const gdalNames = { nearest: "near", bilinear: "bilinear", mean: "average", mode: "mode" };
const place = { width: 150, height: 140, transform: [585_000, 20, 0, 5_815_000, 0, -20], crs: 26910, gaps: 0.03 };
let files = 0;

const saved = (raster) => raster.write(path.join(folder, `${files++}.tif`));

async function outputOf(program, ...words) {
  const file = path.join(folder, `${files++}.tif`);
  execFileSync(program, [...words.map(String), file, "-q"]);
  return (await readRaster(file)).values();
}

/** gdalwarp onto a raster's grid, reprojecting every pixel exactly. */
function warped(source, onto, method, ...words) {
  const { xmin, ymin, xmax, ymax } = extentOf(onto);
  const grid = ["-t_srs", onto.crs, "-te", xmin, ymin, xmax, ymax, "-ts", onto.width, onto.height];
  return outputOf(
    "gdalwarp",
    ...grid,
    "-r",
    gdalNames[method],
    "-et",
    0,
    "-ot",
    "Float64",
    "-dstnodata",
    "nan",
    ...words,
    source.files[0],
  );
}

/** The share of the cells with data in either that differ by more than `tolerance`. */
function shareDiffering(ours, theirs, tolerance) {
  const cells = [...ours.keys()].filter((cell) => !Number.isNaN(ours[cell]) || !Number.isNaN(theirs[cell]));
  assert.ok(cells.length > 500, "too few cells to compare");
  return cells.filter((cell) => !(Math.abs(ours[cell] - theirs[cell]) <= tolerance)).length / cells.length;
}

describe("resampling agrees with gdalwarp", needsProgram("gdalwarp"), () => {
  for (const method of ["nearest", "bilinear", "mean"] as const)
    for (const size of [13, 30, 93])
      test(`${method}, from 20 m to ${size} m`, async () => {
        const source = await saved(hills(place));
        const side = Math.floor(2500 / size);
        const onto = hills({
          width: side,
          height: side,
          transform: [585_103.3, size, 0, 5_814_890.9, 0, -size],
          crs: 26910,
        });
        const scale = ["XSCALE", "YSCALE"].flatMap((axis) => ["-wo", `${axis}=${20 / size}`]);
        assertClose(
          await matchExtent(source, onto, { method }).values(),
          await warped(source, onto, method, ...scale),
          1e-8,
        );
      });

  test("mode, where each cell covers whole cells", async () => {
    const source = await saved(hills({ ...place, height: 150, classes: 4 }));
    const ours = matchResolution(source, 60, { method: "mode" });
    assert.deepEqual(await ours.values(), await warped(source, ours, "mode"));
  });

  const targets = {
    "the next UTM zone": [26911, 19],
    "BC Albers": [3005, 15],
    "longitude and latitude": [4326, 0.00015],
    "the web's Mercator": [3857, 30],
  };
  for (const [name, [crs, size]] of Object.entries(targets))
    test(`reprojecting to ${name}`, async () => {
      // At the source's very edge, gdalwarp's mean also weighs the ground beyond it, so the edge has no data here.
      const source = await saved(edges(hills({ ...place, gaps: 0.005 })));
      const reference = hills({ width: 1, height: 1, transform: [0, size, 0, 0, 0, -size], crs });
      for (const method of ["nearest", "bilinear", "mean"] as const) {
        const ours = matchResolution(source, reference, { method });
        const theirs = await warped(source, ours, method, "-wo", "XSCALE=1", "-wo", "YSCALE=1");
        // A centre within a millimetre or so of an edge can fall in the next cell.
        assert.ok(shareDiffering(await ours.values(), theirs, 0.01) < 1e-4, method);
      }
    });

  test("British Columbia's lidar, onto the Landsat grid with gdalwarp's own settings", needsShared, async () => {
    const [lidar, landsat] = await Promise.all(
      ["ALS_metrics_p95", "DEM"].map((name) => readRaster(shared("data/british-columbia/rasters", `${name}.tif`))),
    );
    for (const method of ["nearest", "bilinear", "mean"] as const) {
      const ours = matchExtent(lidar, landsat, { method });
      const inside = (values) => values.filter((_, cell) => method !== "mean" || cell % landsat.width > 0);
      assertClose(inside(await ours.values()), inside(await warped(lidar, landsat, method)), 1e-5, method);
    }
  });
});

describe("terrain agrees with gdaldem", needsProgram("gdaldem"), () => {
  const cases = [
    ["slope", {}, []],
    ["slope", { unit: "percent", zFactor: 0.5 }, ["-p", "-s", 2]],
    ["aspect", {}, []],
    ["hillshade", {}, []],
    ["hillshade", { azimuth: 100, altitude: 20, zFactor: 2 }, ["-az", 100, "-alt", 20, "-z", 2]],
  ] as const;
  for (const [layers, options, words] of cases)
    test(`${layers} ${words.join(" ")}`, async () => {
      // gdaldem adds in float32, which is exact for whole numbers. The cut makes some ground level.
      const dem = await saved(hills(place).calc((height) => Math.max(80, Math.round(height))));
      const [ours, theirs] = [
        await terrain(dem, { layers, ...options }).values(),
        await outputOf("gdaldem", layers, ...words, dem.files[0]),
      ];
      assert.equal(shareDiffering(ours, theirs, 1e-4), 0);
    });
});
