// What the kernel keeps or leaves out for speed must never change an answer.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { packageRoot } from "../../../kernel-ext/kernel/installation";
import { scratchFolder } from "../../support/checks";
import { liveKernel } from "./live-kernel";

const { run, show, ask } = liveKernel();

test("a type error is caught each time, whatever has run before", async () => {
  for (const wrong of ["const keptWrong: number = 'a'", "(() => await 1)()", "knn('y ~ x', { k: 'a' })"])
    for (const before of ["await 1", "2"]) {
      await show(before);
      const [first, again] = [await run(wrong), await run(wrong)];
      assert.equal(first.reply.ename, "CompileError", wrong);
      assert.equal(again.reply.evalue, first.reply.evalue);
    }
});

test("a cell is not blamed for the await of the cell before", async () => {
  await show("const keptMedian = (await Promise.resolve(new DataFrame({ v: [1, 2, 3] }))).v.median()");
  assert.equal(await show("keptMedian + 1"), "3");
});

test("the same cell is checked against a variable's latest type", async () => {
  await show("const keptValue = 'text'");
  assert.equal(await show("keptValue.length"), "4");
  await show("const keptValue = 5");
  assert.match((await run("keptValue.length")).text, /CompileError.*length/);
});

test("a directive to the compiler holds after other cells", async () => {
  await show("1");
  assert.match((await run("// @ts-expect-error\n2")).text, /Unused '@ts-expect-error'/);
});

test("Node's modules have their types, and standard names their help", async () => {
  await show("import { gzipSync } from 'node:zlib'; const keptBytes = gzipSync('a')");
  assert.match((await run("gzipSync(5)")).text, /CompileError/);
  assert.match((await run("keptBytes.absent")).text, /CompileError/);
  assert.match((await ask("inspect_request", "Math.sqrt‸")).data["text/plain"], /square root/);
});

test("cached bytecode is used only if it is whole, current and the user's own", () => {
  const folder = scratchFolder();
  const [module, cache] = [path.join(folder, "module.js"), path.join(folder, "cache")];
  const script = `const save = require("./dist/kernel-ext/kernel/code-cache").useCodeCache();
    console.log(require(${JSON.stringify(module)}));
    save(() => console.log("saved"));`;
  const start = (STANDIN_CACHE = cache) =>
    execFileSync(process.execPath, ["-e", script], { cwd: packageRoot, env: { ...process.env, STANDIN_CACHE } })
      .toString()
      .trim();

  fs.writeFileSync(module, "module.exports = 'first'");
  assert.deepEqual([start(), start()], ["first\nsaved", "first"]);
  // V8 itself compares only the length.
  fs.writeFileSync(module, "module.exports = 'birch'");
  assert.equal(start(), "birch\nsaved");

  const file = path.join(cache, "code", fs.readdirSync(path.join(cache, "code"))[0]);
  fs.writeFileSync(file, fs.readFileSync(file, "latin1").replace("birch", "wrong"), "latin1");
  assert.equal(start(), "birch\nsaved");
  fs.truncateSync(file, 100);
  assert.equal(start(), "birch\nsaved");
  if (process.platform !== "win32") {
    fs.chmodSync(file, 0o666);
    assert.equal(start(), "birch\nsaved");
  }
  // No folder can be made inside a file.
  assert.equal(start(module), "birch");
});
