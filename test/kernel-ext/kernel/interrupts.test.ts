import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { slowMap } from "../notebooks";
import { isProgressBar, liveKernel } from "./live-kernel";

const { client, folder, run, show } = liveKernel();
const atFirstPrint = { interruptAt: ({ type }) => type === "stream" };
const pause = "await new Promise((resolve) => setTimeout(resolve, 5));";

before(() => show(`const kept = "still here"; let turns = 0;`));

for (const [name, code] of Object.entries({
  "an endless loop": "while (true) {}",
  "an endless loop after an await": `${pause} for (;;) turns++`,
  "a loop that waits and swallows errors": `while (true) try { turns++; ${pause} } catch {}`,
  "a promise that never settles": "await new Promise(() => {})",
  "a display that never comes": "display(new Promise(() => {}))",
  "endless code that the kernel did not compile": `${pause} eval("while (true) {}")`,
  "such code before any await": `eval("while (true) {}")`,
  "such code that starts once the interrupt was heard": `try { await new Promise(() => {}) } finally { eval("for (;;);") }`,
  "such code in a timer": `await new Promise(() => setTimeout(() => /^(a+)+$/.test("a".repeat(80) + "b")))`,
}))
  test(`an interrupt stops ${name}, and keeps the variables`, async () => {
    const { reply } = await run(`const mine = "${name}"; console.log("started"); ${code}`, atFirstPrint);
    assert.equal(reply.ename, "AbortError");
    const after = await show(`const was = turns; ${pause} ${pause} [kept, mine, turns - was].join()`);
    assert.equal(after, `'still here,${name},0'`);
  });

test("a SIGINT ends a loop with the usual error", { skip: process.platform === "win32" }, async () => {
  const { reply } = await run(`process.kill(process.pid, "SIGINT"); while (true);`);
  assert.deepEqual([reply.ename, await show("kept")], ["AbortError", "'still here'"]);
});

test("a cell's finally block runs", async () => {
  for (const body of ["while (true);", "await new Promise(() => {})"]) {
    const { text } = await run(
      `try { console.log("started"); ${body} } finally { console.log("tidied") }`,
      atFirstPrint,
    );
    assert.match(text, /^started\ntidied\nAbortError/);
  }
});

test("warnings are heard again after a study is stopped by force", async () => {
  const table = "{ x: [1, 2, 3, 5, 8, 13], y: [1, 2, 3, 4, 5, 6] }";
  const weights = `() => { console.log("started"); return eval("for (;;);") }`;
  const { reply } = await run(`crossValidate(knn("y ~ x", { k: 2, weights: ${weights} }), ${table}, 3)`, atFirstPrint);
  assert.equal(reply.ename, "AbortError");
  assert.match(await show(`void knn("y ~ x").fit({ x: [1, 2, NaN], y: [1, 2, 3] })`), /Warning: Left out 1/);
});

test("the kernel survives a stop by force inside a call that collects its warnings", async () => {
  const onProgress = `() => { console.log("started"); eval("for (;;);") }`;
  const { reply } = await run(
    `await readInputs({ simulate: true, formula: "height ~ .", extract: true, onProgress: ${onProgress} })`,
    atFirstPrint,
  );
  assert.equal(reply.ename, "AbortError");
  assert.match(await show(`void knn("y ~ x").fit({ x: [1, 2, NaN], y: [1, 2, 3] })`), /Warning: Left out 1/);
});

test("an interrupt of an idle kernel does nothing", async () => {
  assert.equal((await client.request("interrupt_request")).status, "ok");
  assert.equal(await show(`for (let i = 0; i < 3; i++) ${pause} kept`), "'still here'");
});

test("a synchronous fit after an await shows its progress and stops itself", async () => {
  await show(`const x = Array.from({ length: 4000 }, (_, i) => Math.sin(i)), table = { x, y: x.map((_, i) => Math.cos(i * i)) };
    const forest = "the old one"`);
  const code = `${pause} const forest = randomForest("y ~ x", { ntree: 50000, threads: 1 }).fit(table)`;
  const { reply, messages } = await run(code, { interruptAt: isProgressBar });
  assert.match(reply.evalue, /^(?!The cell).* was interrupted/);
  assert.match(messages[0].data["text/plain"], /\d+%, .* left$/);
  assert.match(messages[0].data["text/html"], /<progress/);
  assert.equal(await show("forest"), "'the old one'");
});

test("an interrupted map leaves no partial output, and the old file as it was", async () => {
  fs.writeFileSync(path.join(folder, "map.tif"), "old");
  const { reply } = await run(slowMap("map.tif"), { interruptAt: isProgressBar });
  assert.match(reply.evalue, /^(?!The cell).* was interrupted/);
  assert.deepEqual(fs.readdirSync(folder), ["map.tif"]);
  assert.equal(fs.readFileSync(path.join(folder, "map.tif"), "utf8"), "old");
  assert.equal(await show("slowModel.predict({ x: [2] }).values"), "[ [ 20 ] ]");
});

/** Makes the next check of an output print and wait, as on a slow disk. An `await` here would itself be interrupted. */
const slowDisk = (delay) => `
  const disk = require("node:fs/promises"), { writeFile } = disk;
  disk.writeFile = (file: string, text: string) => {
    disk.writeFile = writeFile;
    console.log("checking");
    return new Promise((resolve) => { ${delay} }).then(() => writeFile(file, text));
  };
  const grid = createRaster({ transform: [0, 1, 0, 0, 0, -1], width: 3, height: 1, bands: { x: [1, 2, 4] } });`;

/** A delay that ends soon after the interrupt, however late that comes. A loop in a cell throws once it has. */
const untilInterrupted = `const poll = setInterval(() => {
  try { for (const _ of [0]) {} } catch { clearInterval(poll); setTimeout(resolve, 200); }
}, 10)`;

for (const [name, call] of Object.entries({
  "a map": `knn("y ~ x").fit({ x: [1, 2], y: [3, 4] }).map(grid, { out })`,
  "a sample": "getSample(grid, { n: 2, strata: 1, filenameCluster: out })",
  "a merge": "mergeShards(out)",
}))
  for (const [when, delay] of Object.entries({
    briefly: untilInterrupted,
    "for longer than its cell": "wakeDisk = resolve",
  }))
    test(`${name} that is interrupted while it waits ${when} on the disk never starts`, async () => {
      const place = fs.mkdtempSync(path.join(folder, "early-"));
      fs.writeFileSync(path.join(place, "map.tif"), "old");
      await show(`const out = ${JSON.stringify(path.join(place, "map.tif"))}; let wakeDisk = (_?: unknown) => {};
        await knn("y ~ x").fit({ x: [1, 2], y: [5, 6] }).map(
          createRaster({ transform: [0, 1, 0, 0, 0, -1], width: 1, height: 1, bands: { x: [1] } }), { out, shard: "1/1" });`);
      const listed = () => fs.readdirSync(place, { recursive: true });
      const before = listed();
      const { reply } = await run(`${slowDisk(delay)} const call = ${call}; await call`, atFirstPrint);
      assert.equal(reply.ename, "AbortError");
      const atCellsEnd = listed();
      assert.match(await show("wakeDisk(); await call.then(() => 'finished', String)"), /AbortError/);
      if (when === "briefly") assert.deepEqual(atCellsEnd, before);
      assert.deepEqual([listed(), fs.readFileSync(path.join(place, "map.tif"), "utf8")], [before, "old"]);
    });

for (const [file, call] of Object.entries({
  "late.csv": "writeTable({ x: [1] }, out)",
  "late.model": `lm("y ~ x").fit({ x: [1, 2, 3], y: [3, 4, 6] }).save(out)`,
}))
  test(`${file} is whole by the time its interrupted cell ends`, async () => {
    const place = fs.mkdtempSync(path.join(folder, "late-"));
    const out = JSON.stringify(path.join(place, file));
    const { text } = await run(`${slowDisk(untilInterrupted)} const out = ${out}; await ${call}`, atFirstPrint);
    assert.match(text, /^checking/);
    assert.deepEqual(fs.readdirSync(place), [file]);
  });

test("a figure that is interrupted while it is saved leaves the old file as it was", async () => {
  const place = fs.mkdtempSync(path.join(folder, "figure-"));
  const file = path.join(place, "plot.html");
  fs.writeFileSync(file, "old");
  const save = `const call = plot([1, 2, 2]).save(${JSON.stringify(file)}); await call`;
  await run(`${slowDisk(untilInterrupted)} ${save}`, atFirstPrint);
  assert.match(await show("await call.then(() => 'finished', String)"), /AbortError/);
  assert.deepEqual([fs.readdirSync(place), fs.readFileSync(file, "utf8")], [["plot.html"], "old"]);
});

test("a shutdown in the middle of a map is clean", async () => {
  const before = fs.readdirSync(folder);
  const exitCode = await new Promise((resolve) => {
    const onBroadcast = ({ content }) => isProgressBar(content) && resolve(client.close());
    client.request("execute_request", { code: slowMap("last.tif") }, onBroadcast).catch(() => {});
  });
  assert.equal(exitCode, 0);
  assert.deepEqual(fs.readdirSync(folder), before);
});
