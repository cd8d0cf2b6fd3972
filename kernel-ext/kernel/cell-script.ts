// Turns a checked cell into the script that runs. tslab's own output has lost the cell's line numbers, and misses
// earlier variables in shorthand such as `{ k }`. Here all variables live on `exports`, which the cells share.
import { SourceMap } from "node:module";
import ts from "@tslab/typescript-for-tslab";
import { Slot } from "./bridge";
import { declaredNames, hasModifier, hoistedNames } from "./declared-names";
import { applyEdits, parseCell, type Edit } from "./syntax";

/** The global through which a script reaches the kernel. */
export const HOOKS = "__cell";

export interface CellHooks {
  slots: Int32Array;
  variables: Record<string, unknown>;
  /** The cell's last value. */
  value: unknown;
  start(): void;
  /** Called before each top-level statement, with where it starts. */
  reach(position: number): void;
  /** Keeps a cell's own name for a function or class in step with the variable, which a later cell may declare anew. */
  follow(name: string, update: (value: unknown) => void): void;
  /** Makes a variable show what a module exports now, until a cell declares it anew. */
  link(name: string, get: () => unknown): void;
  check(): void;
  wait(value: unknown): Promise<unknown>;
}

export interface CellScript {
  script: string;
  /** The cell's line for a place in the script. All count from 0. */
  lineOf(line: number, column: number): number | undefined;
}

/** Lets an interrupt stop each loop and each `await`. */
function addInterruptChecks(node: ts.Node, edits: Edit[]): void {
  const { parent } = node;
  let [before, after] = ["", ""];
  if (ts.isAwaitExpression(parent)) [before, after] = [` ${HOOKS}.wait(`, ")"];
  else if (ts.isIterationStatement(parent, false) && parent.statement === node)
    [before, after] = [`{ if (${HOOKS}Slots[${Slot.Interrupted}]) ${HOOKS}.check(); `, "}"];
  if (before) edits.push({ start: node.getStart(), text: before });
  node.forEachChild((child) => addInterruptChecks(child, edits));
  if (after) edits.push({ start: node.end, text: after });
}

/** TypeScript would merge an enum or a namespace into an earlier cell's variable of that name. */
function freshStart(statement: ts.Statement, statements: readonly ts.Statement[]): string {
  const [name] = ts.isEnumDeclaration(statement) || ts.isModuleDeclaration(statement) ? declaredNames(statement) : [];
  const isFirst = name && statements.find((each) => declaredNames(each).includes(name)) === statement;
  return isFirst ? `${HOOKS}.variables.${name} = undefined;` : "";
}

/** No edit adds a line. */
function statementEdits(statement: ts.Statement, statements: readonly ts.Statement[], isLast: boolean): Edit[] {
  const start = statement.getStart();
  const edits: Edit[] = [{ start, text: `;${HOOKS}.reach(${start});${freshStart(statement, statements)}` }];
  const shown = isLast && ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (shown) edits.push({ start, text: `${HOOKS}.value = await ${HOOKS}.wait((` });
  if (declaredNames(statement).length && !hasModifier(statement, ts.SyntaxKind.ExportKeyword))
    edits.push({ start, text: "export " });
  addInterruptChecks(statement, edits);
  if (shown) edits.push({ start: shown.end, text: "))" });
  if (ts.isVariableStatement(statement) && declaredNames(statement).length)
    for (const { initializer, end } of statement.declarationList.declarations)
      if (!initializer) edits.push({ start: end, text: " = undefined" });
  const isLocal = ts.isClassDeclaration(statement) || (ts.isFunctionDeclaration(statement) && statement.body);
  if (isLocal && !hasModifier(statement, ts.SyntaxKind.DefaultKeyword))
    for (const name of declaredNames(statement))
      edits.push({ start: statement.end, text: `;${HOOKS}.follow("${name}", (__new) => { ${name} = __new; });` });
  return edits;
}

/** `variables` are the names that earlier cells left. Stack traces will call the script `name`. */
export function cellScript(code: string, variables: readonly string[], name: string): CellScript {
  const { statements } = parseCell(code);
  const declared = new Set(statements.flatMap(declaredNames));
  const hoisted = new Set(statements.flatMap(hoistedNames).filter((each) => !declared.has(each)));
  const earlier = variables.filter((each) => code.includes(each) && !declared.has(each) && !hoisted.has(each));
  const last = statements.findLast((statement) => !ts.isEmptyStatement(statement));
  const edits = statements.flatMap((statement) => statementEdits(statement, statements, statement === last));
  const source = [
    applyEdits(code, edits),
    `;export { ${[...hoisted].join()} };`,
    ...earlier.map((each) => `export declare let ${each};`),
  ].join("\n");

  const { outputText, sourceMapText } = ts.transpileModule(source, {
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      newLine: ts.NewLineKind.LineFeed,
      esModuleInterop: true,
      experimentalDecorators: true,
      sourceMap: true,
    },
  });
  // The executor's own `exports` is a proxy, which makes a loop over a variable many times slower.
  const opening = `exports = ${HOOKS}.variables; const ${HOOKS}Slots = ${HOOKS}.slots; ${HOOKS}.start();`;
  const script = outputText
    // TypeScript first blanks every export, but a variable must keep its value if the cell that redeclares it fails.
    .replace(/^Object\.defineProperty\(exports, "__esModule".*(\n(exports\.\S+ = )+void 0;$)*/m, (lines) =>
      lines.replace(/.+/g, (_, offset) => (offset ? "" : opening)),
    )
    // An imported name may be redeclared too.
    .replace(/^Object\.defineProperty\(exports, ("\S+"), .* return (.+); \} \}\);$/gm, `${HOOKS}.link($1, () => $2);`)
    .replace(/\/\/# sourceMappingURL=\S+$/, `//# sourceURL=${name}`);
  const map = new SourceMap(JSON.parse(sourceMapText!));
  const lineCount = script.split("\n").length;
  const lineOf: CellScript["lineOf"] = (line, column) =>
    line < lineCount ? (map.findEntry(line, column) as { originalLine?: number }).originalLine : undefined;
  return { script, lineOf };
}
