import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { mergeShards, readRaster } from "../../../../dsl/raster";
import { materialize } from "../../../../dsl/raster/pipeline/materialize";
import { noise, probe, rasterOf, sameBytes, scratch } from "../support";

const at = scratch();
// Wide enough for overviews: 17 by 2 windows.
const [width, height, windows] = [4200, 260, 34];
const inputOf = (seed) =>
  rasterOf(width, height, {
    a: noise(width, seed).reduce(
      (row, value, column) => row.fill(value, column * height, (column + 1) * height),
      new Float32Array(width * height),
    ),
  });
const input = inputOf(1);
const single = probe(input)
  .raster.write(at("single.tif"))
  .then(() => at("single.tif"));

/** Runs a job, and gives how many windows it computed and what it reported. `stopAt` stops it after so many. */
async function run(out, { stopAt = Infinity, add = 1, source = input, ...options }) {
  const stop = new AbortController();
  const { raster, tallies } = probe(source, { add });
  let steps = 0;
  const onProgress = ({ task }) => task === "Testing" && ++steps >= stopAt && stop.abort();
  await materialize(raster, { task: "Testing", out, signal: stop.signal, onProgress, threads: 1, ...options });
  return { steps, pixels: tallies.pixels };
}

const stopped = (out, options) => assert.rejects(run(out, options), { name: "AbortError" });
const partFiles = (out, extension) =>
  fs
    .readdirSync(`${out}.parts`)
    .filter((name) => name.endsWith(extension))
    .map((name) => path.join(`${out}.parts`, name));

test("a run stopped twice redoes only unfinished windows, counts them all, and equals one run", async () => {
  const here = scratch();
  await stopped(here("out.tif"), { resume: true, stopAt: 10 });
  await stopped(here("out.tif"), { resume: true, stopAt: 5 });
  assert.ok(!fs.existsSync(here("out.tif")));
  assert.deepEqual(await run(here("out.tif"), { resume: true }), { steps: windows - 15, pixels: width * height });
  assert.ok(sameBytes(here("out.tif"), await single));
  assert.deepEqual(fs.readdirSync(here()), ["out.tif"]);
});

test("windows that a crash damaged are computed again", async () => {
  const out = at("crash.tif");
  await stopped(out, { resume: true, stopAt: 10 });
  const [[log], [tiles]] = [partFiles(out, ".log"), partFiles(out, ".tiles")];
  fs.truncateSync(log, fs.statSync(log).size - 9);
  fs.writeFileSync(tiles, fs.readFileSync(tiles).fill(0, 20, 40));
  assert.equal((await run(out, { resume: true })).steps, windows - 8);
  assert.ok(sameBytes(out, await single));
});

test("resuming refuses a changed job and keeps its work; a fresh run replaces it", async () => {
  const out = at("changed.tif");
  await stopped(out, { resume: true, stopAt: 3 });
  await assert.rejects(run(out, { resume: true, add: 2 }), /the model, the options or the version of standin changed/);
  await assert.rejects(run(out, { resume: true, source: inputOf(2) }), /the input rasters changed/);
  assert.equal(partFiles(out, ".log").length, 1);
  await run(out, { add: 2 });
  assert.ok(!fs.existsSync(`${out}.parts`));
});

test("resuming sees that an input file was made again", async () => {
  const [out, file] = [at("remade.tif"), at("input.tif")];
  await stopped(out, { resume: true, stopAt: 3, source: await input.write(file) });
  await stopped(out, { resume: true, stopAt: 3, source: await readRaster(file) });
  fs.utimesSync(file, 1e9, 1e9);
  await assert.rejects(run(out, { resume: true, source: await readRaster(file) }), /the input rasters changed/);
});

test("shards in any order, twice, and at once, merge to equal one run", async () => {
  const here = scratch();
  const out = here("out.tif");
  await stopped(out, { shard: "3/3", stopAt: 2 });
  await Promise.all(["2/3", "3/3", "2/3", "1/3"].map((shard) => run(out, { shard })));
  assert.equal((await run(out, { shard: "1/3" })).steps, 0);
  assert.equal((await mergeShards(out)).width, width);
  assert.ok(sameBytes(out, await single));
  assert.deepEqual(fs.readdirSync(here()), ["out.tif"]);
  await assert.rejects(mergeShards(out), /merged already/);
});

test("merging names shards that are missing, unfinished or from another job", async () => {
  const out = at("faulty.tif");
  for (const shard of ["1/6", "2/6"]) await run(out, { shard });
  await stopped(out, { shard: "3/6", stopAt: 1 });
  await run(out, { shard: "4/6", add: 2 });
  await assert.rejects(
    mergeShards(out),
    /Shards 5\/6, 6\/6 are missing\. Shard 3\/6 is unfinished or damaged\. Shard 4\/6 is from another job/,
  );
  await assert.rejects(run(out, { shard: "4/6", resume: true }), /Cannot resume/);
  for (const shard of ["3/6", "4/6", "5/6", "6/6"]) await run(out, { shard });
  await mergeShards(out);
  assert.ok(sameBytes(out, await single));
});

test("shards with no window are still accounted for, and legends reach the merged file", async () => {
  const [out, raster] = [at("tiny.tif"), rasterOf(1, 1, { kind: { values: [4], levels: { 4: "fir" } } })];
  for (const shard of ["1/2", "2/2"]) await materialize(raster, { task: "Testing", out, shard });
  assert.equal((await mergeShards(out)).levels().get(4), "fir");
  assert.match(fs.readFileSync(`${out}.aux.xml`, "utf8"), /fir/);
});

test("shards of the first release still merge", async () => {
  const out = at("format-1.tif");
  fs.cpSync(path.join(__dirname, "fixtures", "format-1.tif.parts"), `${out}.parts`, { recursive: true });
  assert.deepEqual([...(await (await mergeShards(out)).values())], [...Array(256).fill(1.5), NaN, 2]);
});

test("resume and shard need an output, a sound shard and no closure", async () => {
  await assert.rejects(run(undefined, { resume: true }), /needs an output file/);
  for (const shard of ["0/3", "4/3", "1-3"]) await assert.rejects(run(at("x.tif"), { shard }), /shard must be "I\/N"/);
  await assert.rejects(run(at("x.tif"), { resume: true, source: input.calc((value) => value) }), /a function of yours/);
});
