import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { withWarnings } from "../../support/checks";
import { read } from "./files";

const lines = ["plot,espèce,height,code", '1,"Épinette, noire",12.5,007', "2,Jack pine,,013", "3,Larch,-1234.25,120"];
const plain = `${lines.join("\n")}\n`;
const european = "plot;espèce;height;code\n1;Épinette, noire;12,5;007\n2;Jack pine;;013\n3;Larch;-1234,25;120\n";
const tabbed = european.replaceAll(";", "\t");
const clean = {
  columns: ["plot", "espèce", "height", "code"],
  index: [0, 1, 2],
  values: [
    [1, "Épinette, noire", 12.5, "007"],
    [2, "Jack pine", NaN, "013"],
    [3, "Larch", -1234.25, "120"],
  ],
};

describe("a file reads as the clean one does, without a warning, when it has", () => {
  const variants = {
    "nothing odd": plain,
    "a byte-order mark": `\ufeff${plain}`,
    "UTF-16, little-endian": iconv.encode(tabbed, "utf-16le", { addBOM: true }),
    "UTF-16, big-endian": iconv.encode(plain, "utf-16be", { addBOM: true }),
    "UTF-16 with no mark": iconv.encode(plain, "utf-16le"),
    "Windows-1252": iconv.encode(european, "windows-1252"),
    "decomposed accents": plain.normalize("NFD"),
    "semicolons and decimal commas": european,
    "semicolons and decimal points": european.replace(/(\d),(\d)/g, "$1.$2"),
    "tabs and decimal commas": tabbed,
    bars: european.replaceAll(";", "|"),
    "quoted decimal commas": plain.replace("12.5", '"12,5"').replace("-1234.25", '"-1234,25"'),
    "marks of thousands": plain.replace("-1234.25", '"-1,234.25"'),
    "European marks of thousands": european.replace("-1234,25", "−1.234,25"),
    "spaces for thousands": european.replace("1234", "1\u202f234"),
    "Excel's line that names the separator": `sep=;\n${european}`,
    "Windows line ends": plain.replaceAll("\n", "\r\n"),
    "old Mac line ends": plain.replaceAll("\n", "\r"),
    "mixed line ends and no last one": `${lines[0]}\r\n${lines[1]}\n${lines[2]}\r${lines[3]}`,
    "a title": `Plots of 2024\n${plain}`,
    "a title with commas": `Plots, north block, 2024\n${plain}`,
    "a title as wide as the table": `Plots, north, block, final\n\n${plain}`,
    "a title wider than the table": `Plots, north, south, east, and west\n${plain}`,
    "a padded title": `Plots;;;\n;;;\n${european}`,
    "notes above the header": `Survey\nYear:,2024\nCrew,B\n\n${plain}`,
    comments: `# exported, in, some, haste\n# from the tablet\n${plain}`,
    "headings over groups of columns": `,Trees,,\n${plain}`,
    "empty rows": `\n\n${lines.join("\n\n")}\n,,,\n \n`,
    "trailing separators": plain.replaceAll("\n", ",,\n"),
    "trailing separators on the data alone": `${lines[0]}\n${lines.slice(1).join(",\n")},\n`,
    "an empty first column": lines.map((line) => `,${line}`).join("\n"),
    "spaces around names and values": plain
      .replace(/,(?! )/g, " , ")
      .replaceAll("\n", " \n ")
      .replace("Jack ", "Jack\xa0"),
    "quotes around everything": european.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
    ...Object.fromEntries(
      ["NA", "NaN", "#N/A", " "].map((word) => [`"${word}" for missing`, plain.replace(",,", `,${word},`)]),
    ),
  };
  for (const [name, contents] of Object.entries(variants))
    test(name, async () => assert.deepEqual(await withWarnings(() => read(contents)), { result: clean, warnings: [] }));
});

test("R's row names become the index", async () => {
  const wanted = {
    columns: ["a", "b"],
    index: ["p1", "p2"],
    values: [
      [1.5, "u"],
      [2, "v"],
    ],
  };
  assert.deepEqual(await read('"","a","b"\n"p1",1.5,"u"\n"p2",2,"v"\n'), wanted);
  assert.deepEqual(await read('"a","b"\n"p1",1.5,"u"\n"p2",2,"v"\n'), wanted);
  assert.deepEqual(await read("a\tb\np1\t1.5\tu\np2\t2\tv\n"), wanted);
  assert.deepEqual(await read('"a"  "b"\n"p1" 1.5 "u"\n  "p2"   2 "v" \n', { separator: " " }), wanted);
  assert.deepEqual(await read('"","x"\n"1","u"\n"2","v"\n'), { columns: ["x"], index: [1, 2], values: [["u"], ["v"]] });
  assert.deepEqual(await read(",id,a\n0,7,1\n1,9,2\n", { id: "id" }), {
    columns: ["a"],
    index: [7, 9],
    values: [[1], [2]],
  });
});

test("a column with values but no name is kept", async () => {
  assert.deepEqual((await read("a,,c\n1,2,3\n4,5,6\n")).columns, ["a", "column2", "c"]);
  assert.deepEqual((await read(",b\n1,2\n1,3\n")).columns, ["column1", "b"]);
});

test("a table of one column keeps its commas and spaces", async () => {
  assert.deepEqual((await read("height\n1,5\n2\n3,25\n")).values, [[1.5], [2], [3.25]]);
  assert.deepEqual((await read("tree species\nJack pine\nfir; young\nLarch\n")).values.flat(), [
    "Jack pine",
    "fir; young",
    "Larch",
  ]);
});

test("a line of data or of units is never taken for the header", async () => {
  assert.deepEqual((await read("a,b,c\nm,%,ha\n1,2,3\n4,5,6\n")).columns, ["a", "b", "c"]);
  assert.deepEqual((await read("a,b,c\n\nu,v,w\nx,y,z\n")).columns, ["a", "b", "c"]);
  assert.deepEqual((await read("a,b\n\nNA,NA\n1,2\n3,4\n")).columns, ["a", "b"]);
  assert.deepEqual((await read("#plot,b\n#1,1\nv,2\n")).values, [
    ["#1", 1],
    ["v", 2],
  ]);
  assert.deepEqual((await read("#plot,b\nu,1\nv,2\n")).columns, ["#plot", "b"]);
  assert.deepEqual((await read("Cover\nplot,2019,2020\np1,2,3\n")).columns, ["plot", "2019", "2020"]);
});

test("quoted values keep their separators, quotes and line breaks", async () => {
  assert.deepEqual((await read('a,b\n"x, ""y"", z\nw",5" pipe\n')).values, [['x, "y", z\nw', '5" pipe']]);
});

test("what could be misread is refused, with its line and the remedy", async () => {
  await assert.rejects(read("a,b\n1,2\n\n3,4,5\n6,7\n"), /line 4 has 3 values, but line 1 names 2 columns.*separator/);
  await assert.rejects(read("id,h\n1,2,5\n2,3,5\n"), /line 2 has 3 values/);
  await assert.rejects(read('a,b\n1,2\n3,"open\n5,6\n'), /a quote on line 3 is not closed/);
  await assert.rejects(read("a,b,a\n1,2,3\n"), /more than one column named "a"/);
  await assert.rejects(read(" \n\n"), { name: "FileError", message: /it is empty/ });
  await assert.rejects(read(gzipSync(plain)), /compressed archive.*Unpack/);
  await assert.rejects(
    read(Buffer.concat([Buffer.from(plain), Buffer.from("4,\xe9,1,2", "latin1")])),
    /line 5 is not valid UTF-8/,
  );
});

test("a number that reads two ways needs the decimal option, unless the file settles it", async () => {
  const twoFaced = 'a,b\n"1,250",3\n"2,500",4\n';
  await assert.rejects(read(twoFaced), /"1,250" in column "a".*decimal/);
  assert.equal((await read(twoFaced, { decimal: "," })).values[0][0], 1.25);
  assert.equal((await read(twoFaced, { decimal: "." })).values[0][0], 1250);
  assert.equal((await read(twoFaced.replace("3", "3.5"))).values[0][0], 1250);
  assert.equal((await read("a;b\n1,250;3\n")).values[0][0], 1.25);
  await assert.rejects(read("a;b\n1.250;3,5\n"), /"1.250" in column "a"/);
});

test("short lines, a missing header and a doubtful code page give warnings", async () => {
  const short = await withWarnings(() => read("a,b,c\n1,2,3\n4,5\n"));
  assert.deepEqual(short.result.values[1], [4, 5, NaN]);
  assert.match(short.warnings.join(), /fewer values.*line 3/);
  assert.match((await withWarnings(() => read("1.5,2\n3,4\n"))).warnings.join(), /holds numbers/);
  const cyrillic = iconv.encode("a,b\n1,Сосна\n", "windows-1251");
  assert.match((await withWarnings(() => read(cyrillic))).warnings.join(), /Windows-1252.*encoding/);
  assert.deepEqual((await read(cyrillic, { encoding: "windows-1251" })).values, [[1, "Сосна"]]);
});

test("numbers after an empty corner are names, without a warning", async () => {
  const { result, warnings } = await withWarnings(() => read(",09,10\na,1,9\nb,5,5\n"));
  assert.deepEqual([result.columns, result.index, warnings], [["09", "10"], ["a", "b"], []]);
});
