import assert from "node:assert/strict";
import { test } from "node:test";
import { utils, write } from "@e965/xlsx";
import { readTable } from "../../../dsl/table";
import { withWarnings } from "../../support/checks";
import { fileOf, read } from "./files";

function workbook(sheets, bookType = "xlsx") {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, Array.isArray(rows) ? utils.aoa_to_sheet(rows) : rows, name);
  return write(book, { type: "buffer", bookType });
}
const readBook = (sheets, options = {}) => read(workbook(sheets), options, "xlsx");

test("a sheet's title, margins, formats and errors are understood", async () => {
  const rows = [
    ["Plots of 2024"],
    [],
    [null, " plot ", "height", "day", "burnt"],
    [null, { t: "n", v: 7, z: "000" }, { t: "n", v: 0.123456789, z: "0.0" }, { t: "n", v: 41811, z: "d/m/yy" }, true],
    [],
    [null, "013", { t: "e", v: 0x2a }, null, false],
    [null, { t: "n", v: 120, z: "000" }, " 2,5", null, null],
    [null, "121", { t: "e", v: 0x07 }, null, null],
  ];
  assert.deepEqual(await readBook({ rows }), {
    columns: ["plot", "height", "day", "burnt"],
    index: [0, 1, 2, 3],
    values: [
      ["007", 0.123456789, "2014-06-21", true],
      ["013", null, null, false],
      ["120", 2.5, null, null],
      ["121", "#DIV/0!", null, null],
    ],
  });
});

test("a value merged down several rows belongs to each", async () => {
  const sheet = {
    ...utils.aoa_to_sheet([
      ["block", "n"],
      ["LA", 1],
      [null, 2],
    ]),
    "!merges": [utils.decode_range("A2:A3")],
  };
  assert.deepEqual((await readBook({ sheet })).values, [
    ["LA", 1],
    ["LA", 2],
  ]);
});

test("the sheet is chosen by name or position, and by default is the first that holds a table", async () => {
  const sheets = {
    Notes: [["Read me"]],
    Plots: [
      ["a", "b"],
      [1, 2],
    ],
    Trees: [
      ["c", "d"],
      [3, 4],
      [5, 6],
    ],
  };
  const { result, warnings } = await withWarnings(() => readBook(sheets));
  assert.deepEqual(result.columns, ["a", "b"]);
  assert.match(warnings.join(), /"Plots".*more rows in "Trees"/);
  assert.deepEqual((await readBook(sheets, { sheet: "trees" })).columns, ["c", "d"]);
  assert.deepEqual((await readBook(sheets, { sheet: 2 })).columns, ["c", "d"]);
  await assert.rejects(readBook(sheets, { sheet: "Plot" }), /no sheet "Plot". Did you mean "Plots"/);
});

test("a formula with no saved result gives a warning", async () => {
  const { warnings } = await withWarnings(() =>
    readBook({
      rows: [
        ["a", "b"],
        [1, { t: "n", f: "A2*2" }],
      ],
    }),
  );
  assert.match(warnings.join(), /1 formula with no saved result/);
});

test("a workbook is known by its contents, and a damaged one is refused", async () => {
  const sheets = {
    rows: [
      ["a", "b"],
      [1, 2],
    ],
  };
  const bytes = workbook(sheets);
  assert.deepEqual((await read(bytes, {}, "csv")).values, [[1, 2]]);
  assert.deepEqual((await read(workbook(sheets, "biff8"), {}, "xls")).values, [[1, 2]]);
  for (const damaged of [bytes.subarray(0, 2000), "a,b\n1,2\n", ""])
    await assert.rejects(readTable(fileOf(damaged, "xlsx")), { name: "FileError", message: /not an Excel workbook/ });
});
