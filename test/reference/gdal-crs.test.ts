import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { crsToWkt, sameCrs, toCrs } from "../../dsl/crs/crs";
import { transformer } from "../../dsl/crs/transformer";
import { createRaster } from "../../dsl/raster/create-raster";
import { readRaster } from "../../dsl/raster/read-raster";
import { customSystems } from "../dsl/crs/systems";
import { scratchFolder, withWarnings } from "../support/checks";
import { needsProgram } from "../support/programs";
import { needsShared, shared } from "../support/shared";

const file = path.join(scratchFolder(), "crs.tif");
const run = (program, words, input?) =>
  execFileSync(program, words.map(String), { input, encoding: "utf8", stdio: "pipe" }).trim();
const gdalPlace = (words, point) =>
  run("gdaltransform", [...words, "-output_xy"], `${point.join(" ")}\n`)
    .split(" ")
    .map(Number);

function assertNear([x, y], [wantedX, wantedY], tolerance) {
  assert.ok(Math.hypot(x - wantedX, y - wantedY) <= tolerance, `${x}, ${y} is not ${wantedX}, ${wantedY}`);
}

describe("coordinate systems agree with GDAL", needsProgram("gdaltransform"), () => {
  for (const text of customSystems)
    test(text, async () => {
      const crs = toCrs(text, "test");
      const place = transformer("EPSG:4326", crs)(-121, 48);
      await createRaster({
        width: 1,
        height: 1,
        transform: [place[0], 1, 0, place[1], 0, -1],
        crs,
        bands: { v: [1] },
      }).write(file);
      assertNear(gdalPlace([file, "-t_srs", "EPSG:4326"], [0, 0]), [-121, 48], 1e-7);

      // gdal_create stands for any file that GDAL writes.
      run("gdal_create", ["-outsize", 1, 1, "-a_ullr", 0, 1, 1, 0, "-a_srs", text, file]);
      assert.ok(sameCrs((await readRaster(file)).crs, crs));
    });

  // Code, longitude, latitude, and metres allowed: more where GDAL chooses another shift between the datums.
  const coded = [
    [3005, -125, 54, 0.01],
    [2992, -121, 44, 0.03],
    [6350, -100, 40, 0.01],
    [3979, -90, 55, 0.01],
    [3035, 10, 52, 0.01],
    [3857, -121, 48, 0.01],
    [2193, 175, -40, 0.01],
    [3031, 30, -75, 0.01],
    [3078, -85, 44, 0.01],
    [2056, 8, 47, 1.5],
    [27700, -2, 54, 0.01],
    [28992, 5, 52, 0.5],
    [31370, 4.5, 50.6, 0.5],
  ];
  for (const [code, longitude, latitude, tolerance] of coded)
    test(`EPSG:${code}`, async () => {
      const crs = `EPSG:${code}`;
      const { result: move } = await withWarnings(() => transformer("EPSG:4326", crs));
      assertNear(
        move(longitude, latitude),
        gdalPlace(["-s_srs", "EPSG:4326", "-t_srs", crs], [longitude, latitude]),
        tolerance,
      );
      if (![3005, 2992, 3857, 3979, 31370].includes(code)) return;
      for (const dialect of ["wkt_esri", "wkt2"])
        assert.equal(toCrs(run("gdalsrsinfo", ["-o", dialect, crs]), "test"), crs);
      assert.equal(
        run("gdalsrsinfo", ["-o", "epsg", crsToWkt(crs)])
          .split("\n")
          .at(-1),
        crs,
      );
    });

  test("an old datum reaches the web's Mercator by way of WGS 84", async () => {
    const { result: move } = await withWarnings(() => transformer("EPSG:27700", "EPSG:3857"));
    assertNear(move(4e5, 4e5), gdalPlace(["-s_srs", "EPSG:27700", "-t_srs", "EPSG:3857"], [4e5, 4e5]), 0.02);
  });
});

test("the reference data's systems are recognised", needsShared, async () => {
  const prj = (name) => toCrs(fs.readFileSync(shared("data", name), "utf8"), "test");
  assert.equal(prj("saskatchewan/plots/Plots.prj"), "EPSG:26913");
  assert.equal(prj("british-columbia/sample/sampled_reference.prj"), "EPSG:32610");
  const { crs } = await readRaster(shared("data/oregon/tile/DEM.tif"));
  assert.ok(crs.startsWith("PROJCS") && toCrs(crs, "test") === crs && sameCrs(crs, "EPSG:5070"));
});
