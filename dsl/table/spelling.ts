/** The usual spellings of a missing value. */
export const MISSING_WORDS: readonly string[] = ["NA", "NaN", "nan", "#N/A"];

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INFINITY = /^[+-]?(?:Inf|inf|Infinity)$/;
const LEADING_ZERO = /^0\d+$/;
const LONG_DIGITS = /^[+-]?\d{16,}$/;

/** The number that text spells with a decimal point, if it spells one. */
export function numberOf(text: string): number | undefined {
  if (NUMBER.test(text)) return Number(text);
  if (INFINITY.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return undefined;
}

/** A number as text that reads back as the same number, and never as a long ID. */
export function numberText(value: number): string {
  if (!Number.isFinite(value)) return value > 0 ? "Inf" : "-Inf";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** Whether text is a whole number with more digits than a number holds exactly. */
export function isLongCode(text: string): boolean {
  return text.length >= 16 && LONG_DIGITS.test(text) && !Number.isSafeInteger(Number(text));
}

/** Whether text is digits that a number would not keep: too many of them, or a leading zero. */
export function isCode(text: string): boolean {
  return LEADING_ZERO.test(text) || isLongCode(text);
}

// Text that a spreadsheet would run, with any apostrophes that already guard it. The last four signs are full-width.
const FORMULA_START = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

/** Text for a CSV file, with an apostrophe in front if a spreadsheet would take it for a formula. */
export function guardText(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

/** Undoes `guardText`. */
export function unguardText(text: string): string {
  return text.startsWith("'") && FORMULA_START.test(text) ? text.slice(1) : text;
}
