import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { readTable } from "../../../dsl/table";
import { holds, withWarnings } from "../../support/checks";
import { needsShared, shared } from "../../support/shared";
import { read } from "./files";

const data = "1,490,22.5,Birch\n2,494,23.5,Pine\n3,488,20,Birch\n";
const values = [
  [1, 490, 22.5, "Birch"],
  [2, 494, 23.5, "Pine"],
  [3, 488, 20, "Birch"],
];
const plain = ["plot", "dem", "height", "species"];

function workbook(text, merges = []) {
  const rows = text
    .split("\n")
    .map((line) => line.split(",").map((cell) => (cell === "" ? null : isNaN(+cell) ? cell : +cell)));
  const sheet = { ...utils.aoa_to_sheet(rows), "!merges": merges.map(utils.decode_range) };
  return write({ SheetNames: ["a"], Sheets: { a: sheet } }, { type: "buffer", bookType: "xlsx" });
}

describe("a header of several rows is read, with one note, in CSV, TSV and xlsx", () => {
  for (const [header, columns = plain] of [
    ["plot,dem,height,species\n,m,m,"],
    ["plot,dem,height,species\n,m,,"],
    ["plot,dem,height,species\n,m,ft,Birch"],
    ["plot,dem,height,species\n(-),(m a.s.l.),[Meter],code"],
    ["plot,dem,height,species\nUnits,m2/ha,trees per acre,-"],
    ["plot,dem,height,species\n#,%,Vorratsfestmeter,"],
    ["Survey of 2024\n\nplot,dem,height,species\n,°C,1/ha,"],
    ["plot,dem,height,species\n\nno,m,m,(code)"],
    ["plot,dem,height,species\nPlot number,Elevation,Mean height,Leading species"],
    ["plot,Measured,,species\n,dem,height,"],
    ["plot,Measured,,Label\n,dem,height,species"],
    ["Site,Site,Trees,Trees\nplot,dem,height,species"],
    ["plot,Measured,,\n,dem,height,species"],
    ["plot,Measured,,species\n,dem,height,\n,m,m,"],
    [
      "Plot,Ground,Stand,Leading\nnumber,level,height,species",
      ["Plot number", "Ground level", "Stand height", "Leading species"],
    ],
    [",Ground,Stand,Leading\nPlot,level,height,species", ["Plot", "Ground level", "Stand height", "Leading species"]],
    ["Site,,Trees,\nid,mean,mean,kind", ["Site.id", "Site.mean", "Trees.mean", "Trees.kind"]],
    ["plot,Cover,,species\n,2010,2020,", ["plot", "Cover.2010", "Cover.2020", "species"]],
    ["plot,Height,,species\n,ft,m,", ["plot", "Height.ft", "Height.m", "species"]],
  ] as [string, string[]?][])
    test(JSON.stringify(header), async () => {
      const text = `${header}\n${data}`;
      for (const [contents, extension] of [
        [text, "csv"],
        [text.replaceAll(",", "\t"), "tsv"],
        [workbook(text), "xlsx"],
      ]) {
        const { result, warnings } = await withWarnings(() => read(contents, {}, extension as string));
        assert.deepEqual([result, warnings.length], [{ columns, index: [0, 1, 2], values }, 1], extension as string);
        assert.match(warnings[0], /lines? \d.*(skipped|one header)/);
      }
    });
});

test("a code fence is no part of the table", async () => {
  assert.deepEqual((await read(`\`\`\`csv\n${plain}\n${data}\`\`\`\n`)).values, values);
});

test("headerRows settles the header, without a note", async () => {
  for (const [header, headerRows, length] of [
    [`${plain}\n,m,m,`, 1, 4],
    [`${plain}\n,m,m,`, 2, 3],
    [`${plain}\nP,x,x,Pine`, 2, 3],
    ["plot,Measured,,\n,dem,height,species", 2, 3],
  ])
    for (const [contents, extension] of [
      [`${header}\n${data}`, "csv"],
      [workbook(`${header}\n${data}`), "xlsx"],
    ]) {
      const { result, warnings } = await withWarnings(() => read(contents, { headerRows }, extension));
      assert.deepEqual([result.columns, result.values.length, warnings], [plain, length, []]);
    }
  await assert.rejects(read("[]", { headerRows: 2 }, "json"), /headerRows does not apply/);
});

test("merged cells in a header", async () => {
  const book = workbook(`plot,Measured,,species\n,dem,height,\n,m,m,\n${data}`, ["A1:A3", "B1:C1", "D1:D3"]);
  const { result } = await withWarnings(() => read(book, {}, "xlsx"));
  assert.deepEqual([result.columns, result.values], [plain, values]);
});

test("a first row of data is kept, however few numbers it has", async () => {
  for (const first of [
    "P1,n.d.,n.d.,Birch",
    "P1,m,m,",
    ",NA,NA,",
    "P1,-,-,",
    "north,lost,burnt,Birch",
    ",<5,>30,",
    ",12 m,3 m,",
    ",#DIV/0!,#REF!,",
    ",n.d.,?,",
    "A,t,t,Oak",
    "0,m,m,",
    ",(12),(3),",
    ",,,Oak",
    "north,lost,lost,Oak",
  ]) {
    const { result, warnings } = await withWarnings(() =>
      read(`plot,dem,height,species\n${first}\nP2,1,2,Birch\nP3,3,4,Birch\n`),
    );
    assert.deepEqual([result.values.length, warnings], [3, []], first);
  }
  assert.equal((await read("sex,unit\nm,cm\nf,mm\n")).values.length, 2);
});

test("no row with a measurement is ever passed over, and no other without a note", async () => {
  const cell = fc.constantFrom("", "m", "(m)", "a", "b", "fir", "NA", "-", "2020", "7", "%", "mean");
  const line = fc.array(cell, { minLength: 3, maxLength: 3 }).filter((cells) => cells.some(Boolean));
  const check = async (lines) => {
    const text = ["p,q,r", ...lines, "1,2,3", "4,5,6"].join("\n");
    const { result, warnings } = await withWarnings(() =>
      read(text).catch((error) => assert.equal(error.name, "FileError")),
    );
    if (!result) return;
    const lost = lines.length + 2 - result.values.length;
    assert.ok(!lines.slice(0, lost).flat().includes("7") && (!lost || warnings.length), text);
  };
  await holds(fc.asyncProperty(fc.array(line, { maxLength: 3 }), check), 200);
});

test("R's write.table is read with or without quotes and row names", async () => {
  const rows = [
    [1.5, "u"],
    [NaN, "v"],
    [3, "u"],
  ];
  for (const [text, index] of [
    ['"a" "b"\n"p" 1.5 "u"\n"q" NA "v"\n"r" 3 "u"\n', ["p", "q", "r"]],
    ['"a" "b"\n1.5 "u"\nNA "v"\n3 "u"\n', [0, 1, 2]],
    ['"" "a" "b"\n"1" 1,5 "u"\n"2" NA "v"\n"3" 3 "u"\n', [1, 2, 3]],
    ["a b\n1 1.5 u\n2 NA v\n3 3 u\n", [1, 2, 3]],
    ["a b\r\n1 1,5 u\r\n2 NA v\r\n3 3 u\r\n", [1, 2, 3]],
    ["a b\n1.5 u\nNA v\n3 u\n", [0, 1, 2]],
    ["# plots\n    a b\n1 1.5 u\n2  NA v\n3   3 u\n", [1, 2, 3]],
  ]) {
    const { result, warnings } = await withWarnings(() => read(text));
    assert.deepEqual(result, { columns: ["a", "b"], index, values: rows }, text as string);
    assert.match(warnings.join(), /separated by spaces/);
  }
  const { result } = await withWarnings(() => read('"a" "b c"\n"1" 1 "5\\" pipe, bent"\n"2" 2 "say \\"x\\""\n'));
  assert.deepEqual(
    [result.columns, result.values],
    [
      ["a", "b c"],
      [
        [1, '5" pipe, bent'],
        [2, 'say "x"'],
      ],
    ],
  );
  assert.deepEqual((await read('"a" "b"\n1 "5\\" pipe"\n', { separator: " " })).values, [[1, '5" pipe']]);
  assert.deepEqual((await read('"";"a";"b"\n"1";1,5;"u"\n"2";NA;"v"\n"3";3;"u"\n')).values, rows);
});

test("one column with spaces in it stays one column", async () => {
  for (const text of [
    "plot name\nPlot 1\nPlot 2\n",
    "tree height\n1.5 m\n2.5 m\n",
    "total volume\n1 250\n2 500\n",
    "day time\n2020-01-01 10:00\n2020-01-02 11:00\n",
  ])
    assert.equal((await read(text)).columns.length, 1, text);
});

test("invisible marks are dropped from names and values, unless they shape a word", async () => {
  for (const mark of "\u00ad\u061c\u180e\u200b\u200c\u200d\u200e\u200f\u202a\u202e\u2060\u2066\u2069\ufe0f\ufeff\u{e0001}") {
    const text = `${mark}a,b${mark}c\n${mark}1${mark},f${mark}ir\n`;
    const wanted = { columns: ["a", "bc"], index: [0], values: [[1, "fir"]] };
    assert.deepEqual(await read(text.replace("a", '"a"')), wanted);
    assert.deepEqual(await read(workbook(text), {}, "xlsx"), wanted);
  }
  assert.deepEqual((await read("a,b\n1,می\u200cرود\n")).values, [[1, "می\u200cرود"]]);
});

test("the shared cases read as the clean file does", needsShared, async () => {
  const open = (name) => withWarnings(() => readTable(shared("cases/plots", `${name}.csv`)));
  const clean = (await open("clean")).result;
  for (const name of ["units-row", "two-row-header", "r-write-table"]) {
    const { result, warnings } = await open(name);
    // R's file has one height missing.
    const filled = result.values.map((row, at) =>
      row.map((cell, column) => (Number.isNaN(cell) && column === 4 ? clean.values[at][4] : cell)),
    );
    assert.deepEqual([result.columns, filled, warnings.length], [clean.columns, clean.values, 1], name);
  }
  assert.deepEqual((await open("invisible-mark")).result.columns, ["plot", "h", "a"]);
});
