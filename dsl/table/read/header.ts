import { warn } from "../../common/warn";
import { quote } from "../../common/wording";
import type { Cell } from "../cells";
import { checkTableSize } from "../limits";
import { MISSING_WORDS } from "../spelling";
import { readHeader } from "./header-rows";
import { isNumeric, isYear } from "./numbers";
import { unreadable, type RawColumn } from "./raw-table";

/** A line of a text file or a row of a sheet that has something on it. Empty cells are `null`. */
export interface Line {
  /** As an editor or a spreadsheet numbers it. */
  number: number;
  cells: Cell[];
}

/** How far down a header is looked for. */
const MOST_TITLE_LINES = 100;

/** No line after so many bears on the header. */
export const HEADER_SAMPLE = 4 * MOST_TITLE_LINES;

/** The count of cells up to the last that is filled. */
export const extentOf = ({ cells }: Line): number => cells.findLastIndex((cell) => cell !== null) + 1;

/** The count of empty cells before the first that is filled. */
const marginOf = ({ cells }: Line): number => cells.findIndex((cell) => cell !== null);

export const isValue = (cell: Cell): boolean => isNumeric(cell) && !isYear(cell);

/** The most frequent number; of several, the largest. */
export function commonest(numbers: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, count };
}

/**
 * The position of the line of names. It is the first, unless that is unlike a header and a later line is like one and
 * unlike data.
 */
function headerPosition(allLines: readonly Line[]): number {
  const lines = allLines.slice(0, 3 * MOST_TITLE_LINES);
  const isComment = ({ cells }: Line): boolean => /^#(?!N\/A)/.test(String(cells[0]));

  function namesColumns(position: number): boolean {
    const { cells } = lines[position];
    const below = lines.slice(position + 1);
    if (cells.some(isValue) || cells.some((cell) => MISSING_WORDS.includes(cell as string))) return false;
    const columns = cells.map((name, column) => ({ name, values: below.map((line) => line.cells[column]) }));
    const overNumbers = columns.filter(({ values }) => values.some(isNumeric));
    // A year is a name only above numbers that are not years.
    const isName = ({ name, values }: (typeof columns)[number]): boolean =>
      name !== null && !(isYear(name) && values.some(isYear));
    return !overNumbers.length || overNumbers.some(isName);
  }

  /** Whether a line spans the table below it, with more than a few cells. */
  function spansTable(position: number): boolean {
    const line = lines[position];
    const below = lines.slice(position + 1);
    if (!below.length) return true;
    const filled = line.cells.filter((cell) => cell !== null).length;
    const width = commonest(below.map(extentOf)).value;
    const margin = Math.min(...below.map(marginOf));
    const isOverlong = below.every(({ cells }) => cells.length < extentOf(line));
    const isSetApart = below[0].number > line.number + 1 && below[1]?.number === below[0].number + 1;
    if ((isOverlong || isSetApart || isComment(line)) && startsNumbers(position + 1)) return false;
    // R's write.table leaves the header one short, and write.csv leaves its first name empty.
    const isOneShort = extentOf(line) === width - 1 && !namesColumns(position + 1);
    const lacksFirstName = line.cells[0] === null && filled === width - 1;
    return isOneShort || lacksFirstName || (extentOf(line) >= width && filled > (width - margin) / 2);
  }

  /** Whether the first line from here on that is not a comment is words above columns of numbers. */
  function startsNumbers(from: number): boolean {
    const position = lines.findIndex((line, at) => at >= from && !isComment(line));
    if (position < 0 || !namesColumns(position)) return false;
    return lines.slice(position + 1).some(({ cells }) => cells.some(isNumeric));
  }

  for (let position = 0; position < Math.min(lines.length, MOST_TITLE_LINES); position++) {
    if (!spansTable(position)) continue;
    if (!position) return 0;
    const isLoneLine = position === lines.length - 1 && extentOf(lines[position]) <= extentOf(lines[0]);
    if (namesColumns(position) && !isLoneLine) return position;
    // Notes such as "Year, 2024" may lie above the header, but a line as wide as the table is data.
    if (extentOf(lines[position]) >= commonest(lines.map(extentOf)).value) return 0;
  }
  return 0;
}

/** The columns under a line of names. A cell beyond the names has a column with no name. */
export function columnsUnder(file: string, header: Line, body: readonly Line[]): RawColumn[] {
  const names = header.cells.filter((cell) => cell !== null);
  // An empty corner shows a line of names, as above a confusion table.
  const hasCorner = header.cells[0] === null && body.every(({ cells }) => cells[0] !== null);
  if (names.every(isValue) && !hasCorner)
    warn(
      `The first line of "${file}" holds numbers, such as ${quote(names[0])}, but was read as the columns' names. Add a line of names if it has none.`,
    );
  const width = body.reduce((most, line) => Math.max(most, extentOf(line)), extentOf(header));
  checkTableSize(`"${file}"`, body.length, width);
  const columns = Array.from({ length: width }, (_, column) => ({
    name: String(header.cells[column] ?? ""),
    cells: new Array<Cell>(body.length),
  }));
  body.forEach(({ cells }, row) => {
    for (let column = 0; column < width; column++) columns[column].cells[row] = cells[column] ?? null;
  });
  return columns;
}

/** The line of names, and the lines of data below it. */
export function splitHeader(file: string, lines: readonly Line[], headerRows?: number): { header: Line; body: Line[] } {
  if (!lines.length) throw unreadable(file, "it is empty.");
  const { header, start } = readHeader(file, lines, headerPosition(lines), headerRows);
  return { header, body: lines.slice(start) };
}
