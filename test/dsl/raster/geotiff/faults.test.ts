import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";
import zlib from "node:zlib";
import fc from "fast-check";
import { StandinError } from "../../../../dsl/common/errors";
import { readRaster } from "../../../../dsl/raster";
import { holds } from "../../../support/checks";
import { allValues, craftedTiff, noise, rasterOf, scratch } from "../support";

const at = scratch();
const sample = () => rasterOf(300, 4, { a: noise(1200), kind: { values: Array(1200).fill(1), levels: { 1: "fir" } } });

async function readBytes(bytes) {
  fs.writeFileSync(at("bad.tif"), bytes);
  const raster = await readRaster(at("bad.tif"));
  return raster.width * raster.height * raster.bands.length < 1e6
    ? allValues(raster)
    : raster.select(0).read({ left: 0, top: 0, width: 9, height: 9 });
}

async function goodBytes() {
  await sample().write(at("good.tif"));
  return fs.readFileSync(at("good.tif"));
}

test("a file cut short anywhere is refused by name", async () => {
  const good = await goodBytes();
  for (const length of [0, 3, 20, good.length >> 1, good.length - 1])
    await assert.rejects(readBytes(good.subarray(0, length)), { name: "FileError", message: /bad\.tif/ });
  await assert.rejects(readBytes("x,y\n1,2\n3,4\n5,6\n7,8\n"), /not a GeoTIFF/);
});

test("a damaged tile is refused by name", async () => {
  const bytes = await goodBytes();
  bytes[600] ^= 0xff;
  await assert.rejects(readBytes(bytes), { name: "FileError", message: /bad\.tif.*damaged/ });
});

test("damage to the tags ends in a result or one of our errors", async () => {
  const good = await goodBytes();
  const change = fc.tuple(fc.integer({ min: 1, max: 800 }), fc.integer({ min: 0, max: 255 }));
  const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), async (changes) => {
    const bytes = Buffer.from(good);
    for (const [back, value] of changes) bytes[bytes.length - back] = value;
    await readBytes(bytes).catch((error) => assert.ok(error instanceof StandinError, error.stack));
  });
  await holds(property, 200);
});

test("noise in place of any compression is refused, and never hangs", async () => {
  for (const compression of [5, 7, 8, 32773, 34887, 50000])
    for (const seed of [1, 2, 3]) {
      const data = Buffer.from(Uint8Array.from(noise(200, seed, false)));
      await assert.rejects(
        readBytes(craftedTiff({ 256: 500, 257: 500, 258: 8, 259: compression, 273: 8, 279: 200 }, data)),
        /damaged/,
      );
    }
});

test("sizes past the limits are refused at once, in little memory", () => {
  const strip = { 258: 8, 259: 8, 273: 8, 279: 16 };
  const bomb = zlib.deflateSync(Buffer.alloc(5e7));
  const cases = [
    [craftedTiff({ ...strip, 256: 4e9, 257: 1 }), /4,000,000,000 columns, and the limit/],
    [craftedTiff({ ...strip, 256: 1e6, 257: 1e6 }), /cells, and the limit/],
    [craftedTiff({ ...strip, 256: 1, 257: 1, 277: 60000 }), /bands, and the limit/],
    [craftedTiff({ ...strip, 256: 9, 257: 9, 322: 1e6, 323: 1e6 }), /columns in a tile, and the limit/],
    [craftedTiff({ ...strip, 256: 4e5, 257: 4e5, 322: 16, 323: 16 }), /tiles, and the limit/],
    [craftedTiff({ ...strip, 256: 1e5, 257: 1e5, 259: 34887 }), /bytes in one block, and the limit/],
    [craftedTiff({ ...strip, 256: 9, 257: 9, 273: [1e9, 8] }), /claims/],
    [craftedTiff({ ...strip, 256: 1e5, 257: 1e5 }), /values: .*the limit is 250,000,000/],
    [craftedTiff({ ...strip, 256: 9, 257: 9, 279: bomb.length }, bomb), /damaged/],
  ];
  const files = cases.map(([bytes], i) => (fs.writeFileSync(at(`${i}.tif`), bytes), at(`${i}.tif`)));
  const script = `(async () => {
    const { readRaster } = require("./dist/dsl/raster");
    for (const file of process.argv.slice(1)) await readRaster(file).then((raster) => raster.values()).catch((error) => console.log(error.message));
    console.log(process.resourceUsage().maxRSS / 1024);
  })()`;
  const lines = spawnSync(process.execPath, ["--max-old-space-size=64", "-e", script, ...files], {
    encoding: "utf8",
    timeout: 60_000,
  }).stdout.split("\n");
  cases.forEach(([, message], i) => assert.match(lines[i], message));
  assert.ok(Number(lines[cases.length]) < 300, `${lines[cases.length]} MB`);
});

test("a raster whose file was replaced or removed refuses to be read", async () => {
  const first = await rasterOf(1, 1, { a: [1] }).write(at("again.tif"));
  await rasterOf(1, 1, { a: [2] }).write(at("again.tif"));
  await assert.rejects(first.values(), /again\.tif" has changed since/);
  fs.rmSync(at("again.tif"));
  await assert.rejects(first.values(), /again\.tif.*no such file/);
});

test("bad outputs are found before any work", async () => {
  const input = await sample().write(at("input.tif"));
  const untouched = input.calc(() => assert.fail("computed"));
  await assert.rejects(untouched.write(at("input.tif")), /also an input/);
  await assert.rejects(untouched.write(at("input.tif/out.tif")), /is a file, not a folder/);
  await assert.rejects(untouched.write(at("plots.csv")), /must end in \.tif/);
});

test("a full disk is named, and leaves the previous output whole", async (t) => {
  const here = scratch();
  await rasterOf(1, 1, { a: [1] }).write(here("out.tif"));
  const write = fs.writeSync;
  for (const room of [0, 1000, (await goodBytes()).length]) {
    let left = room;
    t.mock.method(fs, "writeSync", (descriptor, bytes, offset, length, position) => {
      if (!left) throw Object.assign(new Error(), { code: "ENOSPC" });
      const count = write(descriptor, bytes, offset, Math.min(length, left), position);
      left -= count;
      return count;
    });
    await assert.rejects(sample().write(here("out.tif")), /out\.tif": the disk is full/);
    t.mock.restoreAll();
    assert.deepEqual(fs.readdirSync(here()), ["out.tif"]);
    assert.deepEqual([...(await (await readRaster(here("out.tif"))).values())], [1]);
  }
});

test("a damaged sidecar is named", async () => {
  await sample().write(at("side.tif"));
  fs.truncateSync(at("side.tif.aux.xml"), 50);
  await assert.rejects(readRaster(at("side.tif")), /side\.tif\.aux\.xml.*damaged/);
});
