import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { StandinError } from "../../../dsl/common/errors";
import { crsName, crsToWkt, crsUnit, isGeographic, sameCrs, toCrs } from "../../../dsl/crs/crs";
import { holds } from "../../support/checks";
import { customSystems } from "./systems";

const crs = (input) => toCrs(input, "test");
const esriUtm =
  'PROJCS["NAD_1983_UTM_Zone_13N",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",' +
  'SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],' +
  'PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],' +
  'PARAMETER["Central_Meridian",-105.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],' +
  'UNIT["Meter",1.0]]';

test("every spelling of a system gives its code", () => {
  const spellings = [26913, "26913", " epsg:26913\n", "urn:ogc:def:crs:EPSG::26913", "+init=epsg:26913", esriUtm];
  for (const spelling of [...spellings, "+proj=utm +zone=13 +datum=NAD83 +units=m +no_defs", crsToWkt("EPSG:26913")])
    assert.equal(crs(spelling), "EPSG:26913");
  assert.deepEqual(["urn:ogc:def:crs:OGC:1.3:CRS84", 4979, 7405].map(crs), ["EPSG:4326", "EPSG:4326", "EPSG:27700"]);
});

test("the parameters decide, not the name or a stale code", () => {
  assert.equal(crs(esriUtm.replace("-105.0", "-111.0")), "EPSG:26912");
  const edited = crs(crsToWkt("EPSG:26913").replace("-105", "-104"));
  assert.ok(!edited.includes("26913") && !sameCrs(edited, "EPSG:26913"));
});

test("systems differ by datum, unit or any parameter, and a datum with no name goes by its ellipsoid", () => {
  assert.ok(
    !sameCrs("EPSG:26910", "EPSG:32610") && !sameCrs("EPSG:26910", "EPSG:3157") && !sameCrs("EPSG:2992", "EPSG:2991"),
  );
  assert.ok(sameCrs(crs("+proj=utm +zone=10 +ellps=GRS80 +towgs84=0,0,0"), "EPSG:26910"));
  assert.ok(!sameCrs(crs("+proj=utm +zone=10 +ellps=GRS80 +towgs84=9,0,0"), "EPSG:26910"));
  assert.ok(sameCrs(null, null) && !sameCrs(null, "EPSG:4326"));
  const all = customSystems.map(crs);
  all.forEach((a, i) =>
    all.forEach((b, j) => assert.equal(sameCrs(a, b), i === j, `${customSystems[i]}, ${customSystems[j]}`)),
  );
});

test("a system with no code comes back from its WKT unchanged", () => {
  for (const text of [...customSystems, "ESRI:102001", "+proj=eck4 +lon_0=5 +datum=WGS84"].map(crs))
    assert.equal(crs(crsToWkt(text)), text);
});

test("names and units", () => {
  assert.equal(crsName("EPSG:26910"), "NAD83 / UTM zone 10N (EPSG:26910)");
  assert.equal(
    crsName(crs("+proj=aea +lat_1=40 +lat_2=50 +datum=NAD83")),
    "NAD83 / Albers Conic Equal Area (no EPSG code)",
  );
  assert.deepEqual(["EPSG:2992", "EPSG:4326", null].map(crsUnit), [
    { name: "foot", metres: 0.3048 },
    undefined,
    undefined,
  ]);
  assert.deepEqual(["EPSG:2992", "EPSG:4269", null].map(isGeographic), [false, true, false]);
});

test("what is not a horizontal system is refused", () => {
  const strings = [
    "+proj=utm +zone=61 +datum=WGS84",
    "+proj=utm +zone=9 +datum=NAD84",
    "+proj=utm +zone=9 +ellps=GRS8",
    "+proj=tmerc +lon_0=12W",
  ];
  for (const input of [32699, 5703, "UTM 10", "", null, esriUtm.slice(0, -1), "A[".repeat(9999), ...strings])
    assert.throws(() => crs(input), /OptionError: test: .*Give a code/, String(input).slice(0, 50));
});

test("damaged WKT and PROJ strings give a CRS that works, or our own error", () => {
  const damage = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom("", '"', "]", "[", ",", "1e999", "-", " +a=", "x"));
  holds(
    fc.property(
      fc.constantFrom(esriUtm, crsToWkt("EPSG:3857"), ...customSystems.slice(2, 5)),
      damage,
      (text, [place, cut, patch]) => {
        const at = place % text.length;
        let found;
        try {
          found = crs(text.slice(0, at) + patch + text.slice(at + cut));
        } catch (error) {
          return assert.ok(error instanceof StandinError, error);
        }
        assert.ok(crsName(found) !== undefined && sameCrs(crs(crsToWkt(found)), found));
      },
    ),
    600,
  );
});
