import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createRaster, stack } from "../../../dsl/raster";
import { extentOf, sameGrid } from "../../../dsl/raster/grids";
import { legendFor } from "../../../dsl/raster/legend";
import { holds } from "../../support/checks";
import { noise, rasterOf, transform } from "./support";

const small = () =>
  rasterOf(2, 2, {
    a: [1, 2, null, 4],
    b: [10, NaN, 30, 40],
    kind: { values: [1, 2, 2, 1], levels: { 1: "fir", 2: "pine" } },
  });
const list = async (raster, band?) => [...(await raster.values(band))];

test("bands are chosen, renamed and stacked with their pixels and legends", async () => {
  const raster = stack([small().select(["kind", 0]).rename({ a: "first" }), small().select("B").rename("second")]);
  assert.deepEqual(raster.bands, ["kind", "first", "second"]);
  assert.deepEqual(await list(raster, "first"), [1, 2, NaN, 4]);
  assert.deepEqual(await list(raster, 2), [10, NaN, 30, 40]);
  assert.deepEqual(
    raster.levels("kind"),
    new Map([
      [1, "fir"],
      [2, "pine"],
    ]),
  );
  assert.equal(raster.levels("first").size, 0);
});

test("calc is lazy, takes a number for each band, and skips no data", async () => {
  let calls = 0;
  const sum = small()
    .select(["a", "b"])
    .calc((a, b) => (calls++, a + b), { name: "sum" });
  assert.equal(calls, 0);
  assert.deepEqual(await list(sum, "sum"), [11, NaN, NaN, 44]);
  assert.equal(calls, 2);
  assert.deepEqual(
    await list(
      small()
        .select("a")
        .calc((a) => (a > 3 ? null : a > 1)),
    ),
    [0, 1, NaN, NaN],
  );
  await assert.rejects(
    small()
      .calc(() => "x")
      .values(),
    /must return a number/,
  );
});

test("one band used twice is not changed under its other name", async () => {
  const a = small().select("a");
  assert.deepEqual(await list(stack([a, a.rename("again"), a.calc((x) => 10 * x)]).calc((x, y, z) => x + y + z)), [
    12,
    24,
    NaN,
    48,
  ]);
});

test("names that objects inherit are ordinary", async () => {
  const raster = rasterOf(1, 1, { ["__proto__"]: [1], constructor: [2] }).rename({ ["__proto__"]: "toString" });
  assert.deepEqual(raster.bands, ["toString", "constructor"]);
  assert.deepEqual(await list(raster, "constructor"), [2]);
});

test("mistakes are named", async () => {
  assert.throws(() => small().select("knd"), /no band "knd".*Did you mean "kind"/);
  assert.throws(() => small().select(3), /count from 0/);
  assert.throws(() => small().rename(["x"]), /3 bands, but 1 name/);
  assert.throws(() => small().rename({ a: "b" }), /more than one band would be named "b"/);
  assert.throws(
    () =>
      small()
        .select("a")
        .calc((a, b) => a + b),
    /takes 2 numbers/,
  );
  assert.throws(() => stack([small(), small()]), /Use rename/);
  assert.throws(() => stack([Promise.resolve(small())]), /add await/);
  assert.throws(() => rasterOf(2, 2, { a: [1] }), /1 value, but the grid has 4 cells/);
  assert.throws(() => rasterOf(1, 1, { a: ["7"] }), /holds "7" at position 0/);
  assert.throws(() => rasterOf(1, 1, { a: { values: [0.5], levels: {} } }), /whole numbers/);
  assert.throws(() => rasterOf(1, 1, { a: [1] }, { transform: [0, 0, 0, 0, 0, 0] }), /six numbers/);
  assert.throws(() => createRaster({ width: 1, transform, bands: { a: [1] } }), /height must be/);
  await assert.rejects(small().write("a.tif", { thread: 2 }), /Did you mean "threads"/);
});

test("any window equals the naive reading, with no data outside the grid", async () => {
  const values = noise(300 * 270);
  const raster = rasterOf(300, 270, { values });
  const [place, size] = [fc.integer({ min: -40, max: 320 }), fc.integer({ min: 1, max: 90 })];
  await holds(
    fc.asyncProperty(fc.record({ left: place, top: place, width: size, height: size }), async (window) => {
      const naive = new Float64Array(window.width * window.height).map((_, at) => {
        const [column, row] = [window.left + (at % window.width), window.top + Math.floor(at / window.width)];
        return column >= 0 && column < 300 && row >= 0 && row < 270 ? values[row * 300 + column] : NaN;
      });
      assert.deepEqual(await raster.read(window), [naive]);
    }),
  );
});

test("grids agree despite rounding, but not when shifted or in another system", () => {
  const moved = (changes, crs = "EPSG:32613") =>
    rasterOf(2, 2, { z: [1, 2, 3, 4] }, { transform: Object.assign([...transform], changes), crs });
  assert.ok(sameGrid(small(), moved({ 0: 500000.000001, 1: 30.0000000004 })));
  assert.ok(!sameGrid(small(), moved({ 0: 500001 })));
  assert.ok(!sameGrid(small(), moved({}, "EPSG:32614")));
  assert.equal(stack([moved({}, null), small()]).crs, "EPSG:32613");
  assert.throws(() => stack([small(), moved({ 1: 20 })]), {
    name: "GridError",
    message: /30 by -30.*\n.*20 by -30.*\n.*matchExtent/,
  });
  assert.deepEqual(extentOf(moved({ 5: 30 })), { xmin: 500000, xmax: 500060, ymin: 6200000, ymax: 6200060 });
});

test("labels are held as themselves only when all spell distinct whole numbers", () => {
  assert.deepEqual([...legendFor(["10", "09", -3]).pixelValues], [10, 9, -3]);
  assert.deepEqual(
    [...legendFor(["10", "09"]).band.levels],
    [
      [9, "09"],
      [10, "10"],
    ],
  );
  assert.deepEqual([...legendFor(["9", "09"]).pixelValues], [2, 1]);
  assert.deepEqual([...legendFor(["pine", "Fir", "7"]).pixelValues], [3, 2, 1]);
});

test("a raster describes itself", () => {
  assert.match(String(small()), /2 × 2 cells, 3 bands[^]*30 × 30[^]*EPSG:32613[^]*kind +uint8 +"fir", "pine"/);
});
