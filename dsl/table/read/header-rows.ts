// A header may take several rows: headings over groups of columns, names split in two, units and descriptions.
import { range } from "../../common/columns";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { listOf } from "../../common/wording";
import { repeatedIn, type Cell } from "../cells";
import type { Line } from "./header";
import { isNumeric, isYear } from "./numbers";
import { isDashes, isUnit, standsForNoUnit } from "./units";

export const MOST_HEADER_ROWS = 3;

/** How many lines show what a column holds. */
const SAMPLE = 200;

/** What a row of data may have in place of a number: a word for none, a spreadsheet's error, `<5` or `12 m`. */
const STAND_IN =
  /^(?:[^\p{L}%‰°]*|n[./]? ?[adv]\.?|nan|null|none|nil|missing|unknown|no ?data|not .*|#.+|[<>≤≥~$€£]?\s*[-+]?\d[^/]*)$/iu;

const textsOf = ({ cells }: Line): string[] => cells.flatMap((cell) => (cell === null ? [] : [String(cell)]));

/**
 * The names that a header gives, and the position of the first line of data. `position` is the header's first line,
 * unless the one above completes it. Without `rowCount`, the rows are found, and a warning says what became of them.
 */
export function readHeader(
  file: string,
  lines: readonly Line[],
  position: number,
  rowCount?: number,
): { header: Line; start: number } {
  const first = rowCount !== 1 && completesNames(lines[position - 1], lines[position]) ? position - 1 : position;
  let [header, start] = [lines[first], first + 1];
  const notes: string[] = [];
  for (; start < Math.min(lines.length, first + (rowCount ?? MOST_HEADER_ROWS)); start++) {
    const line = lines[start];
    const isKnown = rowCount !== undefined || start === position;
    if (!isKnown && !continuesHeader(header.cells, line.cells, lines.slice(start + 1, start + SAMPLE))) break;
    const names = joinedNames(header.cells, line.cells);
    notes.push(
      names.every((name, column) => name === (header.cells[column] ?? null))
        ? `line ${line.number} (${listOf(textsOf(line), 4)}) was skipped, because it describes the columns`
        : `lines ${header.number} and ${line.number} were read as one header, which names ${listOf(textsOf({ ...line, cells: names }))}`,
    );
    header = { ...header, cells: names };
  }
  if (notes.length && rowCount === undefined)
    warn(
      `In "${file}", ${notes.join("; ")}. Give ${option({ headerRows: start - first })} to confirm that, or 1 if the data start sooner.`,
    );
  return { header, start };
}

/** Whether what passed for a title is the upper row of a header, without which some columns have no name of their own. */
function completesNames(above: Line | undefined, line: Line): boolean {
  if (!above || above.cells.length < line.cells.length) return false;
  const [upper, lower] = [textsOf(above), textsOf(line)];
  if (upper.length >= Math.max(2, lower.length) && lower.every(isUnit)) return true;
  if (above.number + 1 < line.number || upper.some((text) => /^#|:$/.test(text))) return false;
  if (repeatedIn(lower).length) return !repeatedIn(joinedNames(above.cells, line.cells).filter(Boolean)).length;
  const fillsGap = line.cells.some((cell, column) => cell === null && above.cells[column] !== null);
  return fillsGap && upper.length > 1 && !upper.some(isNumeric) && hasHeadings(above.cells, line.cells);
}

/** Whether a line is more of the header. It must have words above columns of numbers, and nothing that is like data. */
function continuesHeader(names: readonly Cell[], cells: readonly Cell[], below: readonly Line[]): boolean {
  const areHeadings = hasHeadings(names, cells);
  const overNumbers: string[] = [];
  const overText: string[] = [];
  let hasLabel = false;
  for (const [column, cell] of cells.entries()) {
    if (cell === null || (cell === names[column] && !isNumeric(cell))) continue;
    const text = String(cell);
    const values = below.map((line) => line.cells[column] ?? null).filter((value) => value !== null);
    if (standsForNoUnit(text)) continue;
    if (typeof cell === "boolean") return false;
    const isYearName = areHeadings && isYear(cell) && !values.some(isYear);
    if (!isYearName && !isUnit(text) && STAND_IN.test(text)) return false;
    const numberCount = values.filter(isNumeric).length;
    const wordCount = values.filter((value) => !isNumeric(value) && !STAND_IN.test(String(value))).length;
    const isOverNumbers = numberCount > 0 && numberCount >= wordCount;
    if (isOverNumbers && values.includes(cell)) return false;
    hasLabel ||= !isOverNumbers && (values.includes(cell) || (/\d/.test(text) && !isUnit(text)));
    (isOverNumbers ? overNumbers : overText).push(text);
  }
  // Cells merged down the header's rows repeat its names.
  if (cells.length > 1 && cells.every((cell, column) => cell === names[column]))
    return !cells.some(isNumeric) && below.some((line) => line.cells.some(isNumeric));
  // A row of units for columns that have none.
  if (cells.every((cell) => cell === null || isDashes(String(cell))))
    return cells.length > 1 && below.some((line) => line.cells.some(isNumeric));
  const distinct = new Set(overNumbers).size;
  // Two different units, or three names under headings, outweigh a cell that is like a row's label.
  if (new Set(overNumbers.filter(isUnit)).size > 1 || (areHeadings && distinct > 2)) return true;
  if (hasLabel) return false;
  if (overNumbers.some(isUnit) && overText.every(isUnit)) return true;
  return areHeadings ? distinct > 0 && overNumbers.length > 1 : distinct > Math.max(1, overNumbers.length / 2);
}

/** Whether some upper cell stands over several lower ones, by repeating or by being followed by a gap. */
function hasHeadings(upper: readonly Cell[], lower: readonly Cell[]): boolean {
  const headings = headingsOf(upper, lower);
  return headings.some((heading, at) => heading !== null && heading === headings[at - 1] && lower[at] != null);
}

/** Each column's upper cell, which runs on over any gap for as long as there are lower ones. */
function headingsOf(upper: readonly Cell[], lower: readonly Cell[]): Cell[] {
  let heading: Cell = null;
  return range(Math.max(upper.length, lower.length)).map((at) => {
    const runsOn = lower[at] != null && lower[at - 1] != null && lower[at - 1] !== upper[at - 1];
    return (heading = upper[at] ?? (runsOn ? heading : null));
  });
}

/** A unit that could not be a column's name, as `count` and `years` could. */
const isSymbol = (text: string): boolean => isUnit(text) && !/^\p{L}{3,}$/u.test(text);

/** One name for each column, from two rows. */
function joinedNames(upper: readonly Cell[], lower: readonly Cell[]): Cell[] {
  const headings = headingsOf(upper, lower);
  const own = headings.map((heading, at) => (lower[at] == null || lower[at] === heading ? null : String(lower[at])));
  const words = own.filter((text): text is string => text !== null && !standsForNoUnit(text));
  const areUnits =
    words.filter(isUnit).length > words.length / 2 ||
    (words.filter(isSymbol).length * 2 >= words.length && !hasHeadings(upper, lower));
  if (hasHeadings(upper, lower)) return namesUnder(headings, own, areUnits);
  // "Basal" over "area" is one name, but "dem" over "Elevation" is a name and its description.
  const isSplit =
    headings.every((heading, at) => heading === null || !own[at] || /^\p{Lu}[\p{L} .]*$/u.test(String(heading))) &&
    words.every((text) => text.split(" ").length <= 2) &&
    words.some((text) => /^\p{Ll}/u.test(text) && !isUnit(text));
  return headings.map((heading, at) => {
    const text = own[at];
    if (areUnits || text === null || isSymbol(text) || !/\p{L}/u.test(text)) return heading;
    return heading === null ? text : isSplit ? `${heading} ${text}` : heading;
  });
}

/** The lower names, which keep their heading where they need it: `Height.mean`, `Cover.2020`, `Height.ft`. */
function namesUnder(headings: readonly Cell[], own: readonly (string | null)[], areUnits: boolean): Cell[] {
  const shared = new Set(repeatedIn(headings));
  const names = own.map((text, at) => (text === null || (areUnits && !shared.has(headings[at])) ? headings[at] : text));
  const repeated = new Set(repeatedIn(names));
  const needed = new Set(headings.filter((_, at) => repeated.has(names[at]) || isYear(names[at]) || areUnits));
  return names.map((name, at) => {
    const heading = headings[at];
    return heading !== null && name !== heading && needed.has(heading) ? `${heading}.${name}` : name;
  });
}
