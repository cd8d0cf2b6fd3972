import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { replaceFile, replaceFiles } from "../../../dsl/files/replace-file";
import { withWarnings } from "../../support/checks";
import { holdFiles } from "../../support/locks";
import { scratch } from "../raster/support";
import { checkWriters } from "./writers";

const contentsOf = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));

function folderWith(files) {
  const at = scratch();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(at(name), text);
  return at;
}

test("a file that is held only for a moment is replaced, with no warning", async (t) => {
  const at = folderWith({ "a.csv": "old" });
  let tries = 0;
  holdFiles(t, (file) => file === at("a.csv") && ++tries < 4);
  assert.deepEqual(await withWarnings(() => replaceFile(at("a.csv"), "new")), { result: at("a.csv"), warnings: [] });
  assert.deepEqual(contentsOf(at()), { "a.csv": "new" });
});

test("whichever file of a set is held, the old set stays whole and the new one takes unused names", async (t) => {
  const before = { "a.shp": "old", "a.dbf": "old", "a.qix": "old", "a-new.qix": "another's" };
  for (const held of ["a.shp", "a.dbf", "a.qix"]) {
    const at = folderWith(before);
    const letGo = holdFiles(t, (file) => file === at(held));
    const files = Object.entries({ shp: "shapes", dbf: "table", shx: "index", qix: null });
    const { result, warnings } = await withWarnings(() =>
      replaceFiles(files.map(([extension, contents]) => [at(`a.${extension}`), contents])),
    );
    letGo();
    const added = { "a-new2.shp": "shapes", "a-new2.dbf": "table", "a-new2.shx": "index" };
    assert.deepEqual([contentsOf(at()), result[0]], [{ ...before, ...added }, at("a-new2.shp")]);
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], new RegExp(`${held}" could not be replaced.*result is in ".*a-new2.shp"`));
  }
});

test("a result that is itself held, as by a virus scanner, is copied", async (t) => {
  const at = folderWith({ "a.csv": "old" });
  holdFiles(t, (file) => file.includes(".partial-"));
  await withWarnings(() => replaceFile(at("a.csv"), "new"));
  assert.deepEqual(contentsOf(at()), { "a.csv": "old", "a-new.csv": "new" });
});

test("files that only their own names would find are refused", async (t) => {
  const at = folderWith({ "map.sh": "old" });
  holdFiles(t, (file) => file === at("map.sh"));
  await assert.rejects(replaceFiles(["submit.sh", "map.sh"].map((name) => [at(name), "new"])), /map\.sh.*has it open/);
  assert.deepEqual(contentsOf(at()), { "map.sh": "old" });
});

test("an old file that cannot be put back is not removed, and the error says where it is", async (t) => {
  const at = folderWith({ "a.shp": "old", "a.qix": "old index" });
  holdFiles(t, (file) => file === at("a.qix") || (file.includes("a.shp.replaced") && fs.existsSync(file)));
  t.mock.method(Atomics, "wait", () => "timed-out");
  const { message } = await replaceFiles([
    [at("a.shp"), "new"],
    [at("a.qix"), null],
  ]).catch((error) => error);
  const [, from, to] = /rename "(.*)" to "(.*)"/.exec(message);
  assert.deepEqual([fs.readFileSync(from, "utf8"), to], ["old", at("a.shp")]);
});

test("every writer keeps its result beside an output that is held, and gives that", async (t) => {
  await checkWriters(scratch()(), (held) => holdFiles(t, (file) => file === held));
});
