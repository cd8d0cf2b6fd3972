import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { CFB, utils, write } from "@e965/xlsx";
import { deflateRawSync } from "node:zlib";
import { outcomesUnderCaps } from "./capped";
import { fileOf } from "./files";

function sparseFile(size) {
  const file = fileOf("");
  fs.truncateSync(file, size);
  return file;
}

/** A small workbook whose first part, which claims its old size, unpacks to 300 MB. */
function swollenWorkbook() {
  const book = write(utils.book_new(utils.aoa_to_sheet([["a"], [1]])), { type: "buffer", compression: true });
  const directory = book.readUInt32LE(book.length - 6);
  const nameEnd = 30 + book.readUInt16LE(26) + book.readUInt16LE(28);
  const part = Buffer.concat([book.subarray(0, nameEnd), deflateRawSync(Buffer.alloc(300 * 2 ** 20), { level: 1 })]);
  const swollen = Buffer.concat([book.subarray(0, directory), part, book.subarray(directory)]);
  swollen.writeUInt32LE(directory, directory + part.length + 42);
  swollen.writeUInt32LE(directory + part.length, swollen.length - 6);
  return swollen;
}

function farCornerWorkbook() {
  const sheet = { ...utils.aoa_to_sheet([["a", "b"], ...Array.from({ length: 3000 }, () => [1, 2])]) };
  const archive = CFB.read(write(utils.book_new(sheet), { type: "buffer" }), { type: "buffer" });
  const part = CFB.find(archive, "/xl/worksheets/sheet1.xml");
  part.content = Buffer.from(
    String(part.content).replace("</sheetData>", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&'),
  );
  return CFB.write(archive, { fileType: "zip", type: "buffer" });
}

test("oversized tables are refused, in little memory and time", () => {
  const wideHeader = Array.from({ length: 10_000 }, (_, column) => `c${column}`).join();
  const sparseRecords = JSON.stringify(Array.from({ length: 50_000 }, (_, row) => ({ [`c${row}`]: 1 })));
  const dbf = Buffer.alloc(100).fill(0xff, 4, 8).fill(40, 8, 9).fill(1, 10, 11);
  const cases = [
    [sparseFile(2 ** 28 + 1), /^FileError: .*the limit is 256 MB/],
    [fileOf(`a\n${"1\n".repeat(5_000_001)}`), /^DataError: .*5,000,000 rows/],
    [fileOf(`${"1,".repeat(99)}1\n`.repeat(260_000)), /^DataError: .*25,000,000 cells/],
    [fileOf(`a${",".repeat(2e7)}`), /^DataError: .*20,000 columns/],
    [fileOf(`${"a,".repeat(20_000)}a\n`), /^DataError: .*20,000 columns/],
    [fileOf(`${wideHeader}\n${`1${",".repeat(9999)}\n`.repeat(4000)}`), /^DataError: .*25,000,000 cells/],
    [fileOf(`a,b\n"${"x,\n".repeat(1e6)}`), /^FileError: .*not closed/],
    [fileOf(`a,b\n1,${" ".repeat(1e6)}x "\n${"1".repeat(1e6)}x,2\n`), /^accepted/],
    [fileOf(sparseRecords, "json"), /^DataError: .*25,000,000 cells/],
    [fileOf(`[${"{},".repeat(6e6)}{}]`, "json"), /^DataError: .*5,000,000 rows/],
    [fileOf(swollenWorkbook(), "xlsx"), /^FileError: .*unpacks to more than the limit/],
    [fileOf(farCornerWorkbook(), "xlsx"), /^DataError: .*25,000,000 cells/],
    [fileOf(dbf, "dbf"), /^FileError: .*damaged/],
  ];
  const outcomes = outcomesUnderCaps(
    ["table"],
    cases.map(([file]) => `readTable(${JSON.stringify(file)})`),
  );
  cases.forEach(([, wanted], place) => assert.match(outcomes[place], wanted, `case ${place}: ${outcomes[place]}`));
});
