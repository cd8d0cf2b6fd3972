import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";
import { setWorkHost } from "../../../../dsl/common/work";
import { eachWindow } from "../../../../dsl/raster/pipeline/collect";
import { materialize } from "../../../../dsl/raster/pipeline/materialize";
import { noise, probe, rasterOf, sameBytes, scratch } from "../support";

const at = scratch();
const values = noise(700 * 600);
const base = rasterOf(700, 600, { a: values });
const slow = (params = {}, input = base) => probe(input, params, { slow: true });

test("files are the same to the byte on the main thread and on any number of workers", async () => {
  const input = await base.write(at("in.tif"));
  const inline = probe(input);
  await inline.raster.write(at("inline.tif"));
  for (const threads of [1, 3]) {
    const { raster, tallies } = slow({}, input);
    const written = await raster.write(at("threads.tif"), { threads });
    assert.deepEqual(tallies, { "on workers": 9, "on main": 0, pixels: 420_000 });
    assert.ok(sameBytes(at("threads.tif"), at("inline.tif")));
    assert.deepEqual(
      await written.values(),
      Float64Array.from(values, (value) => value + 1),
    );
  }
});

test("workers are used without being asked for, and run only a few windows ahead of the writer", async () => {
  const wide = rasterOf(256 * 40, 16, { a: noise(256 * 40 * 16) });
  const unasked = slow();
  await unasked.raster.values();
  assert.equal(unasked.tallies["on workers"], 9);

  const begun = new Int32Array(new SharedArrayBuffer(4));
  const leads = [];
  const onProgress = ({ done }) => leads.push(Atomics.load(begun, 0) - done);
  const { raster, tallies } = slow({ begun }, wide);
  await raster.values(0, { threads: 2, onProgress });
  assert.equal(tallies["on workers"], 40);
  assert.ok(Math.max(...leads) <= 6, `${leads}`);
});

test("a small job starts no thread", async () => {
  const { raster, tallies } = probe(rasterOf(200, 200, { a: noise(40_000) }));
  await raster.values();
  assert.deepEqual(tallies, { "on workers": 0, "on main": 1, pixels: 40_000 });
});

test("a closure runs on the main thread while its inputs come from workers", async () => {
  const [{ raster, tallies }, factor] = [slow(), 3];
  const result = await materialize(
    raster.calc((value) => value * factor),
    { task: "Testing", threads: 3 },
  );
  assert.deepEqual(
    await result.values(),
    Float64Array.from(values, (value) => (value + 1) * 3),
  );
  assert.deepEqual([tallies["on main"], tallies.pixels], [0, 420_000]);
});

test("windows and progress arrive in order, also when passes run at once", async () => {
  const passes = [1, 2].map(async (add) => {
    const [corners, fractions] = [[], []];
    const options = {
      task: "Testing",
      threads: 2,
      onProgress: ({ done, total }) => fractions.push(`${done}/${total}`),
    };
    await eachWindow(slow({ add }).raster, options, ({ left, top }, [pixels]) => corners.push([left, top, pixels[1]]));
    assert.deepEqual(
      corners,
      [0, 256, 512].flatMap((top) => [0, 256, 512].map((left) => [left, top, values[top * 700 + left + 1] + add])),
    );
    assert.deepEqual(
      fractions,
      corners.map((_, done) => `${done + 1}/9`),
    );
  });
  await Promise.all(passes);
});

/** Expects writing to fail, and to leave the folder as it was. */
async function failsCleanly(raster, options, error) {
  const here = scratch();
  fs.writeFileSync(here("out.tif"), "previous");
  await assert.rejects(raster.write(here("out.tif"), { threads: 1, ...options }), error);
  assert.deepEqual(fs.readdirSync(here()), ["out.tif"]);
  assert.equal(fs.readFileSync(here("out.tif"), "utf8"), "previous");
}

test("a worker's error keeps its class, and a worker's death is reported", async () => {
  await failsCleanly(slow({ fault: "throw", fromRow: 256 }).raster, {}, { name: "DataError", message: "a bad pixel" });
  await failsCleanly(slow({ fault: "exit", fromRow: 256 }).raster, {}, /worker thread died \(exit code 7\)/);
  assert.equal((await slow().raster.values(0, { threads: 1 }))[1], values[1] + 1);
});

test("a signal or an interrupt stops a window that would never end", async () => {
  const stuck = slow({ fault: "hang", fromRow: 256 }).raster;
  const stop = new AbortController();
  await failsCleanly(
    stuck,
    { signal: stop.signal, onProgress: () => setTimeout(() => stop.abort(), 100) },
    { name: "AbortError" },
  );
  let interrupted = false;
  setWorkHost({
    watch: () => ({
      interrupted: () => interrupted,
      update: () => setTimeout(() => (interrupted = true), 100),
      end() {},
    }),
  });
  await failsCleanly(stuck, {}, /Writing was interrupted/).finally(() => setWorkHost(undefined));
});

test("a signal stops a slow closure early in its first window", async () => {
  const stop = new AbortController();
  let calls = 0;
  const dawdling = base.calc((value) => {
    if (++calls === 300) setTimeout(() => stop.abort());
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.5);
    return value;
  });
  await failsCleanly(dawdling, { signal: stop.signal }, { name: "AbortError" });
  assert.ok(calls < 2000, `${calls} calls`);
});

test("built code uses threads and a temporary file from -e and from a worker, then exits and tidies up", () => {
  const work = `(async () => {
    const { createRaster, stack } = require("./dist/dsl/raster");
    const { materialize } = require("./dist/dsl/raster/pipeline/materialize");
    const one = createRaster({ width: 1024, height: 1024, transform: [0, 1, 0, 0, 0, -1], bands: { a: new Float64Array(2 ** 20).fill(7) } });
    const large = await materialize(stack([..."abcdefghijklmnopq"].map((name) => one.rename(name))), { task: "", threads: 2 });
    console.log(large.files.length, (await large.values("q")).at(-1));
  })()`;
  for (const script of [work, `new (require("worker_threads").Worker)(${JSON.stringify(work)}, { eval: true })`]) {
    const temporary = scratch()();
    const env = { ...process.env, TMPDIR: temporary, TEMP: temporary };
    const { stdout, stderr, status } = spawnSync(process.execPath, ["-e", script], {
      encoding: "utf8",
      env,
      timeout: 120_000,
    });
    assert.deepEqual([stdout, stderr, status, fs.readdirSync(temporary)], ["1 7\n", "", 0, []]);
  }
});
