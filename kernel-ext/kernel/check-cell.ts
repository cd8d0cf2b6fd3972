import ts from "@tslab/typescript-for-tslab";
import type { ConvertResult, Diagnostic } from "tslab/dist/converter";
import type { Compiler } from "./compiler";
import { declaredNames } from "./declared-names";
import { applyEdits, parseCell } from "./syntax";

/** The code is right, but a type that it inferred cannot be written down for later cells. */
const isUnwritableType = ({ code }: Diagnostic): boolean =>
  (code >= 4000 && code <= 4103) || [2527, 2742, 4118, 5088, 7056].includes(code);

function declaredAsAny(statement: ts.Statement): string {
  const type = ts.isClassDeclaration(statement) ? `type ${statement.name?.text} = any;` : "";
  return (
    type +
    declaredNames(statement)
      .map((name) => `declare let ${name}: any;`)
      .join("")
  );
}

/** A cell's errors or else its declarations for later cells, and the program that holds the code as it was given. */
export type Checked = ConvertResult & { program: ts.Program };

/** Type-checks a cell. In the declarations, a type that cannot be written is `any`. */
export function checkCell({ converter, program }: Compiler, declarations: string, code: string): Checked {
  const checked = { ...converter.convert(declarations, code), program: program() };
  if (!checked.diagnostics.length) return checked;
  const faults = checked.diagnostics.filter((diagnostic) => !isUnwritableType(diagnostic));
  if (faults.length) return { diagnostics: faults, program: checked.program };
  const edits = parseCell(code)
    .statements.filter(({ pos, end }) =>
      checked.diagnostics.some(({ start }) => pos <= start.offset && start.offset < end),
    )
    .map((statement) => ({ start: statement.getStart(), end: statement.end, text: declaredAsAny(statement) }));
  const loosened = converter.convert(declarations, applyEdits(code, edits));
  return loosened.diagnostics.length ? checked : { ...loosened, program: checked.program };
}
