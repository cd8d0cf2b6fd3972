import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { StandinError } from "../../../dsl/common/errors";
import { readTable } from "../../../dsl/table";
import { decodeFile } from "../../../dsl/table/read/decode";
import { parseDelimited } from "../../../dsl/table/read/delimited";
import { tableOfJson } from "../../../dsl/table/read/json";
import { parseJson } from "../../../dsl/table/read/parse-json";
import { settleTable } from "../../../dsl/table/read/settle";
import { toTable } from "../../../dsl/table/table";
import { holds, withWarnings } from "../../support/checks";
import { needsShared, shared } from "../../support/shared";
import { fileOf, newPath, read } from "./files";

const columnFile = (cells) => fileOf(`a,n\n${cells.map((cell, row) => `${cell},${row}`).join("\n")}\n`);
const columnOf = async (cells, options = {}) => toTable(await readTable(columnFile(cells), options), "test");
const counting = (count) => Array.from({ length: count }, (_, row) => String(row + 1));

test("types come from the whole column", async () => {
  assert.deepEqual((await columnOf([...counting(2000), "007"])).cells("a"), [...counting(2000), "007"]);
  assert.deepEqual((await columnOf(["1", "12345678901234567"])).cells("a"), ["1", "12345678901234567"]);
  assert.deepEqual((await columnOf(["0.5", "12345678901234567000"])).cells("a"), [0.5, 12345678901234567000]);
  assert.deepEqual((await columnOf(["0", "0.5", "-1e3", "+.5", "Inf", ""])).cells("a"), [
    0,
    0.5,
    -1000,
    0.5,
    Infinity,
    NaN,
  ]);
  assert.deepEqual((await columnOf(["TRUE", "false", "NA"])).cells("a"), [true, false, null]);
  assert.deepEqual((await columnOf(["F", "T"])).cells("a"), ["F", "T"]);
  assert.deepEqual((await columnOf(["0x10", "1_0"])).cells("a"), ["0x10", "1_0"]);
});

test("a stray word is reported with its row, and only when its column is used", async () => {
  const cells = counting(3000).with(2500, "n.d.");
  const table = await columnOf(cells);
  assert.equal(table.column("n").values[2500], 2500);
  assert.throws(() => table.column("a"), {
    name: "DataError",
    message: /"a" holds numbers, but has "n.d." in row 2500.*factor\(a\)/,
  });
  assert.equal(table.source("a", true).levels.length, 3000);
  assert.ok(Number.isNaN((await columnOf(cells, { missing: "n.d." })).column("a").values[2500]));
  const byId = toTable(await readTable(fileOf("id,a\np1,1.5\np2,oops\np3,2\n"), { id: "id" }), "test");
  assert.throws(() => byId.column("a"), /row 1 \(ID "p2"\)/);
});

test("classes that look like numbers are categories", async () => {
  assert.deepEqual((await columnOf(["09", "13", "4a"])).column("a").levels, ["09", "13", "4a"]);
  assert.deepEqual((await columnOf(["3", "4a", "5", "4a", "3"])).column("a").levels, ["3", "4a", "5"]);
  assert.deepEqual((await columnOf(["1", "2", "x"], { factors: "A" })).column("a").levels, ["1", "2", "x"]);
  assert.deepEqual((await columnOf(["pine", "fir", "9"])).column("a").levels, ["9", "fir", "pine"]);
  const ids = await columnOf([...counting(100), "12345678901234567", "12b"]);
  const { result, warnings } = await withWarnings(() => ids.column("a"));
  assert.deepEqual([result.levels.length, warnings], [102, []]);
});

test("measurements that are text never become categories unnoticed", async () => {
  const percents = await columnOf(counting(100).map((number) => `${number}%`));
  assert.match((await withWarnings(() => percents.column("a"))).warnings.join(), /"1%" in row 0.*100 categories/);
  const texts = counting(100).map((number) => `${number}.5`);
  assert.throws(() => toTable({ a: texts.with(7, "oops") }, "test").column("a"), /"oops" in row 7/);
  assert.match(
    (await withWarnings(() => toTable({ a: texts }, "test").column("a"))).warnings.join(),
    /looks like numbers/,
  );
});

test("id moves a column into the index, and keeps its spelling", async () => {
  assert.deepEqual(await read("a,ID\nu,30\nv,10\n", { id: "id" }), {
    columns: ["a"],
    index: [30, 10],
    values: [["u"], ["v"]],
  });
  for (const ids of [
    ["007", "8"],
    ["1E3", "2"],
    ["1.10", "1.1"],
    ["12345678901234567", "12345678901234568"],
  ])
    assert.deepEqual((await read(`id,a\n${ids[0]},1\n${ids[1]},2\n`, { id: "id" })).index, ids);
  await assert.rejects(read("id,a\n5,1\n6,2\n5,3\n", { id: "id" }), /"id".*these values repeat: 5/);
  await assert.rejects(read("id,a\n5,1\n,2\n", { id: "id" }), /row 1 .* has no value/);
});

test("missing adds words and numbers, and an empty list keeps NA", async () => {
  assert.deepEqual((await columnOf(["1.5", "-9999.0", "NA", "?"], { missing: [-9999, "?"] })).cells("a"), [
    1.5,
    NaN,
    NaN,
    NaN,
  ]);
  assert.deepEqual((await columnOf(["EU", "NA", ""], { missing: [] })).cells("a"), ["EU", "NA", null]);
});

test("bad arguments are named", async () => {
  await assert.rejects(read("a,b\n1,2\n", { sep: ";" }), /no option "sep"/);
  await assert.rejects(read("plot,b\n1,2\n", { id: "plto" }), /no column "plto" for id. Did you mean "plot"/);
  await assert.rejects(read("a,b\n1,2\n", { factors: ["c"] }), /no column "c" for factors/);
  await assert.rejects(read("a,b\n1,2\n", { encoding: "klingon" }), /encoding must be/);
  await assert.rejects(read("a,b\n1,2\n", { sheet: 1 }), /sheet does not apply/);
  await assert.rejects(readTable(newPath("csv")), { name: "FileError", message: /no such file/ });
});

test("columns named __proto__ or constructor are ordinary", async () => {
  const wanted = { columns: ["__proto__", "constructor", "values"], index: [0], values: [[1, "u", 3]] };
  assert.deepEqual(await read("__proto__,constructor,values\n1,u,3\n"), wanted);
  assert.deepEqual(await read('[{"__proto__":1,"constructor":"u","values":3}]', {}, "json"), wanted);
  assert.deepEqual(await read('{"__proto__":[1],"constructor":["u"],"values":[3]}', {}, "json"), wanted);
});

test("any bytes end in a table or in one of our errors", async () => {
  const pieces = [
    ...'\n\n\n\r,,,;;\t| ""\'#.-0123a{}[]:\\\0é',
    "NA",
    "sep=",
    "1,5",
    "1.234",
    "TRUE",
    "__proto__",
    "null",
    '"a":',
    "NaN",
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" }).map((list) => list.join(""));
  const bytes = fc.oneof(
    { weight: 5, arbitrary: texts.map((text) => Buffer.from(text)) },
    fc.uint8Array().map(Buffer.from),
    fc.json().map((text) => Buffer.from(text)),
  );
  const options = fc.record(
    { separator: fc.constantFrom(" ", "\\", "]", "^", "-"), decimal: fc.constant(","), id: fc.constant("a") },
    { requiredKeys: [] },
  );
  const parsers = [
    (text, { separator }) => parseDelimited("f", text, separator),
    (text) => tableOfJson("f", parseJson("f", text)),
  ];
  let tables = 0;
  const property = fc.property(bytes, options, fc.constantFrom(...parsers), (contents, chosen, parse) => {
    try {
      const table = settleTable("f", parse(decodeFile("f", contents), chosen), chosen);
      for (const [, cells] of table.columns) assert.equal(cells.length, table.rowCount);
      tables++;
    } catch (error) {
      if (!(error instanceof StandinError)) throw error;
    }
  });
  await withWarnings(() => holds(property, 8000));
  assert.ok(tables > 300);
});

test("the Saskatchewan sites keep their classes as text", needsShared, async () => {
  const sites = await readTable(shared("data/saskatchewan/sites.csv"), { id: "siteID" });
  assert.deepEqual([sites.shape, sites.index[0], sites.at(1, "ecoType"), sites.at(1, "dem")], [[94, 23], 1, "09", 491]);
});
