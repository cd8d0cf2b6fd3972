import type Papa from "papaparse";
import { option } from "../../common/message";
import { warn } from "../../common/warn";
import { withoutWarnings } from "../../common/withheld-warnings";
import { counted } from "../../common/wording";
import { checkCount, TABLE_LIMITS } from "../limits";
import { columnsUnder, commonest, extentOf, HEADER_SAMPLE, isValue, splitHeader, type Line } from "./header";
import { withoutInvisibles } from "./invisible";
import { isNumeric } from "./numbers";
import { tidyText, unreadable, type RawColumn, type RawTable } from "./raw-table";
import { scanLines } from "./scan-lines";
import { isSpaced } from "./spaced";

/** In order of preference. A file that suits two equally has decimal commas. */
const SEPARATORS = ["\t", ";", ",", "|"];
const SAMPLE = { characters: 2 ** 18, lines: 200 };

/** No line of a table has this many separators, even counting those inside quotes. */
const MOST_IN_LINE = 1_000_000;

/** The most characters that a scan reads to find the separator and the header. */
const LONGEST_HEAD = 2 ** 22;

interface TextLine extends Line {
  startsQuoted: boolean;
  hasBadQuotes: boolean;
}

/** The text with one kind of line end, and the separator that it declares. Its lines keep their numbers. */
function prepared(contents: string): { text: string; declared?: string } {
  // Excel obeys a first line such as "sep=;".
  const declared = /^"?sep=([^"\r\n\w])"?[,;\t]*(?=[\r\n])/i.exec(contents);
  const whole = `${withoutInvisibles(contents.slice(declared?.[0].length)).replace(/\r\r\n|\r\n?/g, "\n")}\n`;
  // A table copied from Markdown brings its code fence.
  const text = whole.startsWith("```") ? whole.replace(/^```\w*$/gm, "") : whole;
  return { text, declared: declared?.[1] };
}

/** A table in CSV, TSV or similar text. */
export function parseDelimited(file: string, contents: string, chosen?: string, headerRows?: number): RawTable {
  const { text, declared } = prepared(contents);
  const separator = chosen ?? declared ?? findSeparator(text);
  checkSize(file, text, separator);
  const { header, body } = splitHeader(file, linesOf(text, separator), headerRows) as {
    header: TextLine;
    body: TextLine[];
  };

  const broken = [header, ...body].find((line) => line.hasBadQuotes);
  if (broken)
    throw unreadable(
      file,
      `a quote on line ${broken.number} is not closed where its value ends. Close it, and double any quote inside a value.`,
    );
  const names = hasRowNames(header, body, separator) ? { ...header, cells: [null, ...header.cells] } : header;
  const long = body.find((line) => extentOf(line) > names.cells.length);
  if (long)
    throw unreadable(
      file,
      `line ${long.number} has ${extentOf(long)} values, but line ${header.number} names ${counted(extentOf(header), "column")}. ` +
        `Put quotes around a value that holds ${JSON.stringify(separator)}, or give the right ${option("separator")}.`,
    );
  if (separator === " " && !chosen && !declared)
    warn(
      `"${file}" was read as separated by spaces, as R's write.table writes` +
        `${names === header ? "" : ", and the row name that starts each line is not a column"}. Give ${option({ separator: " " })} to confirm that.`,
    );
  const nameCount = extentOf(names);
  const short = body.filter(({ cells }) => cells.length < nameCount);
  if (short.length)
    warn(
      `"${file}" has ${counted(short.length, "line")} with fewer values than its ${nameCount} columns, first line ` +
        `${short[0].number}. The last columns are missing there.`,
    );
  return { columns: columnsUnder(file, names, body), rowCount: body.length, separator };
}

/**
 * What `parseDelimited` gives, many times faster, if the lines below the header are regular and within the limits.
 * Otherwise `undefined`, with nothing said.
 */
export function scanDelimited(
  file: string,
  contents: string,
  chosen?: string,
  headerRows?: number,
): RawTable | undefined {
  const headLength = Math.max(2 * SAMPLE.characters, afterLines(contents, 2 * HEADER_SAMPLE));
  const head = contents.slice(0, Math.min(headLength, LONGEST_HEAD));
  const { text, declared } = prepared(head);
  const isCut = head.length < contents.length;
  if (/\r[^\n]/.test(head) || head.includes("```")) return undefined;
  if (isCut && text.trim().length <= SAMPLE.characters) return undefined;
  const separator = chosen ?? declared ?? findSeparator(text);
  if (!SEPARATORS.includes(separator)) return undefined;
  checkSize(file, text, separator);
  const lines = splitLines(text, separator, HEADER_SAMPLE);
  if (lines.length < (isCut ? HEADER_SAMPLE : 1) || lines.some((line) => line.hasBadQuotes)) return undefined;
  const { header, body } = withoutWarnings(() => splitHeader(file, lines, headerRows));
  if (!body.length || header.cells.every((cell) => cell === null || isValue(cell))) return undefined;

  const [from, width] = [afterLines(contents, body[0].number - 1), header.cells.length];
  let lineCount = 1;
  for (let at = contents.indexOf("\n"); at >= 0; at = contents.indexOf("\n", at + 1)) lineCount++;
  // `checkSize` counts a cell for each separator, even in a title or inside quotes.
  const spareCells = TABLE_LIMITS.cells - lineCount * width - from;
  if (lineCount > TABLE_LIMITS.rows || width > TABLE_LIMITS.columns || spareCells < 0) return undefined;
  const limits = { lines: lineCount, lineLength: MOST_IN_LINE, quotedSeparators: spareCells };
  const scans = scanLines(contents, from, separator, width, limits);
  if (!scans) return undefined;
  // For its warnings, which were withheld while the scan could fail.
  splitHeader(file, lines, headerRows);
  const columns = scans.map((scanned, at): RawColumn => ({
    name: String(header.cells[at] ?? ""),
    scanned,
    get cells() {
      return scanned.cells();
    },
  }));
  return { columns, rowCount: scans[0].rowCount, separator };
}

/** The position after so many lines, or the end. */
function afterLines(text: string, count: number): number {
  let at = 0;
  for (let line = 0; line < count && at < text.length; line++) at = text.indexOf("\n", at) + 1 || text.length;
  return at;
}

/** R's write.table puts a backslash before a quote in a value, where others double it. */
function linesOf(text: string, separator: string): TextLine[] {
  const areSound = (lines: TextLine[]): boolean => !lines.some((line) => line.hasBadQuotes);
  const lines = splitLines(text, separator);
  // Before a space, such a quote passes for the end of its value.
  if ((areSound(lines) && separator !== " ") || !text.includes('\\"')) return lines;
  const unescaped = splitLines(text.replaceAll('\\"', '""'), separator);
  return areSound(unescaped) ? unescaped : lines;
}

/** R's write.table has no name above its row names. Between commas, only quotes tell that from a decimal comma. */
function hasRowNames(header: TextLine, body: readonly TextLine[], separator: string): boolean {
  const width = extentOf(header) + 1;
  if (header.cells.length >= width || new Set(body.map(({ cells }) => cells[0])).size < body.length) return false;
  const isNamed = (line: TextLine): boolean => line.cells.length === width && (line.startsQuoted || separator !== ",");
  return body.every(isNamed) && body.some((line) => extentOf(line) === width);
}

/** The separator that parts the most lines, into the most even rows, of the most numbers. */
function findSeparator(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE.characters);
  const [first, ...rest] = sample.split("\n", SAMPLE.lines).filter((line) => line.trim());
  // One column of numbers, whose commas are decimal marks.
  if (!/[\t,|]/.test(first) && rest.every((line) => /^\s*(?:-?\d+(?:,\d+)?|NA)\s*$/.test(line))) return ";";
  // The sample's last line may be cut short.
  if (first && isSpaced([first, ...(text.length > SAMPLE.characters ? rest.slice(0, -1) : rest)])) return " ";
  let best = { separator: ",", score: 0 };
  for (const separator of SEPARATORS.filter((each) => sample.includes(each))) {
    const lines = splitLines(sample, separator, SAMPLE.lines);
    const parted = lines.filter(({ cells, hasBadQuotes }) => cells.length > 1 && !hasBadQuotes);
    if (!parted.length || (parted[0] !== lines[0] && parted.length < lines.length / 2)) continue;
    const cells = parted.flatMap((line) => line.cells).filter((cell) => cell !== null);
    const even = commonest(parted.map((line) => line.cells.length)).count;
    const score = (parted.length + even) / lines.length + cells.filter(isNumeric).length / cells.length;
    if (score > best.score) best = { separator, score };
  }
  return best.separator;
}

/** Refuses an oversized table by counting, before any of it is held as cells. */
function checkSize(file: string, text: string, separator: string): void {
  const mark = separator.charCodeAt(0);
  let [lines, cells, marksInLine, isFilled] = [0, 0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 10) {
      if (isFilled && lines++) cells += marksInLine + 1;
      marksInLine = 0;
      isFilled = false;
    } else if (code !== mark) isFilled = true;
    else if (++marksInLine > MOST_IN_LINE) checkCount(`"${file}"`, marksInLine, "columns");
  }
  checkCount(`"${file}"`, lines - 1, "rows");
  checkCount(`"${file}"`, cells, "cells");
}

/** Papa Parse takes a quote after a space as plain text, and each of a run of spaces as a separator. */
function withoutPadding(text: string, separator: string): string {
  const quoted = `"[^"]*(?:""[^"]*)*"?`;
  if (separator === " ") return text.replace(new RegExp(`(${quoted})|^ +|( ) +`, "gm"), "$1$2").replaceAll(" \n", "\n");
  const padding = separator === "\t" ? "[ \\xa0]" : "[ \\xa0\\t]";
  if (!new RegExp(`${padding}"`).test(text)) return text;
  return text.replace(new RegExp(`(?<=^|[\\n\\${separator}])${padding}*(${quoted})`, "g"), "$1");
}

/** The lines that have something on them, with their cells trimmed. */
function splitLines(padded: string, separator: string, most = Infinity): TextLine[] {
  const { parse } = require("papaparse") as typeof Papa;
  const text = withoutPadding(padded, separator);
  const lines: TextLine[] = [];
  let [start, number] = [0, 1];
  parse<string[]>(text, {
    delimiter: separator,
    newline: "\n",
    // The fast mode first splits the whole text into lines, which doubles the memory.
    fastMode: false,
    step({ data, errors, meta }, parser) {
      const cells = data.map(tidyText);
      if (errors.length || cells.some((cell) => cell !== null))
        lines.push({ number, cells, startsQuoted: text[start] === '"', hasBadQuotes: errors.length > 0 });
      for (let at = text.indexOf("\n", start); at >= 0 && at < meta.cursor; at = text.indexOf("\n", at + 1)) number++;
      start = meta.cursor;
      if (lines.length >= most) parser.abort();
    },
  });
  return lines;
}
