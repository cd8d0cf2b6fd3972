import assert from "node:assert/strict";
import { test } from "node:test";
import { points } from "../../../dsl/table";
import { findCoordinates } from "../../../dsl/table/coordinates";
import { toTable } from "../../../dsl/table/table";

const placesOf = ({ x, y, crs }) => [x[0], y[0], crs];
const found = (table, columns = []) => findCoordinates(toTable(table, "test"), { responses: [{ columns }] });

test("coordinates are found under longer names", () => {
  for (const [x, y, crs] of [
    ["LON_PUBLIC", "LAT_PUBLIC", "EPSG:4326"],
    ["decimalLongitude", "decimalLatitude", "EPSG:4326"],
    ["Longitude (deg)", "Latitude (deg)", "EPSG:4326"],
    ["LONGDD", "LATDD", "EPSG:4326"],
    ["lon_nad27", "lat_nad27", "EPSG:4267"],
    ["NAD83 long", "NAD83 lat", "EPSG:4269"],
    ["POINT_X", "POINT_Y", null],
    ["xcoord", "ycoord", null],
    ["X (m)", "Y (m)", null],
    ["UTME", "UTMN", null],
    ["utm13n_e", "utm13n_n", null],
    ["UTM_East", "UTM_North", null],
    ["Easting_m", "Northing_m", null],
    ["coords.x1", "coords.x2", null],
  ]) {
    const table = { [y]: [44], "ba.x": [1], "ba.y": [2], [x]: [-105] };
    assert.deepEqual(placesOf(points(table)), [-105, 44, crs], x);
    assert.deepEqual(placesOf(found(table)), [-105, 44, crs], x);
  }
});

test("columns that only resemble coordinates are not taken for them", () => {
  for (const names of [
    ["slope_x", "slope_y"],
    ["x1", "y1"],
    ["e", "n"],
    ["max", "may"],
    ["sin_lon", "sin_lat"],
    ["lon_deg", "lat_deg", "lon_min", "lat_min"],
    ["Longitude (W)", "Latitude (N)"],
    ["LON_PUBLIC", "LAT_ACTUAL"],
  ]) {
    const table = Object.fromEntries(names.map((name) => [name, [1]]));
    assert.throws(() => points(table), /needs \{ x, y \}.*The columns are/, names[0]);
    assert.equal(found(table), undefined);
  }
});

test("plain names outrank longer ones, and two pairs of one rank are ambiguous", () => {
  const longer = { POINT_X: [1], POINT_Y: [2], LON_PUBLIC: [3], LAT_PUBLIC: [4] };
  assert.deepEqual(placesOf(points({ ...longer, easting: [5], northing: [6] })), [5, 6, null]);
  assert.deepEqual(placesOf(points(longer, { x: "LON_PUBLIC", y: "LAT_PUBLIC" })), [3, 4, null]);
  assert.throws(() => points(longer), /could be in "LON_PUBLIC", "LAT_PUBLIC" or in "POINT_X", "POINT_Y"/);
  assert.deepEqual(placesOf(found({ ...longer, x: [5], y: [6] }, ["y"])), [3, 4, "EPSG:4326"]);
});

test("a location is found in Points, and never in words or impossible degrees", () => {
  assert.deepEqual(placesOf(found(points({ a: [1], b: [2], x: [3], y: [4] }, { x: "a", y: "b" }))), [1, 2, null]);
  assert.equal(found({ x: [1], y: ["fir"] }), undefined);
  assert.equal(found({ lon: [500000], lat: [6e6] }), undefined);
});
