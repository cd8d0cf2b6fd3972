import type * as Xlsx from "@e965/xlsx";
import { isMissing, range } from "../../common/columns";
import { DataError, FileError } from "../../common/errors";
import { counted, listOf, quote } from "../../common/wording";
import { endsOf } from "../../files/file-ends";
import { readWholeFile } from "../../files/read-whole-file";
import type { Cell, NamedCells } from "../cells";
import { TABLE_LIMITS } from "../limits";
import { isWorkbook } from "../read/workbook";
import { numberText } from "../spelling";

const EXCEL_LIMITS = { rows: 1_048_575, columns: 16_384, characters: 32_767 };

/** The name of the only sheet of the workbook at `file`, if there is one. Other sheets could not be kept whole. */
export async function sheetToReplace(file: string): Promise<string | undefined> {
  if (!isWorkbook(endsOf(file, 4))) return undefined;
  const { read } = require("@e965/xlsx") as typeof Xlsx;
  const names = await readWholeFile(file, TABLE_LIMITS.bytes)
    .then((bytes) => read(bytes, { bookSheets: true }).SheetNames)
    .catch(() => undefined);
  if (names?.length === 1) return names[0];
  const cause = names
    ? `it has ${counted(names.length, "sheet")} (${listOf(names)}), and all would be replaced by one`
    : "the workbook that is there cannot be read, and may have other sheets";
  throw new FileError({
    code: "other-sheets",
    text: `Cannot write "${file}": ${cause}.`,
    remedy: { overwrite: true },
    advice: (remedy) => `Choose another name, or give ${remedy} to replace the whole workbook.`,
  });
}

/** Columns as an xlsx file. Text is stored as text, which a spreadsheet never runs. */
export function workbookBytes(file: string, columns: readonly NamedCells[], sheet = "Table"): Buffer {
  const check = (count: number, unit: keyof typeof EXCEL_LIMITS, what: string): void => {
    if (count > EXCEL_LIMITS[unit])
      throw new DataError(
        `Cannot write "${file}": ${what} has more than the ${EXCEL_LIMITS[unit].toLocaleString("en")} ${unit} that Excel allows. Write CSV instead.`,
      );
  };
  const rowCount = columns[0][1].length;
  check(rowCount, "rows", "the table");
  check(columns.length, "columns", "the table");
  const valueOf = (name: string, cell: Cell): Cell => {
    if (isMissing(cell)) return null;
    if (typeof cell === "string") check(cell.length, "characters", `a cell of ${quote(name)}`);
    return typeof cell === "number" && !Number.isFinite(cell) ? numberText(cell) : cell;
  };
  const rows = range(rowCount).map((row) => {
    const values = columns.map(([name, cells]) => valueOf(name, cells[row]));
    // Readers pass over a row with nothing in it.
    return values.every((value) => value === null) ? values.map(() => "NA") : values;
  });
  const { utils, write } = require("@e965/xlsx") as typeof Xlsx;
  const book = utils.book_new();
  utils.book_append_sheet(
    book,
    utils.aoa_to_sheet([columns.map(([name]) => name || null), ...rows], { dense: true }),
    sheet,
  );
  return write(book, { type: "buffer", bookType: "xlsx", bookSST: true, compression: true });
}
