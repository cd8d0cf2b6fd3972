import ts from "@tslab/typescript-for-tslab";
import { methodCall } from "../advice/checked-cell";
import { optionsAt } from "./call-options";
import type { Cells } from "./cells";
import { columnNames } from "./column-names";
import { checkedCell } from "./review-cell";
import { nodesAt, parseCell } from "./syntax";

/** Words that may replace the code from `start` up to `end`. */
export interface Completion {
  matches: string[];
  start: number;
  end: number;
}

/** What stands before a string that is a formula, even before its `~` is typed. */
const BEFORE_FORMULA = /(\b(knn|randomForest|gbm|lm|logit|formula)\s*\(|\b(fx|formula)\w*\s*(:\s*string\s*=|[:=]))\s*$/;
const VERB = /^(filter|mutate|summari[sz]e|arrange|count|distinct|groupBy|pull|sliceM(ax|in))$/;
const NAME_CHARACTERS = String.raw`[\p{L}\p{M}\p{N}._]*`;
const PLAIN_NAME = new RegExp(String.raw`^(?!\.\d|\.$)[\p{L}.]${NAME_CHARACTERS}$`, "u");

/** The text of a string on either side of the cursor. */
interface OpenString {
  quote: string;
  before: string;
  after: string;
  isFormula: boolean;
}

/** Whether a string is an expression of a verb or of `tally`, and not a plain name in its options. */
function isExpression(text: ts.Node): boolean {
  const argument = ts.findAncestor(text, ({ parent }) => parent && ts.isCallExpression(parent));
  if (!argument) return false;
  const call = argument.parent as ts.CallExpression;
  if (call.expression.getText() === "tally")
    return (
      ts.findAncestor(text, (node) => ts.isPropertyAssignment(node) && /^(sum|where)$/.test(node.name.getText())) !==
      undefined
    );
  const isOptions = argument !== call.arguments[0] && ts.isObjectLiteralExpression(argument);
  return VERB.test(methodCall(call)?.method ?? "") && !isOptions && !ts.isFunctionLike(argument);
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
    isFormula:
      whole.getText().includes("~") || isExpression(whole) || BEFORE_FORMULA.test(code.slice(0, whole.getStart())),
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
  const closing = after.indexOf(backQuote);
  const restOfName = new RegExp(`^${NAME_CHARACTERS}`, "u").exec(after)![0].length;
  const isClosed = inBackQuotes && closing >= 0 && after.split(backQuote).length % 2 === 0;
  const spell = (name: string): string => (inBackQuotes || !PLAIN_NAME.test(name) ? `\`${name}\`` : name);
  return {
    matches: startingWith(typed, columns).map((name) => escapeFor(quote, spell(name))),
    start: cursor - typed.length - (inBackQuotes ? backQuote.length : 0),
    end: cursor + (isClosed ? closing + backQuote.length : restOfName),
  };
}

/** Names, members and options. What is typed before the cursor chooses them, and they replace the whole word. */
function completeCode(cells: Cells, code: string, cursor: number): Completion {
  const typed = /[\p{ID_Continue}$]*$/u.exec(code.slice(Math.max(0, cursor - 200), cursor))![0];
  const [start, end] = [cursor - typed.length, cursor + /^[\p{ID_Continue}$]*/u.exec(code.slice(cursor))![0].length];
  const shortened = code.slice(0, cursor) + code.slice(end);
  const { candidates } = cells.compiler.converter.complete(cells.declarations, shortened, cursor);
  const cell = checkedCell(cells, shortened);
  const options = optionsAt(nodesAt(cell.file, cell.offset + cursor)[0], cell);
  const names = options.length ? options : candidates;
  const starting = startingWith(typed, names);
  const matches = starting.length ? starting : names.filter((name) => name.toLowerCase().includes(typed.toLowerCase()));
  return { matches, start, end };
}

/** What Tab offers: columns and bands in an expression; in another string its allowed words, else those names; or code. */
export function complete(cells: Cells, code: string, cursor: number): Completion {
  const { compiler, declarations, variables } = cells;
  const text = stringAt(code, cursor);
  if (!text) return completeCode(cells, code, cursor);
  if (text.isFormula) return completeFormula(text, cursor, columnNames(variables));
  const { candidates } = compiler.converter.complete(declarations, code, cursor);
  const matches = startingWith(text.before, candidates.length ? candidates : columnNames(variables));
  return {
    matches: matches.map((name) => escapeFor(text.quote, name)),
    start: cursor - text.before.length,
    end: cursor + new RegExp(`^${NAME_CHARACTERS}`, "u").exec(text.after)![0].length,
  };
}
