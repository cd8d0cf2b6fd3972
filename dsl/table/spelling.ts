/** The usual spellings of a missing value. */
export const MISSING_WORDS: readonly string[] = ["NA", "NaN", "nan", "#N/A", "N/A"];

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

/** Whether text is digits that a number would not keep: a leading zero, or too many to hold exactly. */
export function isCode(text: string): boolean {
  return LEADING_ZERO.test(text) || (LONG_DIGITS.test(text) && !Number.isSafeInteger(Number(text)));
}
