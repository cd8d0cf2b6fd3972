import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { read } from "@e965/xlsx";
import fc from "fast-check";
import { readTable, writeTable } from "../../../dsl/table";
import { toFrame } from "../../../dsl/table/frame";
import { contentsOf, fileOf, newPath } from "./files";

async function written(table, extension, options = {}) {
  const file = newPath(extension);
  await writeTable(table, file, options);
  return file;
}
const textOf = async (table, options = {}) => fs.readFileSync(await written(table, "csv", options), "utf8");
const dangerous = ["=1+1", "+cmd", "-5", "@SUM(A1)", "'=quoted", "＝wide", "'tis"];

for (const extension of ["csv", "tsv", "xlsx"]) {
  test(`${extension} reads back as it was written`, async () => {
    const frame = toFrame(
      [
        ["z", [0.1 + 0.2, -1e-300, NaN, 1e20, -Infinity, 1.234, 7]],
        ["2020", ["007", "12345678901234567", null, "13", "4a", "1", "2"]],
        ["__proto__", ['a "b"', "c,d", "e;f", "g\th", "i\nj", "forêt", "森"]],
        ["burnt", [true, false, null, true, true, true, true]],
        ["=name", dangerous],
      ],
      ["007", "=b", "c", "d", "e", "f", "g"],
    );
    assert.deepEqual(contentsOf(await readTable(await written(frame, extension))), contentsOf(frame));
  });

  test(`${extension} keeps rows that are wholly missing, and a table with none`, async () => {
    for (const frame of [
      toFrame([["a", [NaN, 1, NaN]]]),
      toFrame([
        ["a", []],
        ["b", []],
      ]),
      toFrame(
        [
          ["a", [NaN, NaN]],
          ["b", [NaN, 2]],
        ],
        [5, 3],
      ),
    ])
      assert.deepEqual(contentsOf(await readTable(await written(frame, extension))), contentsOf(frame));
  });
}

test("any table of numbers and words reads back from CSV", async () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab ,;|\t\"'=-#\né") }).map((text) => `${text}x`.trim());
  const number = fc.double().map((value) => value + 0);
  const tables = fc.integer({ min: 1, max: 4 }).chain((length) => {
    const cells = (cell) => fc.array(cell, { minLength: length, maxLength: length });
    const name = word.filter((text) => !text.includes("\n"));
    return fc.uniqueArray(fc.tuple(name, fc.oneof(cells(word), cells(number))), {
      minLength: 1,
      maxLength: 4,
      selector: ([key]) => key,
    });
  });
  const property = fc.asyncProperty(tables, async (columns) => {
    const frame = toFrame(columns);
    assert.deepEqual(contentsOf(await readTable(await written(frame, "csv"))), contentsOf(frame));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("text never becomes a spreadsheet formula, and negative numbers stay numbers", async () => {
  assert.equal(await textOf({ "=a": ["=1+1", " @b", "\tc"], n: [-5, 1, 2] }), `'=a,n\n'=1+1,-5\n' @b,1\n"'\tc",2\n`);
  const { Sheets } = read(fs.readFileSync(await written({ a: dangerous }, "xlsx")));
  dangerous.forEach((text, row) => {
    const { t, v, f } = Sheets.Table[`A${row + 2}`];
    assert.deepEqual([t, v, f], ["s", text, undefined]);
  });
});

test("the index is written only when it says something, or as asked", async () => {
  const frame = toFrame([["a", [1, 2]]], [30, 10]);
  assert.equal(await textOf(frame.resetIndex()), "a\n1\n2\n");
  assert.equal(await textOf(frame), ",a\n30,1\n10,2\n");
  assert.equal(await textOf(frame, { id: "plot" }), "plot,a\n30,1\n10,2\n");
  assert.equal(await textOf(frame, { id: false }), "a\n1\n2\n");
  await assert.rejects(textOf(frame, { id: "a" }), /already has a column "a"/);
});

test("a refusal leaves the previous file whole", async () => {
  const file = fileOf("previous", "xlsx");
  await assert.rejects(writeTable({ a: ["x".repeat(40_000)] }, file), /32,767 characters/);
  assert.equal(fs.readFileSync(file, "utf8"), "previous");
  await assert.rejects(written({ a: [1] }, "parquet"), /must be one of ".csv"/);
  await assert.rejects(writeTable("out.csv", { a: [1] }), /needs a table/);
});

test("a full disk is named, and leaves the previous file whole", async (t) => {
  const file = fileOf("previous");
  const { open } = fs.promises;
  t.mock.method(fs.promises, "open", async (name, flags) => {
    const handle = await open(name, flags);
    handle.writeFile = async () => {
      await handle.write("a\n");
      throw Object.assign(new Error(), { code: "ENOSPC" });
    };
    return handle;
  });
  await assert.rejects(writeTable({ a: [1] }, file), { name: "FileError", message: /\.csv": the disk is full/ });
  assert.equal(fs.readFileSync(file, "utf8"), "previous");
  assert.ok(!fs.readdirSync(path.dirname(file)).some((name) => name.includes("partial")));
});
