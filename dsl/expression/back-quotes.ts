import { spellName } from "./deparse";

const WORD = String.raw`[\p{L}\p{M}\p{N}._%#°]+`;
const QUOTED = String.raw`\x60[^\x60]*\x60|"[^"]*"|'[^']*'`;

/** Quoted text, or words with what they have in brackets: `Crown cover`, `Vol (m3/ha)`, `Brightness [DN]`. */
const PHRASE = new RegExp(String.raw`${QUOTED}|(${WORD}(?: ${WORD})*)( ?(?:\([^()~\x60]*\)|\[[^[\]~\x60]*\]))?`, "gu");

/** A call such as `Height(m)` or `dbh(cm)`, unlike `scale(x)`, is more likely a name than a function that we lack. */
const NAME_WITH_UNIT = /^\p{Lu}|[ [%°]|\((?:[cdk]?m[23²³]?|mm|ft|in|ha|yrs?|deg)[)/]/u;

/** A formula with back-quotes around each stretch that reads like a spreadsheet's column name. */
export function withBackQuotes(text: string, functions: readonly string[]): string {
  return text.replace(PHRASE, (phrase, words?: string, brackets = "") => {
    if (!words || words.includes("%%")) return phrase;
    if (brackets && functions.includes(words)) return words + withBackQuotes(brackets, functions);
    const isName = brackets
      ? NAME_WITH_UNIT.test(phrase.replaceAll(", ", ","))
      : /\p{L}.*[ %#°]|[%#].*\p{L}/u.test(words);
    return isName ? spellName(phrase) : phrase;
  });
}

/** The column whose name is written around this place without the back-quotes that it needs, as `wet-ness` may be. */
export function unquotedColumn(text: string, at: number, columnNames: readonly string[]): string | undefined {
  const lower = text.toLowerCase();
  return columnNames.find((name) => {
    const start = lower.lastIndexOf(name.toLowerCase(), at);
    return start >= 0 && start + name.length > at && spellName(name) !== name && text[at] !== "`";
  });
}
