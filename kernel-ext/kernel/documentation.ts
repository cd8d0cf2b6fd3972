import ts from "@tslab/typescript-for-tslab";
import type { Cells } from "./cells";
import { cellSource } from "./compiler";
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

/** A line for each documented member of a function's `options` parameter. */
function optionLines(checker: ts.TypeChecker, name: ts.Node): string[] {
  const options = checker
    .getTypeAtLocation(name)
    .getCallSignatures()
    .flatMap(({ parameters }) => parameters)
    .filter((parameter) => /^(options|__\d+)$/.test(parameter.name))
    .flatMap((parameter) => checker.getTypeOfSymbolAtLocation(parameter, name).getApparentProperties());
  const meanings = new Map(options.map((option) => [option.name, oneLine(option.getDocumentationComment(checker))]));
  const width = Math.max(...[...meanings.keys()].map((option) => option.length));
  return [...meanings].map(([option, meaning]) =>
    `  ${option.padEnd(width)}  ${wrap(meaning, " ".repeat(width + 4))}`.trimEnd(),
  );
}

/** What Shift-Tab shows: what a name means, its type, and its options. */
export function documentation({ compiler, declarations }: Cells, code: string, cursor: number): string | undefined {
  const subject = subjectAt(code, cursor);
  const info = subject === undefined ? undefined : compiler.converter.inspect(declarations, code, subject);
  if (subject === undefined || !info) return undefined;
  const program = compiler.program();
  const { file, offset } = cellSource(program, code);
  const options = optionLines(program.getTypeChecker(), nodesAt(file, offset + subject)[0]);
  const signature = ts.displayPartsToString(info.displayParts).replace(/^\(alias\) |\nimport \S+$/g, "");
  // The meaning comes first, as the classic Notebook's tooltip opens with room for few lines.
  return [
    wrap(ts.displayPartsToString(info.documentation).replace(/(?<=\S)\n(?=[\p{L}(]|`[^`])/gu, " ")),
    wrap(signature, "  "),
    ...(info.tags ?? []).map(({ name, text }) => `@${name} ${ts.displayPartsToString(text)}`),
    options.length ? ["Options:", ...options].join("\n") : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}
