import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import zlib from "node:zlib";
import fc from "fast-check";
import { readRaster } from "../../../../dsl/raster";
import { deflateWords } from "../../../../dsl/raster/geotiff/codecs/deflate-words";
import { derive } from "../../../../dsl/raster/operation";
import { holds } from "../../../support/checks";
import { allValues, noise, probeOp, rasterOf, scratch } from "../support";

const at = scratch();
const factsOf = async (raster) => [
  raster.grid,
  raster.bands,
  raster.bands.map((band) => raster.levels(band)),
  await allValues(raster),
];

async function roundTrip(raster) {
  await raster.write(at("trip.tif"));
  const back = await readRaster(at("trip.tif"));
  assert.deepEqual(await factsOf(back), await factsOf(raster));
  return back;
}

test("any mix of types keeps every value, the extremes of each type included", async () => {
  const arrays = [
    fc.uint8Array,
    fc.int8Array,
    fc.uint16Array,
    fc.int16Array,
    fc.uint32Array,
    fc.int32Array,
    fc.float32Array,
    fc.float64Array,
  ];
  const band = fc.oneof(...arrays.map((array) => array({ minLength: 6, maxLength: 6 })));
  const property = fc.asyncProperty(fc.array(band, { minLength: 1, maxLength: 3 }), async (bands) => {
    const raster = rasterOf(3, 2, { ...bands });
    const back = await raster.write(at("mix.tif"));
    assert.deepEqual(
      (await allValues(back)).map((values) => [...values]),
      bands.map((values) => [...values]),
    );
  });
  await holds(property, 60);
});

test("many tiles with ragged edges, on grids of any orientation", async () => {
  const bands = { a: noise(530 * 260), b: noise(530 * 260, 2) };
  for (const transform of [
    [1, 2, 0, 3, 0, -2],
    [1, 2, 0, 3, 0, 2],
    [1, 2, 0.5, 3, 0.5, -2],
  ])
    await roundTrip(rasterOf(530, 260, bands, { transform }));
});

test("one type holds every ID exactly, beside floats too, and is no wider than it must be", async () => {
  const typeFor = async (ids, others = {}) => {
    const id = { values: [...ids, NaN], levels: new Map(ids.map((value) => [value, `plot ${value}`])) };
    return (await roundTrip(rasterOf(3, 1, { id, ...others }))).bandInfo[0].type;
  };
  const height = Float32Array.of(0.1, NaN, 2);
  assert.equal(await typeFor([0, 254]), "uint8");
  assert.equal(await typeFor([0, 255]), "uint16");
  assert.equal(await typeFor([-32768, 5]), "int16");
  assert.equal(await typeFor([1, 2 ** 24 + 1]), "uint32");
  assert.equal(await typeFor([1, 2 ** 24], { height }), "float32");
  assert.equal(await typeFor([1, 2 ** 24 + 1], { height }), "float64");
  assert.equal(await typeFor([-5, 2 ** 53 - 1]), "float64");
});

test("a value that its band's type cannot hold is refused, not rounded", async () => {
  const halves = derive(probeOp, { add: 0.5 }, [rasterOf(1, 1, { a: [1] })], { bands: [{ name: "a", type: "uint8" }] });
  await assert.rejects(halves.write(at("halves.tif")), /"a" holds 1.5/);
});

test("names and labels stay text, with or without the sidecar", async () => {
  const awkward = [
    "</Item><Item>",
    "&amp; &#65; ]]>",
    ' "quoted" ',
    "007",
    "é 木 🌲",
    "line\nbreak\0",
    "=1+1",
    "__proto__",
  ];
  const levels = new Map(awkward.entries());
  const raster = rasterOf(1, 1, Object.fromEntries(awkward.map((name) => [name, { values: [1], levels }])));
  await roundTrip(raster);
  fs.rmSync(at("trip.tif.aux.xml"));
  assert.deepEqual(await factsOf(await readRaster(at("trip.tif"))), await factsOf(raster));
});

test("a new file does not inherit the old one's sidecars", async () => {
  const here = scratch();
  await rasterOf(1, 1, { a: { values: [1], levels: { 1: "old" } } }).write(here("a.tif"));
  fs.writeFileSync(here("a.tif.ovr"), "old");
  assert.equal((await rasterOf(1, 1, { a: [1] }).write(here("a.tif"))).levels().size, 0);
  assert.deepEqual(fs.readdirSync(here()), ["a.tif"]);
});

test("only the chosen bands are decoded", async (t) => {
  const raster = await rasterOf(300, 2, { a: noise(600), b: noise(600), c: noise(600) }).write(at("three.tif"));
  const inflate = t.mock.method(zlib, "inflateSync");
  await raster.select("b").read({ left: 0, top: 0, width: 300, height: 2 });
  assert.equal(inflate.mock.callCount(), 2);
});

test("zlib reads back whatever our encoder writes", () => {
  const run = fc.tuple(
    fc.oneof(fc.integer(), fc.integer({ min: -1, max: 2 })),
    fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 9000 })),
  );
  const check = (words, rowLength) =>
    assert.ok(zlib.inflateSync(deflateWords(words, 4 * rowLength)).equals(Buffer.from(words.buffer)));
  const property = fc.property(
    fc.array(run, { minLength: 1, maxLength: 14 }),
    fc.integer({ min: 1, max: 512 }),
    (runs, rowLength) => check(Int32Array.from(runs.flatMap(([word, count]) => Array(count).fill(word))), rowLength),
  );
  holds(property);
  check(
    new Int32Array(2 ** 17).map((_, i) => Math.imul(i, 0x9e3779b1) ^ (i >> 3)),
    512,
  );
  // Bytes this uneven would need code words of over 15 bits.
  check(
    new Int32Array(2 ** 17).map((_, i) => (i << 8) | Math.clz32(i)),
    512,
  );
  check(
    new Int32Array(2 ** 17).map((_, i) => Math.imul(i, 0x9e3779b1) >>> (i % 31)),
    512,
  );
});

test("a file of the first release still opens", async () => {
  const raster = await readRaster(path.join(__dirname, "fixtures", "format-1.tif"));
  assert.deepEqual(
    [raster.bands, raster.crs, raster.transform],
    [["kind", "height"], "EPSG:32613", [500000, 30, 0, 6200000, 0, -30]],
  );
  assert.deepEqual(
    [...raster.levels("kind")],
    [
      [9, "09"],
      [12, 'fir & "pine"'],
    ],
  );
  assert.deepEqual(
    (await allValues(raster)).map((values) => [...values]),
    [
      [9, 12, NaN],
      [1.5, NaN, 3],
    ],
  );
});
