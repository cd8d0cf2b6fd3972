import ts from "@tslab/typescript-for-tslab";
import { fitsOf, optionsOf } from "../advice/arguments";
import type { CheckedCell } from "../advice/checked-cell";
import { checkedCell, type Scope } from "./review-cell";
import { nodesAt, parseCell } from "./syntax";

/** The classic Notebook's tooltip breaks longer lines in the middle of a word. */
const LINE_WIDTH = 74;

function wrap(text: string, indent = ""): string {
  const fullLine = new RegExp(`(?=.{${LINE_WIDTH - indent.length + 1}})(.{1,${LINE_WIDTH - indent.length}}) `, "g");
  return text.replace(fullLine, `$1\n${indent}`);
}

const oneLine = (parts: ts.SymbolDisplayPart[]): string => ts.displayPartsToString(parts).replace(/\s*\n\s*/g, " ");

/** The name under the cursor or, between a call's brackets, the name of what is called. */
function subjectAt(code: string, cursor: number): number | undefined {
  const cell = parseCell(code);
  const [under] = nodesAt(cell, cursor);
  if (ts.isIdentifier(under)) return under.getStart();
  // A call that is not yet closed ends at its last word, which may be before the cursor.
  const nodes = nodesAt(cell, code.slice(0, cursor).trimEnd().length);
  const called = nodes.find(ts.isCallOrNewExpression)?.expression;
  return called && (ts.isPropertyAccessExpression(called) ? called.name : called).getStart();
}

/** A line for each member of these signatures' options. */
function optionLines(signatures: readonly ts.Signature[], cell: CheckedCell): string[] {
  const { checker } = cell;
  const options = signatures
    .flatMap(({ parameters }) => parameters)
    .filter((parameter) => /^(options|given|__\d+)$/.test(parameter.name))
    .flatMap((parameter) => optionsOf(checker.getTypeOfSymbol(parameter), cell));
  const meanings = new Map(options.map((option) => [option.name, oneLine(option.getDocumentationComment(checker))]));
  const width = Math.max(...[...meanings.keys()].map((option) => option.length));
  return [...meanings].map(([option, meaning]) =>
    `  ${option.padEnd(width)}  ${wrap(meaning, " ".repeat(width + 4))}`.trimEnd(),
  );
}

/** Of a function with several signatures, the one that suits the arguments so far. The compiler takes the first. */
function chosenSignature(name: ts.Node, cell: CheckedCell): ts.Signature | undefined {
  const called = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  const call = called.parent;
  const fits =
    ts.isCallExpression(call) && call.expression === called && call.arguments.length ? fitsOf(call, cell) : [];
  return fits.length > 1 ? fits[0].signature : undefined;
}

const tagText = ({ name, text }: ts.JSDocTagInfo): string =>
  name === "example"
    ? `Example:\n${ts.displayPartsToString(text).replace(/^/gm, "  ")}`
    : `@${name} ${ts.displayPartsToString(text)}`;

/** What Shift-Tab and `help` show: what a name means, its type, its options and an example. */
export function documentation(scope: Scope, code: string, cursor: number): string | undefined {
  scope.compiler.restore.libraryComments();
  const subject = subjectAt(code, cursor);
  const info = subject === undefined ? undefined : scope.compiler.converter.inspect(scope.declarations, code, subject);
  if (subject === undefined || !info) return undefined;
  const cell = checkedCell(scope, code);
  const { checker } = cell;
  const [name] = nodesAt(cell.file, cell.offset + subject);
  const [signatures, chosen] = [cell.typeOf(name).getCallSignatures(), chosenSignature(name, cell)];
  const options = optionLines(chosen ? [chosen] : signatures, cell);
  const type = chosen
    ? name.getText() + checker.signatureToString(chosen)
    : ts.displayPartsToString(info.displayParts).replace(/^\(alias\) |\n?import \S+$/g, "");
  const meaning = [chosen?.getDocumentationComment(checker), info.documentation].find((parts) => parts?.length);
  if (!meaning && scope.compiler.restore.standardComments()) return documentation(scope, code, cursor);
  const tags = info.tags?.length ? info.tags : (signatures[0]?.getJsDocTags() ?? []);
  // The meaning comes first, as the classic Notebook's tooltip opens with room for few lines.
  return [
    wrap(ts.displayPartsToString(meaning).replace(/(?<=\S)\n(?=[\p{L}(]|`[^`])/gu, " ")),
    wrap(type, "  "),
    options.length ? ["Options:", ...options].join("\n") : "",
    ...tags.map(tagText),
  ]
    .filter(Boolean)
    .join("\n\n");
}
