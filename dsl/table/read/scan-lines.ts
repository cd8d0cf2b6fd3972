// The quick way through a large file: one pass over its regular lines, with no string made for a plain number.
import { withoutInvisibles } from "./invisible";
import { tidyText } from "./raw-table";
import { ScannedColumn } from "./scanned-column";

const [NEWLINE, RETURN, QUOTE, COMMA, MINUS, POINT, ZERO] = Array.from('\n\r",-.0', (mark) => mark.charCodeAt(0));

/** Those that a number holds exactly. A safe integer over one of them is correctly rounded. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The most that the lines may hold. */
export interface ScanLimits {
  lines: number;
  lineLength: number;
  quotedSeparators: number;
}

/**
 * The columns of the lines from the position `from` on. `undefined` unless every line is blank or has `width` values,
 * and every quote is around a whole value on one line or is doubled inside one.
 */
export function scanLines(
  text: string,
  from: number,
  separator: string,
  width: number,
  limits: ScanLimits,
): ScannedColumn[] | undefined {
  const columns = Array.from({ length: width }, () => new ScannedColumn(text, separator, limits.lines));
  const scanner = new Scanner(text, separator.charCodeAt(0), columns);
  for (let at = from; at < text.length;) {
    const next = scanner.line(at);
    if (next < 0 || next - at > limits.lineLength) return undefined;
    at = next;
  }
  if (scanner.quotedSeparators > limits.quotedSeparators) return undefined;
  for (const column of columns) column.rowCount = scanner.row;
  return columns;
}

class Scanner {
  row = 0;
  quotedSeparators = 0;
  private isFilled = false;
  private readonly otherMark: number;
  /** For each column, the place among its `texts` of each spelling met. */
  private readonly known: Map<string, number>[];

  constructor(
    private readonly text: string,
    private readonly separator: number,
    private readonly columns: readonly ScannedColumn[],
  ) {
    this.otherMark = separator === COMMA ? POINT : COMMA;
    this.known = columns.map(() => new Map());
  }

  /** Reads one line, and gives the start of the next, or -1. */
  line(start: number): number {
    const { text, columns, separator } = this;
    this.isFilled = false;
    for (let column = 0, at = start; column < columns.length; column++) {
      const end = this.plainNumber(columns[column], at);
      at = end < 0 ? this.otherValue(column, at) : end;
      if (at < 0) return -1;
      let code = codeAt(text, at++);
      if (code === separator) continue;
      if (code === RETURN) code = codeAt(text, at++);
      if (code !== NEWLINE || (this.isFilled && column < columns.length - 1)) return -1;
      if (this.isFilled) this.row++;
      return at;
    }
    return -1;
  }

  /** Reads a value such as `-12.5`, with no leading zero, exponent or padding. Gives its end, or -1 for any other. */
  private plainNumber(column: ScannedColumn, from: number): number {
    const { text, row } = this;
    let at = from;
    let code = codeAt(text, at);
    const isQuoted = code === QUOTE;
    if (isQuoted) code = codeAt(text, ++at);
    const start = at;
    const isNegative = code === MINUS;
    if (isNegative) code = codeAt(text, ++at);
    const first = at;
    const startsWithZero = code === ZERO;
    let digits = 0;
    for (; code >= ZERO && code <= ZERO + 9; code = codeAt(text, ++at)) digits = digits * 10 + (code - ZERO);
    const wholes = at - first;
    if (!wholes || digits > Number.MAX_SAFE_INTEGER || (startsWithZero && wholes > 1)) return -1;
    const mark = code;
    let decimals = 0;
    if (mark === POINT || mark === this.otherMark) {
      for (code = codeAt(text, ++at); code >= ZERO && code <= ZERO + 9; code = codeAt(text, ++at), decimals++)
        digits = digits * 10 + (code - ZERO);
      if (!decimals) return -1;
    }
    const end = at;
    if (isQuoted) {
      if (code !== QUOTE) return -1;
      code = codeAt(text, ++at);
    }
    if (code !== this.separator && code !== NEWLINE && code !== RETURN) return -1;

    if (digits > Number.MAX_SAFE_INTEGER || decimals >= POWERS_OF_TEN.length)
      column.values[row] = Number(text.slice(start, end).replace(",", "."));
    else column.values[row] = (isNegative ? -digits : digits) / POWERS_OF_TEN[decimals];
    column.sources[row] = start;
    column.decimals[row] = Math.min(decimals, 255);
    if (decimals && mark === POINT) column.hasPoints = true;
    else if (decimals) column.hasCommas = true;
    this.isFilled = true;
    return at;
  }

  /** Reads any value as text, which is tidied only when first met. Gives its end, or -1. */
  private otherValue(position: number, start: number): number {
    const { text, separator } = this;
    const isQuoted = codeAt(text, start) === QUOTE;
    let at = isQuoted ? start + 1 : start;
    for (; ; at++) {
      const code = codeAt(text, at);
      if (code === NEWLINE || code === RETURN) {
        if (isQuoted) return -1;
        break;
      } else if (code === QUOTE) {
        if (!isQuoted) return -1;
        if (codeAt(text, ++at) !== QUOTE) break;
      } else if (code === separator) {
        if (!isQuoted) break;
        this.quotedSeparators++;
      }
    }
    const { texts, sources } = this.columns[position];
    const spelt = text.slice(start, at);
    let place = this.known[position].get(spelt);
    if (place === undefined) {
      this.known[position].set(spelt, (place = texts.length));
      texts.push(tidyText(withoutInvisibles(isQuoted ? spelt.slice(1, -1).replaceAll('""', '"') : spelt)));
    }
    sources[this.row] = ~place;
    if (texts[place] !== null) this.isFilled = true;
    return at;
  }
}

/** The last line may lack its newline. */
const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : NEWLINE);
