import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { CFB } from "@e965/xlsx";
import fc from "fast-check";
import { readPoints, readPolygons, readRaster, readTable, StandinError } from "../../../dsl";
import { parseJson } from "../../../dsl/table/read/parse-json";
import { runJob } from "../../../dsl/gdal/run-job";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { needsProgram } from "../../support/programs";
import { needsShared, shared } from "../../support/shared";
import { at, gdal, write } from "./support";

const needsOgr = needsProgram("ogr2ogr");
const given = (name) => shared("cases", name);
const triangle = {
  type: "Polygon",
  coordinates: [
    [
      [1, 1],
      [2, 1],
      [2, 2],
      [1, 1],
    ],
  ],
};
const geoJson = (geometries, more = {}) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: geometries.map((geometry, row) => ({ type: "Feature", properties: { row }, geometry })),
    ...more,
  });

function zipOf(name, files) {
  const archive = CFB.utils.cfb_new();
  for (const [entry, contents] of Object.entries(files)) CFB.utils.cfb_add(archive, entry, Buffer.from(contents));
  return write(name, CFB.write(archive, { fileType: "zip", type: "buffer" }));
}

test("a layer of mixed shapes gives the kind asked for, with a warning, in every format", needsOgr, async () => {
  const [point, line] = [
    { type: "Point", coordinates: [3, 4] },
    {
      type: "LineString",
      coordinates: [
        [0, 0],
        [1, 1],
      ],
    },
  ];
  const text = geoJson([line, triangle, point, triangle]);
  const files = [write("mixed.geojson", text), zipOf("mixed.zip", { "a/mixed.geojson": text, "about.json": "{}" })];
  for (const [name, ...words] of [["mixed.gpkg"], ["mixed.kml"], ["mixed.fgb", "-lco", "SPATIAL_INDEX=NO"]]) {
    gdal("ogr2ogr", name, "mixed.geojson", ...words);
    files.push(at(name));
  }
  for (const file of files) {
    const { result, warnings } = await withWarnings(async () => [await readPoints(file), await readPolygons(file)]);
    assert.deepEqual([result[0].x, ...result.map(({ data }) => data["row"].values)], [[3], [2], [1, 3]], file);
    assert.match(warnings.join("\n"), /^.*its 1 point and left out 2 polygons and 1 line.\n.*its 2 polygons and.*$/);
    assert.equal((await readTable(file)).shape[0], 4);
  }
});

test("the names that GDAL gives a CRS in GeoJSON are known", async () => {
  for (const [name, crs] of [
    ["urn:ogc:def:crs:ESRI::102039", "EPSG:5070"],
    ["urn:ogc:def:crs,crs:EPSG::26910,crs:EPSG::5703", "EPSG:26910"],
    ["urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326"],
    ["urn:ogc:def:crs:OGC::CRS83", "EPSG:4269"],
    ["urn:ogc:def:crs:OGC:1.3:CRS27", "EPSG:4267"],
  ])
    assert.equal(
      (await readPolygons(write("named.json", geoJson([triangle], { crs: { properties: { name } } })))).crs,
      crs,
    );
});

test("coordinates that are set aside come back as JSON.parse gives them, and damage is an error of ours", () => {
  const lists = fc.array(fc.array(fc.oneof(fc.integer(), fc.constant(null), fc.array(fc.integer()))));
  const geometry = fc.oneof(
    fc.record({ type: fc.string(), coordinates: lists }),
    fc.record({ coordinates: lists, type: fc.string() }),
  );
  const property = fc.property(fc.array(geometry), fc.nat(2), fc.nat(), (geometries, indent, cut) => {
    const text = JSON.stringify(JSON.parse(geoJson(geometries)), null, indent);
    assert.equal(JSON.stringify(parseJson("f", text)), geoJson(geometries));
    try {
      JSON.stringify(parseJson("f", text.slice(0, cut % text.length) + text.slice((cut % text.length) + 1)));
    } catch (error) {
      assert.ok(error instanceof StandinError, error);
    }
  });
  holds(property, 200);
});

test("Shapefiles in a zip whose names differ only in case are not mixed up", needsOgr, async () => {
  const files = {};
  for (const [name, count] of [
    ["Aa", 1],
    ["Bb", 2],
  ]) {
    gdal("ogr2ogr", `${name}.shp`, write("some.geojson", geoJson(Array(count).fill(triangle))));
    for (const part of ["shp", "shx", "dbf", "prj"]) files[`${name}.${part}`] = fs.readFileSync(at(`${name}.${part}`));
  }
  const bytes = fs.readFileSync(zipOf("case.zip", files), "latin1").replaceAll("Bb.", "aa.");
  const file = write("case.zip", Buffer.from(bytes, "latin1"));
  for (const [layer, count] of Object.entries({ Aa: 1, aa: 2 }))
    assert.equal((await readPolygons(file, { layer })).length, count);
});

test("zip archives from other tools are read as ogrinfo reads them", needsShared, async () => {
  const file = given("other-tools/cp866.zip");
  await assert.rejects(readPolygons(file), /has 2 layers/);
  await assert.rejects(readPolygons(file, { encoding: "utf-8" }), /has 2 layers/);
  await assert.rejects(readPolygons(file, { encoding: "cp866" }), /"ВЫДЕЛЫ", "ДОРОГИ"/);
  assert.equal((await readPolygons(file, { encoding: "cp866", layer: "ВЫДЕЛЫ" })).length, 2);
  assert.equal((await readPolygons(given("other-tools/zip64.zip"))).length, 2);
  await assert.rejects(readTable(given("other-tools/pro32-date.gdb.zip")), /^(?!.*damaged).*too new.*as a GeoPackage/);
});

test("an ERDAS file may end with its dictionary, but not within it", needsShared, async () => {
  const file = given("rasters/dict-last.img");
  const values = [...(await (await readRaster(file)).values())].filter(Number.isFinite);
  assertClose(values.reduce((sum, value) => sum + value) / values.length, 24.24, 2e-4);
  await assert.rejects(readRaster(write("cut.img", fs.readFileSync(file).subarray(0, -30))), /cut short/);
});

test("a layer past the limit is refused by its size, and a small one beside it is read", needsOgr, async () => {
  const ring = Array.from({ length: 20_000 }, (_, corner) => [corner % 19_999, corner % 2]);
  gdal("ogr2ogr", "sizes.gpkg", write("small.geojson", geoJson([triangle])));
  gdal("ogr2ogr", "-update", "sizes.gpkg", write("large.geojson", geoJson([{ type: "Polygon", coordinates: [ring] }])));
  const [source, mostBytes] = [at("sizes.gpkg"), 2 ** 18];
  const read = async (name) => {
    const context = { verb: "read", file: "sizes.gpkg" } as const;
    const layer = await runJob("describeLayer", { source, name }, context);
    return runJob("readFeatures", { source, layer, wantsShapes: true, mostBytes }, context);
  };
  await assert.rejects(read("large"), /limit of 0.25 MB/);
  assert.equal((await read("small")).keys.length, 1);
});
