import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { crsName, crsToWkt, isGeographic, sameCrs, toCrs } from "../../../dsl/crs/crs";
import { packGeoKeys, parseGeoKeys } from "../../../dsl/crs/geo-keys";
import { crsFromGeoKeys } from "../../../dsl/crs/read-geo-keys";
import { transformer } from "../../../dsl/crs/transformer";
import { geoKeysOf } from "../../../dsl/crs/write-geo-keys";
import { holds } from "../../support/checks";
import { customSystems } from "./systems";

const keyMap = (keys) => new Map(Object.entries(keys).map(([key, value]) => [Number(key), value as never]));
const read = (keys) => crsFromGeoKeys(packGeoKeys(keyMap(keys)));

test("any CRS comes back from its keys", () => {
  for (const crs of ["EPSG:26910", "EPSG:4326", "EPSG:3857", "EPSG:4807", null])
    assert.equal(crsFromGeoKeys(geoKeysOf(crs)), crs);
  for (const text of [...customSystems, "+proj=eck4 +datum=WGS84", 'LOCAL_CS["Plot grid",UNIT["foot",0.3048]]']) {
    const crs = toCrs(text, "test");
    assert.ok(sameCrs(crsFromGeoKeys(geoKeysOf(crs)), crs), text);
  }
});

test("older programs' ways of spelling a system are understood", () => {
  const userDefined = { 1024: 1, 3072: 32767 };
  assert.ok(sameCrs(read({ ...userDefined, 2048: 32767, 2050: 6269, 3074: 16010 }), "EPSG:26910"));
  assert.ok(sameCrs(read({ ...userDefined, 2056: 7030, 3074: 16133 }), "EPSG:32733"));
  const albers = { 2048: 4269, 3075: 11, 3078: [45.5], 3079: [29.5], 3088: [-96], 3089: [23] };
  assert.ok(sameCrs(read({ ...userDefined, ...albers }), "EPSG:5070"));
  assert.equal(read({ 1024: 32767, 3073: `ESRI PE String = ${crsToWkt("EPSG:3005")}` }), "EPSG:3005");
});

test("a coded system in another unit is not taken for the coded one", () => {
  assert.ok(sameCrs(read({ 1024: 1, 3072: 2991, 3076: 9002 }), "EPSG:2992"));
});

test("an unknown code or method is written back as it was, and refuses to reproject", () => {
  for (const keys of [
    { 1024: 1, 1025: 1, 3072: 19999 },
    { 1024: 1, 1025: 1, 1026: "Odd", 2048: 4326, 3072: 32767, 3075: 99, 3080: [12.5] },
  ]) {
    const crs = toCrs(read(keys), "test");
    assert.deepEqual(parseGeoKeys(geoKeysOf(crs)), keyMap(keys));
    assert.throws(() => transformer(crs, "EPSG:4326"), /Cannot reproject to or from (EPSG:19999|Odd):/);
  }
});

test("an unknown code of longitude and latitude is still known to be in degrees", () => {
  assert.ok(isGeographic(read({ 1024: 2, 2048: 19999 })));
});

test("any keys at all give a CRS that can be named and written, or none", () => {
  const key = fc.constantFrom(
    1024,
    1026,
    2048,
    2049,
    2050,
    2054,
    2056,
    2057,
    2058,
    2059,
    2062,
    3072,
    3073,
    3074,
    3075,
    3076,
    3077,
    3078,
    3092,
  );
  const value = fc.oneof(
    fc.constantFrom(0, 1, 2, 8, 11, 4326, 6269, 7019, 9002, 16010, 26910, 32767),
    fc.string(),
    fc.array(fc.double(), { maxLength: 3 }),
  );
  holds(
    fc.property(fc.array(fc.tuple(key, value), { maxLength: 20, size: "max" }), (entries) => {
      const crs = read(Object.fromEntries(entries));
      assert.ok(typeof crsName(crs) === "string" && geoKeysOf(crs).directory.length >= 8);
    }),
    1500,
  );
});
