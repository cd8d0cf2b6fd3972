import { categorical, isMissing, type Column, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import type { Cell } from "./cells";
import { isCode, MISSING_WORDS, numberOf } from "./spelling";

/** More numeric-looking labels than this are unlikely to be classes. */
const MOST_CLASSES = 50;

/** A row as messages name it. */
export function rowName(ids: readonly RowId[], row: number): string {
  return `row ${row} (${ids[row] === row ? "counting from 0" : `ID ${quote(ids[row])}`})`;
}

/** Cells as numbers or as categories. Words among numbers are an error, as neither reading of them is safe. */
export function toColumn(name: string, cells: readonly Cell[], ids: readonly RowId[]): Column {
  if (cells.every((cell) => typeof cell === "number" || cell === null))
    return { values: Float64Array.from(cells, (cell) => (cell as number | null) ?? NaN) };
  if (cells.some((cell) => typeof cell === "string" && isCode(cell))) return categorical(cells);

  const isWord = (cell: Cell): boolean =>
    typeof cell === "string"
      ? numberOf(cell) === undefined && !MISSING_WORDS.includes(cell)
      : typeof cell === "boolean";
  const numberCount = cells.filter((cell) => typeof cell === "number" && !isMissing(cell)).length;
  const wordRows = cells.flatMap((cell, row) => (isWord(cell) ? [row] : []));
  if (numberCount && !wordRows.length)
    return { values: Float64Array.from(cells, (cell) => (numberOf(String(cell)) ?? NaN) as number) };
  if (
    numberCount &&
    isMostlyNumbers(
      cells.filter(isNumber),
      wordRows.map((row) => cells[row]),
    )
  )
    throw strayWordError(name, cells, ids, wordRows);

  // Text is categorical, but measurements that arrive as text must not become thousands of classes unnoticed.
  const column = categorical(cells);
  const numbers = column.levels.flatMap((level) => numberOf(String(level)) ?? []);
  if (numbers.length > MOST_CLASSES && numbers.length >= 0.9 * column.levels.length) {
    const hasFractions = !numbers.every(Number.isInteger);
    if (hasFractions && wordRows.length) throw strayWordError(name, cells, ids, wordRows);
    if (hasFractions || wordRows.length)
      warn(
        `Column ${quote(name)} is text, so it counts as ${counted(column.levels.length, "category", "categories")}, ` +
          `though it looks like numbers${wordRows.length ? ` but for ${firstWord(cells, ids, wordRows)}` : ""}. ` +
          `Convert it to numbers, or write factor(${name}) if categories are meant.`,
      );
  }
  return column;
}

const isNumber = (cell: Cell): cell is number => typeof cell === "number" && !Number.isNaN(cell);

/** Whether a column of these numbers and words is one of numbers with stray words, rather than one of labels. */
export function isMostlyNumbers(numbers: readonly number[], words: readonly Cell[]): boolean {
  const [distinctNumbers, distinctWords] = [new Set(numbers), new Set(words)];
  if (distinctNumbers.size > 20) return numbers.length >= words.length || distinctNumbers.size > distinctWords.size;
  // Classes such as 3, 4a and 4b: a few whole numbers, some with letters that recur.
  const areSubclasses = words.length >= 2 * distinctWords.size && words.every((word) => /^\d+[a-z]$/i.test(`${word}`));
  return numbers.length >= words.length && !(areSubclasses && numbers.every(Number.isInteger));
}

function firstWord(cells: readonly Cell[], ids: readonly RowId[], [row]: readonly number[]): string {
  return `${quote(cells[row])} in ${rowName(ids, row)}`;
}

function strayWordError(name: string, cells: readonly Cell[], ids: readonly RowId[], rows: number[]): DataError {
  const others = rows.length > 1 ? `, and words in ${counted(rows.length - 1, "more row")}` : "";
  return new DataError(
    `Column ${quote(name)} holds numbers, but has ${firstWord(cells, ids, rows)}${others}. Correct it, ` +
      `or read the file with { missing: [${quote(String(cells[rows[0]]))}] } if it means no value, ` +
      `or write factor(${name}) if the column holds classes.`,
  );
}
