import { quote } from "../common/wording";
import { errorAt, type Span } from "./syntax";

export type Token = Span &
  (
    | { kind: "name"; name: string }
    | { kind: "constant"; value: number | string | boolean }
    | { kind: "symbol"; symbol: string }
    | { kind: "end" }
  );

const SPACE = /\s*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const WORD = /[\p{L}\p{M}\p{N}._]+/uy;
/** The star of `ba.*`, where it cannot be a product with a name that ends in a dot. */
const GROUP_STAR = /(?<=\.)\*(?=\s*(?:[~+,)/:]|$)|\s+[-*^<>=!]+\s)/y;
const SYMBOL = /\*\*|&&|\|\||[=!]==|[<>=!]=|%%|%\/%|%in%|[~+\-*/^:(),<>!&|=]/y;
const SYNONYMS: Record<string, string> = { "**": "^", "&&": "&", "||": "|", "===": "==", "!==": "!=" };
const SLIPS: Record<string, string> = { "=>": ">=", "=<": "<=", "<>": "!=" };
const QUOTES = "`\"'";

const HINTS: Record<string, string> = {
  "[": "For a list, write c(1, 2), as in x %in% c(1, 2). To use some rows only, filter first, or use ifelse().",
  "?": "To choose, write ifelse(test, yes, no).",
  $: "Name the column alone, without its table.",
  "%": "Of the % operators, only %%, %/% and %in% are known.",
};

/** Splits a formula into names, constants and symbols. The last token marks the end. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = matchAt(SPACE, text, 0).length; start < text.length;) {
    const token = QUOTES.includes(text[start]) ? quotedToken(text, start) : plainToken(text, start);
    tokens.push(token);
    start = token.end + matchAt(SPACE, text, token.end).length;
  }
  const end = tokens.at(-1)?.end ?? 0;
  return [...tokens, { kind: "end", start: end, end }];
}

function matchAt(pattern: RegExp, text: string, start: number): string {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0] ?? "";
}

function plainToken(text: string, start: number): Token {
  const span = (match: string): Span => ({ start, end: start + match.length });
  const number = matchAt(NUMBER, text, start);
  if (number) {
    const whole = number + matchAt(WORD, text, start + number.length);
    if (whole !== number)
      throw errorAt(
        text,
        span(whole),
        `${quote(whole)} is not a number. Put back-quotes around a name that starts with a digit.`,
      );
    if (!Number.isFinite(Number(number))) throw errorAt(text, span(number), "this number is too large.");
    return { kind: "constant", value: Number(number), ...span(number) };
  }
  const word = matchAt(WORD, text, start);
  if (word === ".") return { kind: "symbol", symbol: word, ...span(word) };
  if (word === "TRUE" || word === "FALSE") return { kind: "constant", value: word === "TRUE", ...span(word) };
  const name = word && word + matchAt(GROUP_STAR, text, start + word.length);
  if (name) return { kind: "name", name, ...span(name) };
  const slip = text.slice(start, start + 2);
  if (Object.hasOwn(SLIPS, slip)) throw errorAt(text, span(slip), `in place of ${slip}, write ${SLIPS[slip]}.`);
  const symbol = matchAt(SYMBOL, text, start);
  if (symbol) return { kind: "symbol", symbol: SYNONYMS[symbol] ?? symbol, ...span(symbol) };
  const character = String.fromCodePoint(text.codePointAt(start)!);
  const hint = HINTS[character] ?? "If it is part of a name, put back-quotes around the name.";
  throw errorAt(text, span(character), `${quote(character)} has no meaning in a formula. ${hint}`);
}

/** A back-quoted name or quoted text. A backslash escapes the quote and itself. */
function quotedToken(text: string, start: number): Token {
  const mark = text[start];
  let value = "";
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === mark) {
      const span = { start, end: at + 1 };
      if (mark !== "`") return { kind: "constant", value, ...span };
      if (!value) throw errorAt(text, span, "there is no name between these back-quotes.");
      return { kind: "name", name: value, ...span };
    }
    if (text[at] === "\\" && (text[at + 1] === mark || text[at + 1] === "\\")) at++;
    value += text[at];
  }
  throw errorAt(text, { start, end: start + 1 }, `this ${mark} is never closed.`);
}
