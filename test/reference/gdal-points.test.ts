import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { sameCrs, toCrs } from "../../dsl/crs/crs";
import { points, readPoints, readTable } from "../../dsl/table";
import { assertClose, scratchFolder } from "../support/checks";
import { needsAll, needsProgram } from "../support/programs";
import { needsShared, shared } from "../support/shared";

const folder = scratchFolder();
const needsGdal = needsProgram("ogrinfo", "ogr2ogr");
const run = (program, ...words) => execFileSync(program, words, { encoding: "utf8", stdio: "pipe" });
const asGdalReads = (file, ...words) =>
  JSON.parse(run("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", file, ...words)).features;

const table = {
  x: [500000.25, 500100],
  y: [6192732.5, 6192800],
  forêt: ["Épinette 森", null],
  h: [1.25e-7, NaN],
  n: [7, 2 ** 40],
};
const albers = "+proj=aea +lat_0=23 +lon_0=-97 +lat_1=30 +lat_2=45.5 +datum=NAD83 +units=m";

for (const extension of ["shp", "geojson"])
  for (const crs of ["EPSG:26913", albers])
    test(`GDAL reads our ${extension} in ${crs.slice(0, 10)}`, needsGdal, async () => {
      const file = path.join(folder, `ours ${crs.length}.${extension}`);
      const ours = points(table, { crs });
      await ours.write(file);
      const wkt = /Layer SRS WKT:\n([^]*?)\nData axis/.exec(run("ogrinfo", "-so", "-al", file))[1];
      assert.ok(sameCrs(toCrs(wkt, "test"), ours.crs), wkt);
      assert.deepEqual(
        asGdalReads(file).map(({ properties, geometry }) => [
          ...geometry.coordinates,
          properties.forêt,
          properties.h,
          properties.n,
        ]),
        [
          [500000.25, 6192732.5, "Épinette 森", 1.25e-7, 7],
          [500100, 6192800, null, null, 2 ** 40],
        ],
      );
    });

test("we read GDAL's Shapefiles in other code pages and with heights, and refuse its polygons", needsGdal, async () => {
  const source = path.join(folder, "source.geojson");
  const feature = {
    type: "Feature",
    properties: { name: "Сосна", day: "2014-06-21", n: 3 },
    geometry: { type: "Point", coordinates: [30, 60] },
  };
  fs.writeFileSync(source, JSON.stringify({ type: "FeatureCollection", features: [feature] }));
  for (const words of [
    ["ENCODING=CP1251", "-dim", "XYZM"],
    ["ENCODING=LDID/38", "-nlt", "MULTIPOINT"],
    ["ENCODING=ISO-8859-5"],
  ]) {
    const file = path.join(folder, `theirs ${words.join("").length}.shp`);
    run("ogr2ogr", file, source, "-lco", ...words);
    const { x, y, crs, data } = await readPoints(file);
    assert.deepEqual([x, y, crs, data.values], [[30], [60], "EPSG:4326", [["Сосна", "2014-06-21", 3]]]);
  }
  const stands = path.join(folder, "stands.shp");
  run("ogr2ogr", stands, source, "-dialect", "sqlite", "-sql", "select n, ST_Buffer(geometry, 1) from source");
  await assert.rejects(readPoints(stands), /it holds polygons/);
  assert.deepEqual((await readTable(stands)).values, [[3]]);
});

for (const [name, count, crs] of [
  ["saskatchewan/plots/Plots.shp", 206, "EPSG:26913"],
  ["british-columbia/sample/sampled_reference.shp", 230, "EPSG:32610"],
])
  test(`${name} reads and reprojects as in GDAL`, needsAll(needsShared, needsGdal), async () => {
    const ours = await readPoints(shared("data", name));
    assert.deepEqual([ours.length, ours.crs], [count, crs]);
    const degrees = ours.toCrs(4326);
    asGdalReads(shared("data", name), "-t_srs", "EPSG:4326").forEach(({ properties, geometry }, row) => {
      assert.deepEqual(ours.data.columns, Object.keys(properties));
      assertClose([degrees.x[row], degrees.y[row]], geometry.coordinates, 1e-8);
      Object.values(properties).forEach((value, column) => {
        const cell = ours.data.values[row][column];
        if (value === null || value === "NA") assert.ok(cell === null || Number.isNaN(cell));
        else if (typeof value === "number") assertClose(cell, value, 1e-14);
        else assert.equal(cell, value);
      });
    });
  });
