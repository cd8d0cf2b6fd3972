import ts from "@tslab/typescript-for-tslab";
import type { ConvertResult, Diagnostic } from "tslab/dist/converter";
import * as library from "../index";
import type { Compiler } from "./compiler";
import { declaredNames } from "./declared-names";
import { applyEdits, parseCell } from "./syntax";

/** The code is right, but a type that it inferred cannot be written down for later cells. */
const isUnwritableType = ({ code }: Diagnostic): boolean =>
  (code >= 4000 && code <= 4103) || [2527, 2742, 4118, 5088, 7056].includes(code);

const [NOT_CALLABLE, USED_BEFORE_DECLARATION] = [2349, 2448];

/** `const accuracy = accuracy(preds)` is usual in R, and so is calling a function whose name a variable has taken. */
function withShadowingHint(fault: Diagnostic, code: string): Diagnostic[] {
  const name = code.slice(fault.start.offset, fault.end.offset);
  const isShadowing = [NOT_CALLABLE, USED_BEFORE_DECLARATION].includes(fault.code) && Object.hasOwn(library, name);
  const messageText = `Your variable hides standin's ${name}. Write standin.${name} for the function.`;
  return isShadowing ? [fault, { ...fault, messageText }] : [fault];
}

function declaredAsAny(statement: ts.Statement): string {
  const type = ts.isClassDeclaration(statement) ? `type ${statement.name?.text} = any;` : "";
  return (
    type +
    declaredNames(statement)
      .map((name) => `declare let ${name}: any;`)
      .join("")
  );
}

/** Type-checks a cell, and gives the declarations for later cells. There, a type that cannot be written is `any`. */
export function checkCell({ converter }: Compiler, declarations: string, code: string): ConvertResult {
  const checked = converter.convert(declarations, code);
  if (!checked.diagnostics.length) return checked;
  const faults = checked.diagnostics.filter((diagnostic) => !isUnwritableType(diagnostic));
  if (faults.length) return { diagnostics: faults.flatMap((fault) => withShadowingHint(fault, code)) };
  const edits = parseCell(code)
    .statements.filter(({ pos, end }) =>
      checked.diagnostics.some(({ start }) => pos <= start.offset && start.offset < end),
    )
    .map((statement) => ({ start: statement.getStart(), end: statement.end, text: declaredAsAny(statement) }));
  const loosened = converter.convert(declarations, applyEdits(code, edits));
  return loosened.diagnostics.length ? checked : loosened;
}
