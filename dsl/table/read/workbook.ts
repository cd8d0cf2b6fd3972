import type * as Xlsx from "@e965/xlsx";
import { OptionError, StandinError } from "../../common/errors";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { counted, listOf, matchName, quote, suggestion } from "../../common/wording";
import { dateText, type Cell } from "../cells";
import { checkTableSize, TABLE_LIMITS } from "../limits";
import { columnsUnder, splitHeader, type Line } from "./header";
import { tidyText, unreadable, type RawTable } from "./raw-table";
import { zipEntries } from "./zip";

// prettier-ignore
const ERROR_NAMES: Record<number, string | undefined> = {
  0x00: "#NULL!", 0x07: "#DIV/0!", 0x0f: "#VALUE!", 0x17: "#REF!", 0x1d: "#NAME?", 0x24: "#NUM!", 0x2a: "#N/A",
};

const READING = {
  dense: true,
  cellDates: true,
  UTC: true,
  cellNF: true,
  cellHTML: false,
  cellText: false,
  sheetStubs: true,
};

/** Whether bytes begin as a zip archive (xlsx) or a compound document (xls) does. */
export function isWorkbook(bytes: Buffer): boolean {
  return ["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4));
}

/** A table on one sheet of an Excel workbook. */
export function parseWorkbook(file: string, bytes: Buffer, sheet?: string | number, headerRows?: number): RawTable {
  const lines = guarded(file, () => {
    if (!isWorkbook(bytes)) throw new Error("it does not begin as one");
    if (bytes[0] === 0x50) checkArchive(file, bytes);
    const { read } = require("@e965/xlsx") as typeof Xlsx;
    const book = read(bytes, READING);
    const name = sheet === undefined ? defaultSheet(file, book) : chooseSheet(file, book.SheetNames, sheet);
    if (!book.Sheets[name]) throw new Error(`its sheet ${quote(name)} is broken`);
    dropPlaceholders(book, book.Sheets[name]);
    return linesOf(file, book.Sheets[name]);
  });
  const { header, body } = splitHeader(file, lines, headerRows);
  return { columns: columnsUnder(file, header, body), rowCount: body.length };
}

function guarded<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof StandinError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw unreadable(
      file,
      `it is not an Excel workbook, or it is damaged or has a password (${cause}). Save it again as xlsx or CSV.`,
    );
  }
}

/** Unpacks each part under a cap, as a small archive can hold gigabytes and misstate its sizes. */
function checkArchive(file: string, bytes: Buffer): void {
  const entries = zipEntries(bytes);
  let room = TABLE_LIMITS.bytes;
  for (const entry of entries) {
    room -= entry.unpack(room)?.length ?? room;
    if (room <= 0)
      throw unreadable(
        file,
        `it unpacks to more than the limit of ${TABLE_LIMITS.bytes / 2 ** 20} MB. Save the sheet as CSV.`,
      );
  }
  if (!entries.some(({ name }) => /workbook/i.test(name)))
    throw unreadable(file, "it is a zip archive or an OpenDocument file. Unzip it, or save it as xlsx or CSV.");
}

/** The first visible sheet that holds more than a note. */
function defaultSheet(file: string, { SheetNames, Sheets, Workbook }: Xlsx.WorkBook): string {
  const sizes = SheetNames.filter((_, position) => !Workbook?.Sheets?.[position]?.Hidden).map((name) => {
    const rows: Xlsx.CellObject[][] = Object.values(Sheets[name]?.["!data"] ?? []);
    const widths = rows.map((row) => Object.values(row).filter((cell) => cell?.v !== undefined).length).filter(Boolean);
    return { name, height: widths.length, isTable: widths.length > 1 && widths.some((width) => width > 1) };
  });
  const chosen = sizes.find(({ isTable }) => isTable) ?? sizes.find(({ height }) => height > 0);
  if (!chosen) return SheetNames[0];
  const longer = sizes.filter(({ height }) => height > chosen.height).map(({ name }) => name);
  if (longer.length)
    warn(
      `Sheet ${quote(chosen.name)} of "${file}" was read, but there are more rows in ${listOf(longer)}. Choose with ${option("sheet")}.`,
    );
  return chosen.name;
}

function chooseSheet(file: string, names: string[], sheet: string | number): string {
  const name = typeof sheet === "number" ? names[sheet] : matchName(sheet, names);
  if (name !== undefined) return name;
  const advice =
    typeof sheet === "number" ? `Positions count from 0, and it has ${listOf(names)}.` : suggestion(sheet, names);
  throw new OptionError(`"${file}" has no sheet ${quote(sheet)}. ${advice}`);
}

/** Libraries that cannot calculate store 0 for every formula, and mark the workbook to be calculated when it is opened. */
function dropPlaceholders({ Workbook }: Xlsx.WorkBook, sheet: Xlsx.WorkSheet): void {
  const { fullCalcOnLoad } = (Workbook as { CalcPr?: Record<string, unknown> })?.CalcPr ?? {};
  if (!/^(1|true)$/.test(String(fullCalcOnLoad))) return;
  const rows: Xlsx.CellObject[][] = Object.values(sheet["!data"] ?? []);
  const formulas = rows.flatMap((row) => row.filter((cell) => cell?.f));
  if (formulas.every(({ v }) => !v)) for (const cell of formulas) if (cell.v === 0) cell.t = "z";
}

function linesOf(file: string, sheet: Xlsx.WorkSheet): Line[] {
  const rows: (Xlsx.CellObject | undefined)[][] = sheet["!data"] ?? [];
  // A value merged down several rows belongs to each of them.
  for (const { s: start, e: end } of sheet["!merges"] ?? [])
    for (let row = start.r + 1; start.c === end.c && row <= Math.min(end.r, rows.length - 1); row++)
      if (rows[row]) rows[row][start.c] = rows[start.r]?.[start.c];

  const lines: Line[] = [];
  let uncomputed = 0;
  // The lists are sparse, and a lone cell can lie a million rows down.
  for (const [position, row] of Object.entries(rows)) {
    const cells: Cell[] = [];
    row.forEach((cell, column) => {
      const value = cell ? valueOf(cell) : null;
      if (cell?.f && (cell.v === undefined || cell.t === "z")) uncomputed++;
      if (value === null) return;
      checkTableSize(`"${file}"`, lines.length, column + 1);
      while (cells.length < column) cells.push(null);
      cells.push(value);
    });
    if (cells.length) lines.push({ number: Number(position) + 1, cells });
  }
  if (uncomputed)
    warn(
      `"${file}" has ${counted(uncomputed, "formula")} with no saved result, read as missing. Open it in a spreadsheet and save it.`,
    );
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  checkTableSize(`"${file}"`, lines.length - 1, width);
  for (const { cells } of lines) while (cells.length < width) cells.push(null);
  return lines;
}

function valueOf({ t: type, v: value, z: format }: Xlsx.CellObject): Cell {
  if (type === "e") return ERROR_NAMES[Number(value)] ?? "#ERROR!";
  if (value === undefined || type === "z") return null;
  if (value instanceof Date) return dateText(value);
  if (typeof value === "string") return tidyText(value);
  // The format 000 shows 7 as 007, which is how a spreadsheet keeps such IDs.
  const isPadded = /^00+$/.test(String(format)) && /^\d+$/.test(String(value));
  return isPadded ? String(value).padStart(String(format).length, "0") : value;
}
