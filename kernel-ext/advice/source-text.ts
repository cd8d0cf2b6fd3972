// Code in R or Python has no useful TypeScript syntax tree, so its rules are patterns. They match an outline of the
// text, in which the insides of strings, brackets and comments are dots.

/** A string, or a comment in either language. */
const OPAQUE = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|\/\/.*|\/\*[^]*?\*\/|(?<![.\w])#.*/g;

/** The text with the insides of its strings and comments hidden. Its length stays the same. */
export function withoutStrings(text: string): string {
  return text.replace(OPAQUE, (found) => {
    if (found[0] === "/") return " ".repeat(found.length);
    return found[0] === "#" ? "#".padEnd(found.length, "·") : found[0].padEnd(found.length - 1, "·") + found[0];
  });
}

/** The text with the insides of its brackets hidden too. */
export function outline(text: string): string {
  let depth = 0;
  return withoutStrings(text).replace(/[^]/g, (character) => {
    if (")]}".includes(character) && depth) depth--;
    const shown = depth ? "·" : character;
    if ("([{".includes(character)) depth++;
    return shown;
  });
}

/** The items of a list that commas separate. */
export function splitAtCommas(text: string): string[] {
  return [...outline(`${text},`).matchAll(/[^,]*,/g)].map(({ 0: item, index }) =>
    text.slice(index, index + item.length - 1).trim(),
  );
}

/** The start and end of each statement. One goes on after an operator, and through Python's indented block. */
export function statementRanges(code: string): [start: number, end: number][] {
  const statement =
    /[^\s;](?:(?<=%>%|\|>|<-|[^+]\+|[,=&|~])[ \t]*(?:#·*)?\r?\n\s*|\n[ \t]+(?=\S)|\n(?=\.|%>%)|[^;\n])*/g;
  return [...outline(code).matchAll(statement)].map(({ 0: text, index }) => [index, index + text.trimEnd().length]);
}

/** The names in some code, but for those of members. */
export const namesIn = (text: string): string[] => withoutStrings(text).match(/(?<![\w$.])[A-Za-z_]\w*/g) ?? [];

/** Code as a string. A string stays as it is. */
export function quoted(code: string): string {
  if (/^(["'`])·*\1$/.test(outline(code))) return code;
  const text = code.replace(/\s*\n\s*/g, " ");
  return JSON.stringify(text.includes("'") ? text : text.replaceAll('"', "'"));
}

/** A key of an object, in quotes if it needs them. */
export const asKey = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : quoted(name));

/** `leftJoin` for `left_join` or `left.join`. */
export const camelCase = (name: string): string =>
  name.replace(/(?<=\w)[._](\w)/g, (_, letter: string) => letter.toUpperCase());
