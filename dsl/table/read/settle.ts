import { isMissing, type RowId } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { columnHints, namesAngle } from "../../common/kinds";
import { bareOption, option } from "../../common/message";
import { asList } from "../../common/options";
import { warn } from "../../common/warn";
import { listOf, matchName, quote, suggestion } from "../../common/wording";
import { repeatedIn, unusedName, type Cell } from "../cells";
import { isMostlyNumbers } from "../column";
import type { HeldColumn } from "../held-columns";
import { isCode, isLongCode, MISSING_WORDS, numberOf, unguardText } from "../spelling";
import { Table } from "../table";
import { decimalMark, markEvidence, parseNumber, type DecimalMark } from "./numbers";
import type { ReadTableOptions } from "./options";
import { unreadable, type RawColumn, type RawTable } from "./raw-table";
import type { Abridged, Blanker } from "./scanned-column";

/** Gives a file's columns their names and types, and its rows their IDs. */
export function settleTable(file: string, raw: RawTable, options: ReadTableOptions): Table {
  const plainText = raw.separator === undefined ? (text: string) => text : unguardText;
  const { columns, rowNames } = nameColumns(file, raw, plainText, options.id !== undefined);
  const names = columns.map(({ name }) => name);
  const find = (setting: string, name: string): RawColumn => {
    const found = matchName(name, names);
    if (found !== undefined) return columns[names.indexOf(found)];
    throw new OptionError(
      `"${file}" has no column ${quote(name)} for ${bareOption(setting)}. ${suggestion(name, names)}`,
    );
  };
  const factors = new Set(asList(options.factors ?? []).map((name) => find("factors", name)));
  const idColumn = options.id === undefined ? undefined : find("id", options.id);
  const kept = columns.filter((column) => column !== idColumn);
  const missing = missingBlanker(options);
  const allCells = ({ scanned, cells }: RawColumn): Cell[] => (scanned?.cells() ?? cells).map(missing.blank);
  const abridged = new Map<RawColumn, Abridged | undefined>();
  for (const column of kept) {
    abridged.set(column, column.scanned?.abridged(missing, factors.has(column)));
    column.cells = abridged.get(column)?.cells ?? allCells(column);
  }

  const isText = (column: RawColumn): boolean => factors.has(column) || (!!column.isText && !options.decimal);
  const evidence = kept.map((column) => (isText(column) || options.decimal ? {} : markEvidence(column.cells)));
  const marksInFile = new Set(evidence.flatMap(({ mark }) => mark ?? []));
  const asText = (cells: Cell[]): Cell[] => cells.map((cell) => (isMissing(cell) ? null : plainText(String(cell))));
  // Three zeros may follow a mark of thousands instead.
  const mayGroupByDots = options.decimal ? options.decimal === "," : raw.separator === ";";
  const zeroDecimals = mayGroupByDots ? /^(-?\d+)[.,](?!000$)0+$/ : /^(-?\d+)(?:\.|,(?!000$))0+$/;
  // NumPy writes 41 as 4.100000000000000000e+01.
  const isWholeWithExponent = (text: string): boolean =>
    /^-?\d\.\d+e\+\d\d$/i.test(text) && Number.isSafeInteger(Number(text));
  const asClass = (cell: Cell): Cell =>
    cell && (isWholeWithExponent(`${cell}`) ? `${Number(cell)}` : `${cell}`.replace(zeroDecimals, "$1"));
  const typed = kept.map((column, position): [string, HeldColumn] => {
    const { name, cells } = column;
    const { numbers, expand = (all: Cell[]) => all } = abridged.get(column) ?? {};
    if (factors.has(column)) return [name, expand(asText(cells).map(asClass))];
    if (isText(column)) return [name, cells];
    const decimal = options.decimal ?? decimalMark(evidence[position], marksInFile, raw.separator);
    const { twoFaced, hasOnlySmallWholes } = evidence[position];
    // Semicolons go with decimal commas, so a point may mark thousands unless another number shows that it does not.
    if (decimal === "." && raw.separator === ";" && twoFaced && hasOnlySmallWholes && !marksInFile.size)
      warn({
        code: "decimal-mark",
        about: name,
        severity: "serious",
        text: `In "${file}", ${quote(twoFaced)} in column ${quote(name)} was read as ${parseNumber(twoFaced, ".")}, but among whole numbers its point may mark thousands.`,
        advice: `Give ${option({ decimal: "," })} if it does, or ${option({ decimal: "." })} if not.`,
      });
    if (decimal) {
      const typeOf = (texts: Cell[]): Cell[] =>
        asBooleans(texts) ?? asNumbers(texts, decimal, plainText) ?? asText(texts);
      return [name, numbers ? (numbers(decimal) ?? typeOf(allCells(column))) : expand(typeOf(cells))];
    }
    throw unreadable(
      file,
      `${quote(evidence[position].twoFaced)} in column ${quote(name)} may have a decimal mark or a mark of thousands. ` +
        `Give ${option({ decimal: "," })} or ${option({ decimal: "." })}, or list the column in ${option("factors")} if it is text.`,
    );
  });
  const angles = asList(options.angles ?? []).map((name) => find("angles", name).name);
  for (const [position, [name, cells]] of typed.entries()) {
    const { domain } = kept[position];
    if (domain) columnHints.set(cells, { domain });
    else if (angles.includes(name)) columnHints.set(cells, { kind: "angle" });
    else if ((namesAngle(name) ? options.angles : options.factors)?.length === 0)
      columnHints.set(cells, { kind: "number" });
  }
  const idSource = idColumn ?? rowNames;
  const idsIn = (column: RawColumn): RowId[] => {
    const whole = isText(column) ? undefined : column.scanned?.wholeIds;
    if (whole && (column === rowNames || !missing.suspects.some((value) => whole.includes(value)))) return whole;
    return idsOf(file, column.name, asText(column === rowNames ? column.cells : allCells(column)), isText(column));
  };
  const ids = idSource && idsIn(idSource);
  return new Table(typed, ids ?? raw.ids ?? raw.rowCount).withUnits(options.units);
}

/** Drops what has neither a name nor values. A first column with no name is R's row names, if it can be. */
function nameColumns(
  file: string,
  raw: RawTable,
  plainText: (text: string) => string,
  hasOtherIds: boolean,
): { columns: RawColumn[]; rowNames?: RawColumn } {
  const all = raw.columns.map((column): RawColumn => ({
    name: plainText(column.name).replace(/\s*\n\s*/g, " "),
    // A scanned column that has a name, or numbers the rows, may never need its cells.
    cells: column.scanned && (column.name || column.scanned.wholeIds) ? [] : column.cells,
    isText: column.isText,
    domain: column.domain,
    scanned: column.scanned,
  }));
  const names = all.map(({ name }) => name);
  const repeated = repeatedIn(names.filter(Boolean));
  if (repeated.length) throw unreadable(file, `it has more than one column named ${listOf(repeated)}. Rename them.`);
  const columns = all.filter(
    ({ name, cells, scanned }) => name || scanned?.wholeIds || cells.some((cell) => cell !== null),
  );
  const [first] = columns;
  const areRowNames =
    first?.name === "" &&
    (!!first.scanned?.wholeIds ||
      (!first.cells.includes(null) && new Set(first.cells.map(String)).size === raw.rowCount));
  // Beside a real ID, mere row numbers would only become a predictor of "y ~ .".
  const isTaken = areRowNames && (!hasOtherIds || first.cells.every((cell) => /^\d+$/.test(String(cell))));
  const taken = new Set(names);
  for (const column of columns) column.name ||= unusedName(`column${all.indexOf(column) + 1}`, taken);
  return isTaken ? { columns: columns.slice(1), rowNames: first } : { columns };
}

function missingBlanker({ missing, decimal = "." }: ReadTableOptions): Blanker {
  const given = asList(missing ?? [])
    .map((value) => String(value).trim())
    .filter(Boolean);
  const words = new Set<Cell>(missing !== undefined && !given.length ? [] : [...MISSING_WORDS, ...given]);
  const numbers = new Set(
    given.flatMap((word) => (isCode(word) ? [] : (numberOf(word) ?? parseNumber(word, decimal) ?? []))),
  );
  // -9999 also matches -9999.0 and -9999,00.
  const numberIn = (cell: Cell): unknown =>
    typeof cell === "string" && !isCode(cell) ? numberOf(cell.replace(/,(?!\d{3}$)/, ".")) : cell;
  return {
    blank: (cell) => (words.has(cell) || (numbers.size && numbers.has(numberIn(cell) as number)) ? null : cell),
    suspects: [...numbers, ...given.flatMap((word) => parseNumber(word, ",") ?? [])],
  };
}

function asBooleans(cells: Cell[]): Cell[] | undefined {
  const isLogical = (cell: Cell): boolean => cell === null || /^(true|false)$/i.test(String(cell));
  if (!cells.every(isLogical) || cells.every((cell) => cell === null)) return undefined;
  return cells.map((cell) => (cell === null ? null : /^t/i.test(String(cell))));
}

/** Numbers, with any stray words left in their places to be reported when the column is used. `undefined` for labels. */
function asNumbers(cells: Cell[], decimal: DecimalMark, plainText: (text: string) => string): Cell[] | undefined {
  let hasLongCodes = false;
  const words: Cell[] = [];
  const parsed: Cell[] = [];
  for (const cell of cells) {
    if (typeof cell === "string" && isCode(cell)) {
      if (!isLongCode(cell)) return undefined;
      hasLongCodes = true;
    }
    const value = typeof cell === "string" ? (parseNumber(cell, decimal) ?? plainText(cell)) : (cell ?? NaN);
    if (typeof value !== "number") words.push(value);
    parsed.push(value);
  }
  if (!words.length && !hasLongCodes) return parsed;
  const numbers = parsed.filter((cell): cell is number => typeof cell === "number" && !Number.isNaN(cell));
  // Among fractions, a run of digits is a huge measurement and not an ID.
  if (hasLongCodes && numbers.every(Number.isInteger)) return undefined;
  return !words.length || isMostlyNumbers(numbers, words) ? parsed : undefined;
}

/** IDs are numbers only if each is spelt as a number prints, so that "007" and "1E3" stay as they are. */
function idsOf(file: string, name: string, texts: Cell[], isText: boolean): RowId[] {
  const where = `Column ${quote(name)} of "${file}" cannot be the ID`;
  if (texts.includes(null)) throw new DataError(`${where}: row ${texts.indexOf(null)} (counting from 0) has no value.`);
  const numbers = (texts as string[]).map((text) => {
    const number = Number(text);
    return !isText && Number.isFinite(number) && !isCode(text) && String(number) === text.replace(/[.]0+$/, "")
      ? number
      : NaN;
  });
  const ids: RowId[] = numbers.includes(NaN) ? (texts as string[]) : numbers;
  const repeated = repeatedIn(ids);
  if (repeated.length)
    throw new DataError(
      `${where}, as these values repeat: ${listOf(repeated)}. Correct them, or leave out ${option("id")}.`,
    );
  return ids;
}
