import fs from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { DataError } from "../../../dsl/common/errors";
import { Random } from "../../../dsl/common/random";
import { createRaster } from "../../../dsl/raster/create-raster";
import { defineOperation, derive } from "../../../dsl/raster/operation";
import { scratchFolder } from "../../support/checks";

export const transform = [500000, 30, 0, 6200000, 0, -30];

export const rasterOf = (width, height, bands, more = {}) =>
  createRaster({ width, height, transform, crs: "EPSG:32613", bands, ...more });

/** Seeded whole numbers from 0 to 999. With `gaps`, one in ten is missing. */
export function noise(count, seed = 1, gaps = true) {
  const random = new Random(seed);
  return new Float32Array(count).map(() => (gaps && random.below(10) === 0 ? NaN : random.below(1000)));
}

export const allValues = (raster) => Promise.all(raster.bands.map((band) => raster.values(band)));

/** Gives paths in a new folder. `at()` is the folder. */
export function scratch() {
  const folder = scratchFolder();
  return (name = "") => path.join(folder, name);
}

export const sameBytes = (a, b) => fs.readFileSync(a).equals(fs.readFileSync(b));

/** Adds to each pixel. It can be told to misbehave from some row on, and to count in `begun` the windows that it starts. */
export const probeOp = defineOperation(
  __filename,
  "probeOp",
  ({ add = 1, fault, fromRow = 0, begun }, [input]) =>
    async (window, tally) => {
      // The first window is slow, so that the other threads have time to run ahead.
      if (begun && !Atomics.add(begun, 0, 1)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
      if (window.top >= fromRow) {
        if (fault === "throw") throw new DataError("a bad pixel");
        if (fault === "exit") process.exit(7);
        while (fault === "hang");
      }
      tally("pixels", window.width * window.height);
      tally(threadId ? "on workers" : "on main", 1);
      return (await input.read(window)).map((values) => values.map((value) => value + add));
    },
);

/** A raster made by `probeOp`, with the tallies of its last pass. `slow` claims a cost that calls for threads. */
export function probe(input, params = {}, { slow = false } = {}) {
  const tallies = {};
  const report = (counts) => Object.assign(tallies, { "on workers": 0, "on main": 0 }, Object.fromEntries(counts));
  const bands = input.bands.map((name) => ({ name, type: "float32" }));
  return { raster: derive(probeOp, params, [input], { bands, cost: slow ? 1 : 0.001, report }), tallies };
}

/** A little-endian TIFF of 32-bit tags and one run of bytes, which lies at offset 8. */
export function craftedTiff(tags, data = Buffer.alloc(16)) {
  const entries = Object.entries(tags).map(([tag, value]) => {
    const [count, word] = Array.isArray(value) ? value : [1, value];
    return Buffer.from(Uint32Array.of(Number(tag) | (4 << 16), count, word).buffer);
  });
  const head = Buffer.from(Uint32Array.of(0x2a4949, 8 + data.length).buffer);
  return Buffer.concat([head, data, Buffer.of(entries.length, 0), ...entries, Buffer.alloc(4)]);
}
