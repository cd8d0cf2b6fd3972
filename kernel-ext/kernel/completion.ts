import ts from "@tslab/typescript-for-tslab";
import type { Cells } from "./cells";
import { columnNames } from "./column-names";
import { nodesAt, parseCell } from "./syntax";

/** Words that may replace the code from `start` up to `end`. */
export interface Completion {
  matches: string[];
  start: number;
  end: number;
}

/** What stands before a string that is a formula, even before its `~` is typed. */
const BEFORE_FORMULA = /(\b(knn|randomForest|gbm|lm|logit|formula)\s*\(|\b(fx|formula)\w*\s*(:\s*string\s*=|[:=]))\s*$/;
const NAME_CHARACTERS = String.raw`[\p{L}\p{M}\p{N}._]*`;
const PLAIN_NAME = new RegExp(String.raw`^(?!\.\d|\.$)[\p{L}.]${NAME_CHARACTERS}$`, "u");

/** The text of a string on either side of the cursor. */
interface OpenString {
  quote: string;
  before: string;
  after: string;
  isFormula: boolean;
}

function stringAt(code: string, cursor: number): OpenString | undefined {
  const [node] = nodesAt(parseCell(code), cursor);
  const isTemplatePart = ts.isTemplateHead(node) || ts.isTemplateMiddleOrTemplateTail(node);
  if (!ts.isStringLiteralLike(node) && !isTemplatePart) return undefined;
  const closing = node.isUnterminated ? 0 : ts.isTemplateHead(node) || ts.isTemplateMiddle(node) ? 2 : 1;
  const [start, end] = [node.getStart() + 1, node.end - closing];
  if (cursor < start || cursor > end) return undefined;
  const whole = ts.findAncestor(node, ts.isTemplateExpression) ?? node;
  return {
    quote: isTemplatePart ? "`" : code[start - 1],
    before: code.slice(start, cursor),
    after: code.slice(cursor, end),
    isFormula: whole.getText().includes("~") || BEFORE_FORMULA.test(code.slice(0, whole.getStart())),
  };
}

/** Those that start with the typed text or, if none does, those that do so in another letter case. */
function startingWith(typed: string, names: readonly string[]): string[] {
  const exact = names.filter((name) => name.startsWith(typed));
  return exact.length ? exact : names.filter((name) => name.toLowerCase().startsWith(typed.toLowerCase()));
}

function escapeFor(quote: string, text: string): string {
  const escaped = text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`).replaceAll("\n", "\\n");
  return quote === "`" ? escaped.replaceAll("${", "\\${") : escaped;
}

function completeFormula({ quote, before, after }: OpenString, cursor: number, columns: string[]): Completion {
  const backQuote = escapeFor(quote, "`");
  const pieces = before.split(backQuote);
  const inBackQuotes = pieces.length % 2 === 0;
  const typed = inBackQuotes ? pieces.at(-1)! : new RegExp(`${NAME_CHARACTERS}$`, "u").exec(before)![0];
  const spell = (name: string): string => (inBackQuotes || !PLAIN_NAME.test(name) ? `\`${name}\`` : name);
  return {
    matches: startingWith(typed, columns).map((name) => escapeFor(quote, spell(name))),
    start: cursor - typed.length - (inBackQuotes ? backQuote.length : 0),
    end: cursor + (inBackQuotes && after.startsWith(backQuote) ? backQuote.length : 0),
  };
}

/** What Tab offers: columns and bands in a formula; in another string its allowed words, else those names; or code. */
export function complete({ compiler, declarations, variables }: Cells, code: string, cursor: number): Completion {
  const text = stringAt(code, cursor);
  if (text?.isFormula) return completeFormula(text, cursor, columnNames(variables));
  const { candidates, start, end } = compiler.converter.complete(declarations, code, cursor);
  if (!text) return { matches: candidates, start, end };
  const matches = startingWith(text.before, candidates.length ? candidates : columnNames(variables));
  return {
    matches: matches.map((name) => escapeFor(text.quote, name)),
    start: cursor - text.before.length,
    end: cursor,
  };
}
