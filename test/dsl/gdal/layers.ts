import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { readPoints, readTable, StandinError } from "../../../dsl";
import { writeGeoPackage } from "../../../dsl/gdal/geopackage";
import { parseKml } from "../../../dsl/table/read/kml";
import { readLayer } from "../../../dsl/table/read/layer";
import { assertClose, holds, withWarnings } from "../../support/checks";
import { needsAll, needsProgram } from "../../support/programs";
import { needsShared, shared } from "../../support/shared";
import { at, connectionsDuring, gdal, whileCut, write } from "./support";

const needsOgr = needsProgram("ogr2ogr");
const collection = (features) => `{"type":"FeatureCollection","features":[${features.join()}]}`;
const feature = (properties, geometry) =>
  `{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(geometry)}}`;
const longId = (row) => String(9007199254740993n + BigInt(row));
const plots = collection(
  Array.from({ length: 60 }, (_, row) =>
    feature(`{"cn":${longId(row)},"code":"0${row}","species":"Épinette & 松","h":${row % 7 ? row / 8 + 0.01 : null}}`, {
      type: "Point",
      coordinates: [-122 + row / 77, 45 + row / 99],
    }),
  ),
);
write("plots.geojson", plots);

/** The points that Debian's GDAL finds. */
const placesByGdal = (file, ...layer) =>
  JSON.parse(gdal("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", file, ...layer)).features.map(
    ({ geometry }) => geometry.coordinates,
  );

// A format with no 64-bit integers gets them as text.
const asText = ["-mapFieldType", "Integer64=String"];
const formats = {
  "a.gpkg": ["-t_srs", "EPSG:26910"],
  "a.gdb": ["-f", "OpenFileGDB", "-t_srs", "EPSG:26910", ...asText],
  "a.fgb": ["-t_srs", "EPSG:26910", "-lco", "SPATIAL_INDEX=NO"],
  "a.shp.zip": ["-t_srs", "EPSG:26910", "-lco", "ENCODING=UTF-8"],
  "a.kml": asText,
  "a.kmz": asText,
  "a.gpx": ["-dsco", "GPX_USE_EXTENSIONS=YES", ...asText],
};

for (const [name, words] of Object.entries(formats))
  test(`${name} gives GDAL's points, keeps IDs and text, and is refused when cut short`, needsOgr, async () => {
    gdal("ogr2ogr", name, "plots.geojson", ...words);
    const { result: read, warnings } = await withWarnings(() => readPoints(at(name)));
    assert.deepEqual(warnings, []);
    assert.equal(read.crs, words.includes("-t_srs") ? "EPSG:26910" : "EPSG:4326");
    const wanted = placesByGdal(name, ...(name === "a.gpx" ? ["waypoints"] : []));
    assertClose(
      [read.x, read.y],
      [0, 1].map((axis) => wanted.map((place) => place[axis])),
      1e-14,
    );
    assert.deepEqual(
      read.data.columns.map((column) => column.replace("ogr_", "")),
      ["cn", "code", "species", "h"],
    );
    assert.deepEqual(read.data.values[7], [longId(7), "07", "Épinette & 松", NaN]);
    assert.deepEqual(read.data.values[8], [longId(8), "08", "Épinette & 松", 1.01]);

    for (const share of [0, 0.5, 0.97])
      await whileCut(name === "a.gdb" ? at(name, "a00000009.gdbtable") : at(name), share, () =>
        assert.rejects(readPoints(at(name)), (error: Error) => {
          assert.match(error.message, /damaged or cut short|cannot be unpacked/, `${share}: ${error.message}`);
          return error.message.startsWith(`Cannot read "${at(name)}"`);
        }),
      );
  });

test("several layers are listed, and a table's own key is a column", needsOgr, async () => {
  write("trees.csv", "tree_id,east,north\n11,1,2\n12,3,4\n");
  gdal("ogr2ogr", "two.gpkg", "plots.geojson");
  gdal(
    "ogr2ogr",
    "-update",
    "two.gpkg",
    "trees.csv",
    "-nln",
    "träd",
    "-oo",
    "AUTODETECT_TYPE=YES",
    "-lco",
    "FID=tree_id",
  );
  await assert.rejects(readTable(at("two.gpkg")), /OptionError.*2 layers: "plots", "träd"/);
  await assert.rejects(readTable(at("two.gpkg"), { layer: "plot" }), /Did you mean "plots"/);
  await assert.rejects(readTable(at("trees.csv"), { layer: "plots" }), /layer does not apply/);
  assert.deepEqual((await readTable(at("two.gpkg"), { layer: "träd", id: "tree_id" })).index, [11, 12]);
  assert.equal((await readTable(at("two.gpkg"), { layer: 0, id: "fid" })).index[0], 1);
  assert.deepEqual((await readPoints(at("two.gpkg"), { layer: 1, x: "east", y: "north", crs: 26910 })).y, [2, 4]);
  write("two.gpkg-wal", "changes");
  await assert.rejects(readTable(at("two.gpkg"), { layer: 0 }), /still in its -wal file/);
});

test("polygons with holes and parts go through a GeoPackage and KML", needsOgr, async () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
    [low, low],
  ];
  const holed = { type: "Polygon", coordinates: [square(0, 4), square(1, 2)] };
  const parts = { type: "MultiPolygon", coordinates: [[square(5, 6)], [square(7, 8)]] };
  const text = collection([feature('{"fid":"007"}', holed), feature('{"fid":"8"}', parts)]);
  const file = at("stands.gpkg");
  await writeGeoPackage(file, { geoJson: text, crs: "EPSG:4326", columns: ["fid"], kind: "polygon" });
  assert.match(
    gdal("ogrinfo", "-al", file),
    /Layer name: stands.*"EPSG",4326.*fid \(String\) = 007\s+MULTIPOLYGON \(\(\(0 0,4 0/s,
  );
  const asParts = { type: "MultiPolygon", coordinates: [holed.coordinates] };
  assert.deepEqual((await readLayer(file, {}, true)).geometries, [asParts, parts]);
  gdal("ogr2ogr", "stands.kml", file);
  assert.deepEqual((await readLayer(at("stands.kml"), {}, true)).geometries, [holed, parts]);
  await assert.rejects(readPoints(file), /readPolygons/);
});

test("the shared GeoPackage and KML give ogrinfo's points", needsAll(needsShared, needsOgr), async () => {
  for (const name of ["plots.gpkg", "plots.kml"]) {
    const file = shared("cases", "plots", name);
    const read = await readPoints(file, { id: "plotID" });
    assertClose(
      read.x.map((x, row) => [x, read.y[row]]),
      placesByGdal(file),
      1e-14,
    );
    assert.deepEqual(
      [read.data.index.slice(0, 2), read.data.h.values.slice(0, 2)],
      [
        [1, 2],
        [8, 23.8],
      ],
    );
  }
});

const kml = (body) =>
  `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;
const placemark =
  '<Placemark><name>A&#233;</name><ExtendedData><Data name="id"><value>007</value></Data></ExtendedData>' +
  "<description><![CDATA[<b>&amp;</b>]]></description><Point><coordinates> 1.5, 2,0 </coordinates></Point></Placemark>";

test("Google Earth's folders are layers, and any damage to KML gives a clear error", async () => {
  const text = kml(
    `<Folder><name>a</name>${placemark}<Folder><name>b</name>${placemark.repeat(1100)}</Folder></Folder>`,
  );
  await assert.rejects(readPoints(write("earth.kml", text)), /2 layers: "a", "b"/);
  const read = await readPoints(at("earth.kml"), { layer: "b" });
  assert.deepEqual([read.length, read.x[0], read.data.values[1099]], [1100, 1.5, ["Aé", "<b>&amp;</b>", "007"]]);
  const small = kml(placemark);
  const place = fc.nat(small.length);
  const survives = (from, to, put) => {
    try {
      parseKml("a.kml", Buffer.from(small.slice(0, from) + put + small.slice(to)), {});
    } catch (error) {
      if (!(error instanceof StandinError)) throw error;
    }
  };
  holds(fc.property(place, place, fc.string({ maxLength: 3 }), survives), 500);
});

test("a layer's file cannot make a URL be fetched", async () => {
  const count = await connectionsDuring(async (url) => {
    const link = `<NetworkLink><Link><href>${url}/a.kml</href></Link></NetworkLink>`;
    await assert.rejects(readPoints(write("link.kml", kml(link))), /links to other files, which are never fetched/);
    for (const source of [`/vsicurl/${url}/a.fgb`, `${url}/a.geojson`, `WFS:${url}`])
      for (const name of ["link.vrt", "link.csv", "link.gpkg"]) {
        const layer = `<OGRVRTLayer name="a"><SrcDataSource>${source}</SrcDataSource></OGRVRTLayer>`;
        await assert.rejects(
          readTable(write(name, `<OGRVRTDataSource>${layer}</OGRVRTDataSource>`)),
          /refers to a URL/,
        );
      }
  });
  assert.equal(count, 0);
});

test("a file past its limit is refused unread", async () => {
  for (const [name, megabytes] of [
    ["big.kml", 128],
    ["big.gpx", 128],
    ["big.zip", 256],
  ] as const) {
    fs.truncateSync(write(name, ""), (megabytes + 1) * 2 ** 20);
    await assert.rejects(readTable(at(name)), new RegExp(`the limit is ${megabytes} MB`));
  }
});
