import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { checkOutput } from "../../../dsl/files/check-output";
import { ownerTag } from "../../../dsl/files/owner";
import { readWholeFile } from "../../../dsl/files/read-whole-file";
import { replaceFile, replaceFiles } from "../../../dsl/files/replace-file";
import { scratchFolder } from "../../support/checks";

const posixOnly = { skip: process.platform === "win32" };
const contentsOf = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return { folder, at: (name) => path.join(folder, name) };
}

test("files are replaced, added and removed together, in new folders too", async () => {
  const { folder, at } = folderWith({ "a.shp": "old", "a.dbf": "old", "a.prj": "old" });
  await replaceFiles([
    [at("a.shp"), "new"],
    [at("a.dbf"), Buffer.from("bytes")],
    [at("a.shx"), "added"],
    [at("a.prj"), null],
  ]);
  assert.deepEqual(contentsOf(folder), { "a.shp": "new", "a.dbf": "bytes", "a.shx": "added" });
  await replaceFile(at("é b/c/d.txt"), "deep");
  assert.deepEqual(contentsOf(at("é b/c")), { "d.txt": "deep" });
});

test("when the last move fails, the earlier ones are taken back", async (t) => {
  const before = { "a.shp": "old", "a.dbf": "old", "a.prj": "old" };
  const { folder, at } = folderWith(before);
  const rename = fs.renameSync;
  t.mock.method(fs, "renameSync", (from, to) => {
    if (to === at("a.shp") && from.includes(".partial-")) throw Object.assign(new Error(), { code: "ENOSPC" });
    rename(from, to);
  });
  const replacing = replaceFiles([
    [at("a.shp"), "new"],
    [at("a.dbf"), "new"],
    [at("a.shx"), "new"],
    [at("a.prj"), null],
  ]);
  await assert.rejects(replacing, { name: "FileError", message: /a\.shp.*the disk is full/ });
  assert.deepEqual(contentsOf(folder), before);
});

test("what a killed writer left is cleared away, and a live writer's is not", async () => {
  const live = `a.csv.partial-${ownerTag()}`;
  const dead = live.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ["-e", ""]).pid}-`);
  const { folder, at } = folderWith({ [live]: "", [dead]: "" });
  await replaceFile(at("a.csv"), "x");
  assert.deepEqual(contentsOf(folder), { "a.csv": "x", [live]: "" });
});

test("a link is written through, and is seen to be its target", posixOnly, async () => {
  const { at } = folderWith({ real: "old" });
  fs.symlinkSync(at("real"), at("link"));
  await assert.rejects(checkOutput(at("link"), [at("real")]), /also an input/);
  await replaceFile(at("link"), "new");
  assert.ok(fs.lstatSync(at("link")).isSymbolicLink());
  assert.equal(fs.readFileSync(at("real"), "utf8"), "new");
});

test("outputs that cannot be written are named", async () => {
  const { folder, at } = folderWith({ file: "" });
  await assert.rejects(checkOutput(folder), /is a folder/);
  await assert.rejects(checkOutput(at("file/below.tif")), /below\.tif.*is a file, not a folder/);
  await assert.rejects(checkOutput(`${folder}/./file`, [at("file")]), /also an input/);
});

test("a read-only folder is found", { skip: posixOnly.skip || process.getuid() === 0 }, async () => {
  const { folder, at } = folderWith({});
  fs.chmodSync(folder, 0o500);
  await assert.rejects(checkOutput(at("a.tif")), /permission is denied/);
});

test("a whole file is read only within its limit", async () => {
  const { folder, at } = folderWith({ file: "12345" });
  assert.equal(String(await readWholeFile(at("file"), 5)), "12345");
  await assert.rejects(readWholeFile(at("file"), 4), /the limit is/);
  await assert.rejects(readWholeFile(at("none"), 4), { name: "FileError", message: /none.*no such file/ });
  await assert.rejects(readWholeFile(folder, 4), /is a folder/);
});
