import { isMissing, type Column, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { option } from "../common/message";
import { warn } from "../common/warn";
import { counted, quote } from "../common/wording";
import type { Cell } from "./cells";
import { orderedCategories } from "./held-columns";
import { isCode, MISSING_WORDS, numberOf } from "./spelling";

/** More distinct numbers than this are unlikely to be classes. */
const MOST_CLASSES = 20;

/** The dominant class of an empty plot. Among whole numbers held as text, it is no sign of a stray word. */
export const NO_CLASS = "none";

/** Text such as "12.5", "1,5", "45%", "$3" or "12 m". */
const MEASUREMENT = /^[$€£]?[+-]?\d[\d.,]*(?: ?[%°€]| [\p{L}²³/]{1,6})?$/u;

const isNumber = (cell: Cell): cell is number => typeof cell === "number" && !Number.isNaN(cell);

const isWord = (cell: Cell): boolean =>
  typeof cell === "string"
    ? numberOf(cell.trim()) === undefined && !MISSING_WORDS.includes(cell)
    : typeof cell === "boolean";

/** A row as messages name it. */
export function rowName(ids: readonly RowId[], row: number): string {
  return `row ${row} (${ids[row] === row ? "counting from 0" : `ID ${quote(ids[row])}`})`;
}

/** Whether a column of these numbers and words is one of numbers with stray words, rather than one of labels. */
export function isMostlyNumbers(numbers: readonly number[], words: readonly Cell[]): boolean {
  const [numberCount, wordCount] = [new Set(numbers).size, new Set(words).size];
  if (numberCount > MOST_CLASSES) return numbers.length >= words.length || numberCount > wordCount;
  // Classes such as 3, 4a and 4b: a few whole numbers, some with letters that recur.
  const areSubclasses = words.length >= 2 * wordCount && words.every((word) => /^\d+[a-z]$/i.test(String(word)));
  return numbers.length >= words.length && !(areSubclasses && numbers.every(Number.isInteger));
}

/** Cells as numbers or as categories. Words among numbers are an error, as neither reading of them is safe. */
export function toColumn(name: string, cells: readonly Cell[], ids: readonly RowId[]): Column {
  if (cells.every((cell) => typeof cell === "number" || cell === null))
    return { values: new Float64Array(cells.map((cell) => (cell as number | null) ?? NaN)) };

  const hasCodes = cells.some((cell) => typeof cell === "string" && isCode(cell));
  const words = cells.filter(isWord);
  const numbers = hasCodes ? [] : cells.filter(isNumber);
  if (numbers.length && !words.length)
    return {
      values: new Float64Array(cells.map((cell) => (isMissing(cell) ? NaN : (numberOf(`${cell}`.trim()) ?? NaN)))),
    };
  if (numbers.length && isMostlyNumbers(numbers, words)) throw strayWordError(name, cells, ids);

  // Text is categorical, but measurements that arrive as text must not become thousands of classes unnoticed.
  const column = orderedCategories(cells);
  const measured = column.levels.map(String).filter((level) => MEASUREMENT.test(level));
  if (measured.length <= MOST_CLASSES || measured.length < 0.9 * column.levels.length) return column;
  const areWhole = measured.every((level) => /^-?\d+$/.test(level));
  if (!areWhole && !hasCodes && words.length && words.length < measured.length / 10)
    throw strayWordError(name, cells, ids);
  if (!areWhole || (words.some((word) => word !== NO_CLASS) && !hasCodes)) {
    const row = cells.findIndex((cell) =>
      words.length ? isWord(cell) : cell !== null && (!hasCodes || isCode(`${cell}`)),
    );
    warn({
      code: "numbers-as-text",
      text:
        `Column ${quote(name)} looks like numbers but is text, such as ${quote(cells[row])} in ${rowName(ids, row)}, so it ` +
        `counts as ${counted(column.levels.length, "category", "categories")}. Convert it to numbers, or write ` +
        `factor(${name}) if categories are meant.`,
      about: name,
    });
  }
  return column;
}

function strayWordError(name: string, cells: readonly Cell[], ids: readonly RowId[]): DataError {
  const row = cells.findIndex(isWord);
  const more = cells.filter(isWord).length - 1;
  return new DataError(
    `Column ${quote(name)} holds numbers, but has ${quote(cells[row])} in ${rowName(ids, row)}` +
      `${more ? `, and words in ${counted(more, "more row")}` : ""}. Correct it, or read the file with ` +
      `${option({ missing: [String(cells[row])] })} if it means no value, or write factor(${name}) if the column holds classes.`,
  );
}
