// Joins the type check of a cell to the rules in advice/.
import type { ConvertResult, Diagnostic } from "tslab/dist/converter";
import { CheckedCell, type Advice } from "../advice/checked-cell";
import type { Fault } from "../advice/explain";
import { findTraps } from "../advice/traps";
import { checkCell } from "./check-cell";
import { cellSource, type Compiler } from "./compiler";
import { aliasOf, earlierValues, withoutAliasDeclarations, withoutAliases } from "./earlier-values";
import { applyEdits, type Edit } from "./syntax";

/** What a cell can see of the notebook. */
export interface Scope {
  compiler: Compiler;
  declarations: string;
  variables: Record<string, unknown>;
}

export interface Review extends ConvertResult {
  cell: CheckedCell;
  warnings: string[];
}

/** The cell that the compiler was last given, or that `program` holds. */
export function checkedCell({ compiler, variables }: Scope, code: string, program = compiler.program()): CheckedCell {
  const { file, offset } = cellSource(program);
  return new CheckedCell(program, file, offset, code, variables);
}

export const adviceText = ({ text, fix }: Advice): string =>
  withoutAliases(fix ? `${text} Write:\n${fix.replace(/^/gm, "    ")}` : text);

const USED_BEFORE_DECLARATION = 2448;

/** Where a position was before some insertions. */
function beforeEdits(position: number, insertions: readonly Edit[]): number {
  for (const { start, text } of [...insertions].sort((a, b) => a.start - b.start))
    if (start < position) position = Math.max(start, position - text.length);
  return position;
}

/** The converter gives the reasons for an error as further errors at the same place. */
function faultsOf(
  diagnostics: readonly Diagnostic[],
  { offset }: CheckedCell,
  insertions: readonly Edit[] = [],
): Fault[] {
  const faults = new Map<string, Fault>();
  for (const { start, end, code, messageText: text } of diagnostics) {
    const [from, to] = [start, end].map((place) => offset + beforeEdits(place.offset, insertions));
    const first = faults.get(`${from} ${to}`);
    if (first) first.reasons.push(text);
    else faults.set(`${from} ${to}`, { start: from, end: to, code, text, reasons: [] });
  }
  return [...faults.values()];
}

function diagnosticsOf(advice: Advice | Fault, { file, offset }: CheckedCell): Diagnostic[] {
  const [start, end] = [advice.start, advice.end].map((position) => {
    const { line, character } = file.getLineAndCharacterOfPosition(Math.min(position, file.end));
    return { offset: position - offset, line: line - 1, character };
  });
  const lines = [adviceText(advice), ...("reasons" in advice ? advice.reasons : [])];
  return lines.map((messageText) => ({ start, end, messageText, category: 1, code: 0 }));
}

/** The review of a cell that uses earlier values of the names that it declares, if it does. */
function reviewWithEarlierValues(scope: Scope, cell: CheckedCell, faults: readonly Fault[]): Review | undefined {
  const early = faults.filter(({ code }) => code === USED_BEFORE_DECLARATION).map(({ start }) => start);
  const uses = early.length ? earlierValues(early, cell) : [];
  if (!uses.length) return undefined;
  const names = [...new Set(uses.map(({ text }) => text))];
  const aliases = names.map((name) => `const ${aliasOf(name)} = ${name};`).join("");
  const declarations = checkCell(scope.compiler, scope.declarations, aliases).declOutput ?? scope.declarations;
  const variables = { ...scope.variables };
  for (const name of names) variables[aliasOf(name)] = variables[name];
  const edits = uses.map(({ text, end }) => {
    return { start: end - text.length - cell.offset, end: end - cell.offset, text: aliasOf(text) };
  });
  const review = reviewCell({ compiler: scope.compiler, declarations, variables }, applyEdits(cell.code, edits));
  return { ...review, declOutput: review.declOutput && withoutAliasDeclarations(review.declOutput) };
}

/** Checks a cell. Its `diagnostics` stop it, and say what to type where a rule knows. */
export function reviewCell(scope: Scope, code: string): Review {
  const { compiler, declarations } = scope;
  let checked = checkCell(compiler, declarations, code);
  const cell = checkedCell(scope, code, checked.program);
  if (checked.diagnostics.some(({ fileName }) => fileName)) return { ...checked, cell, warnings: [] };
  if (checked.diagnostics.length) {
    const review = reviewWithEarlierValues(scope, cell, faultsOf(checked.diagnostics, cell));
    if (review) return review;
    const { explainFaults, wordCasts } = require("../advice/explain") as typeof import("../advice/explain");
    const casts = wordCasts(faultsOf(checked.diagnostics, cell), cell);
    if (casts.length) checked = checkCell(compiler, declarations, applyEdits(code, casts));
    const faults = faultsOf(checked.diagnostics, cell, casts);
    const advice = faults.length ? explainFaults(faults, cell) : [];
    if (faults.length) return { diagnostics: advice.flatMap((each) => diagnosticsOf(each, cell)), cell, warnings: [] };
  }
  const traps = findTraps(cell);
  return {
    ...checked,
    cell,
    diagnostics: traps.filter(({ isError }) => isError).flatMap((trap) => diagnosticsOf(trap, cell)),
    warnings: traps.map(
      (trap) => `Line ${cell.file.getLineAndCharacterOfPosition(trap.start).line}: ${adviceText(trap)}`,
    ),
  };
}
