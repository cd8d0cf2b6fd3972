import type Papa from "papaparse";
import { isMissing, labelText, range } from "../../common/columns";
import type { Cell, NamedCells } from "../cells";
import { guardText, numberText } from "../spelling";

function cellText(cell: Cell): string {
  if (isMissing(cell)) return "";
  return typeof cell === "number" ? numberText(cell) : guardText(labelText(cell));
}

/** Columns as CSV or TSV text. Missing values are blank. */
export function delimitedText(columns: readonly NamedCells[], separator: string): string {
  const { unparse } = require("papaparse") as typeof Papa;
  const rows = range(columns[0][1].length).map((row) => {
    const texts = columns.map(([, cells]) => cellText(cells[row]));
    // Readers pass over a line with nothing on it.
    return texts.some(Boolean) ? texts : texts.fill("NA");
  });
  const names = columns.map(([name]) => guardText(name));
  // Quotes around the other separators keep readers from mistaking which one is in use.
  const quotes = (value: string): boolean => /[,;\t|]/.test(value);
  const text = `${unparse([names, ...rows], { delimiter: separator, newline: "\n", quotes })}\n`;
  // Excel reads UTF-8 only after a byte-order mark.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
