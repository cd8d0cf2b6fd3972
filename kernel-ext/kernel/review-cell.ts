// Joins the type check of a cell to the rules in advice/.
import type { ConvertResult, Diagnostic } from "tslab/dist/converter";
import { CheckedCell, type Advice } from "../advice/checked-cell";
import type { Fault } from "../advice/explain";
import { findTraps } from "../advice/traps";
import { checkCell } from "./check-cell";
import { cellSource, type Compiler } from "./compiler";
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
  fix ? `${text} Write:\n${fix.replace(/^/gm, "    ")}` : text;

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

/** Checks a cell. Its `diagnostics` stop it, and say what to type where a rule knows. */
export function reviewCell(scope: Scope, code: string): Review {
  const { compiler, declarations } = scope;
  let checked = checkCell(compiler, declarations, code);
  const cell = checkedCell(scope, code, checked.program);
  if (checked.diagnostics.some(({ fileName }) => fileName)) return { ...checked, cell, warnings: [] };
  if (checked.diagnostics.length) {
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
