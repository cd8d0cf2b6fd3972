import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { points, readPoints, readTable } from "../../../dsl/table";
import { toFrame } from "../../../dsl/table/frame";
import { assertClose, withWarnings } from "../../support/checks";
import { contentsOf, fileOf, newPath } from "./files";

const columns = [
  ["x", [500000, 500100.123456789]],
  ["y", [0, 6192732.69006]],
  ["2020", ["13", null]],
  ["forêt", ["Épinette", "森"]],
  ["h", [-0.0000012345678901234567, NaN]],
  ["n", [2 ** 53 - 1, -3]],
  ["burnt", [true, null]],
  ["__proto__", [1, 2]],
];
const plots = points(toFrame(columns), { crs: 32613 });
const placesOf = ({ x, y, crs }) => ({ x, y, crs });
const beside = (file, extension) => file.replace(/\w+$/, extension);

async function written(what, extension) {
  const file = newPath(extension);
  await what.write(file);
  return file;
}

for (const extension of ["shp", "geojson"]) {
  test(`${extension} keeps values, types, coordinates and CRS exactly`, async () => {
    const back = await readPoints(await written(plots, extension));
    assert.deepEqual([placesOf(back), contentsOf(back.data)], [placesOf(plots), contentsOf(plots.data)]);
  });

  test(`${extension} keeps the index, a point with no place, and an unknown CRS`, async () => {
    const { result, warnings } = await withWarnings(async () => {
      const file = await written(
        points(
          toFrame(
            [
              ["x", [1, NaN]],
              ["y", [2, NaN]],
            ],
            ["007", "b"],
          ),
        ),
        extension,
      );
      return readPoints(file, extension === "shp" ? { id: "id" } : {});
    });
    assert.deepEqual([placesOf(result), result.data.index], [{ x: [1, NaN], y: [2, NaN], crs: null }, ["007", "b"]]);
    assert.match(warnings.join(), /does not say what CRS.*1 row without coordinates, first row 1/);
  });

  test(`${extension} can hold no points`, async () => {
    assert.equal((await readPoints(await written(points({ x: [], y: [] }, { crs: 4326 }), extension))).length, 0);
  });
}

test("a table's coordinates are found by name, or given", async () => {
  assert.deepEqual(placesOf(await readPoints(fileOf("Lat;Long\n55,5;-105\n"))), {
    x: [-105],
    y: [55.5],
    crs: "EPSG:4326",
  });
  const table = { easting: ["0535439"], northing: [2], lon: [3], lat: [4] };
  assert.deepEqual(placesOf(points(table, { x: "easting", y: "northing", crs: "epsg:26913" })), {
    x: [535439],
    y: [2],
    crs: "EPSG:26913",
  });
  assert.throws(() => points(table), /could be in "easting", "northing" or in "lon", "lat"/);
  assert.throws(() => points(table, { x: "lon" }), /both x and y/);
  assert.throws(() => points({ x: ["55°30'N"], y: [1] }), /in row 0 .* not a coordinate/);
  assert.throws(() => points({ x: [55], y: [-105] }, { crs: 4326 }), /not swapped/);
});

test("toCrs reprojects, and a table written afterwards has the new coordinates", async () => {
  const degrees = plots.toCrs("EPSG:4326");
  assertClose([degrees.x[0], degrees.y[0]], [-105, 0]);
  assertClose(degrees.toCrs(plots.crs).y, plots.y, 1e-8);
  assert.deepEqual(placesOf(await readPoints(await written(degrees, "csv"), { crs: 4326 })), placesOf(degrees));
  assert.deepEqual((await readTable(await written(plots, "csv"))).columns, plots.data.columns);
  assert.throws(() => points({ x: [1], y: [2] }).toCrs(4326), /own CRS is unknown/);
});

test("a table's pointX and pointY never outrank its points' own coordinates, nor are they written twice", async () => {
  const table = { x: [1], y: [2], pointX: [3], pointY: [4] };
  const chosen = points(table, { x: "x", y: "y" });
  assert.deepEqual(placesOf(await readPoints(await written(chosen, "csv"))), placesOf(chosen));
  assert.deepEqual((await readTable(await written(points(table), "csv"))).columns, Object.keys(table));
});

test("a crs that contradicts the file's is obeyed, with a warning", async () => {
  const file = await written(plots, "shp");
  const { result, warnings } = await withWarnings(() => readPoints(file, { crs: 32612 }));
  assert.deepEqual([result.crs, result.x], ["EPSG:32612", plots.x]);
  assert.match(warnings.join(), /declares .*32613.*toCrs/);
  fs.writeFileSync(beside(file, "prj"), "nonsense");
  await assert.rejects(readPoints(file), /its CRS, "nonsense", is not one that is known/);
  assert.equal((await readPoints(file, { crs: 32613 })).crs, "EPSG:32613");
});

test("long field names are cut at whole characters, kept apart, and reported", async () => {
  const table = {
    x: [1],
    y: [2],
    NDVI_median_a: [3],
    NDVI_median_b: [4],
    NDVI_media: [5],
    höhenstufeé: [6],
    森林森林: [7],
    X: [8],
  };
  const { result: file, warnings } = await withWarnings(() => written(points(table, { crs: 4326 }), "shp"));
  const { data } = await readPoints(file);
  assert.deepEqual(data.columns, ["x", "y", "NDVI_med_1", "NDVI_med_2", "NDVI_media", "höhenstuf", "森林森", "X_1"]);
  assert.deepEqual(data.values, [[1, 2, 3, 4, 5, 6, 7, 8]]);
  assert.match(warnings.join(), /"NDVI_median_a" is "NDVI_med_1"/);
});

test("rewriting a Shapefile leaves nothing stale, and a refusal changes nothing", async () => {
  const file = await written(plots, "shp");
  await assert.rejects(points({ x: [1], y: [2], note: ["é".repeat(200)] }).write(file), /"note" has text longer/);
  assert.deepEqual(placesOf(await readPoints(file)), placesOf(plots));
  await points({ x: [1], y: [2] }).write(file);
  assert.ok(!fs.existsSync(beside(file, "prj")));
});

test("a deleted record drops its point, and the index file may be absent", async () => {
  const file = await written(plots, "shp");
  const dbf = fs.readFileSync(beside(file, "dbf"));
  dbf.write("*", dbf.readUInt16LE(8));
  fs.writeFileSync(beside(file, "dbf"), dbf);
  fs.rmSync(beside(file, "shx"));
  const back = await readPoints(file);
  assert.deepEqual([back.x, back.data.column("n").values], [[plots.x[1]], [-3]]);
});

test("a dbf's code page comes from its .cpg, else its header, else its text", async () => {
  const file = beside(await written(points({ x: [1], y: [2], s: ["QQQQQ"] }), "shp"), "dbf");
  const bytes = fs.readFileSync(file);
  const label = async (text, languageByte, options = {}) => {
    const changed = Buffer.from(bytes.toString("latin1").replace("QQQQQ", text), "latin1").fill(languageByte, 29, 30);
    fs.writeFileSync(file, changed);
    return (await readTable(file, options)).values[0][2];
  };
  fs.writeFileSync(beside(file, "cpg"), "ANSI 1251\r\n");
  assert.equal(await label("\xd1\xee\xf1\xed\xe0", 0x57), "Сосна");
  assert.equal(await label("for\xeat", 0, { encoding: "latin1" }), "forêt");
  fs.rmSync(beside(file, "cpg"));
  assert.equal(await label("for\x88t", 0x02), "forêt");
  assert.equal(await label("for\xeat", 0x57), "forêt");
  assert.equal(await label("\xc3\xa9t\xc3\xa9", 0x57), "été");
});

test("a damaged Shapefile ends in our own errors, and a cut one is never read in part", async () => {
  const file = await written(plots, "shp");
  for (const part of ["shp", "shx", "dbf"].map((extension) => beside(file, extension))) {
    const whole = fs.readFileSync(part);
    for (let at = 0; at < whole.length - 1; at += 5) {
      fs.writeFileSync(part, Buffer.from(whole).fill(0xff, at, at + 1));
      await withWarnings(() => readPoints(file)).catch((error) => assert.match(error.name, /^(File|Data)Error$/));
      fs.writeFileSync(part, whole.subarray(0, at));
      if (!part.endsWith("shx")) await assert.rejects(readPoints(file), { name: "FileError" });
    }
    fs.writeFileSync(part, whole);
  }
});

test("GeoJSON is in WGS 84 unless it says otherwise, and must hold points", async () => {
  const geoJson = (geometry) => fileOf(JSON.stringify({ type: "Feature", properties: null, geometry }), "geojson");
  const lone = await readPoints(geoJson({ type: "MultiPoint", coordinates: [[-105, 55, 400]] }));
  assert.deepEqual(placesOf(lone), { x: [-105], y: [55], crs: "EPSG:4326" });
  const projected = await withWarnings(() => readPoints(geoJson({ type: "Point", coordinates: [500000, 6e6] })));
  assert.deepEqual([projected.result.crs, projected.warnings.length], [null, 1]);
  await assert.rejects(readPoints(geoJson({ type: "Polygon", coordinates: [] })), /"Polygon".*centroids/);
});

test("points print their count, CRS and rows", () => {
  assert.match(
    String(plots),
    /^2 points\n\nCRS +WGS 84 \/ UTM zone 13N \(EPSG:32613\)\nx +500000 to 500100.1\n[^]*Épinette/,
  );
});
