// `const df = df.filter(...)` reads the value that an earlier cell left, as in R. It runs as written, but the compiler
// refuses it. So the type check is given an alias for the earlier value, of the same length, which keeps every position.
import ts from "@tslab/typescript-for-tslab";
import type { CheckedCell } from "../advice/checked-cell";
import { applyEdits, parseCell } from "./syntax";

/** An alias's first letter is moved by this much, into the Yi syllables, which are valid in names. */
const SHIFT = 0xa000;

export const aliasOf = (name: string): string => String.fromCharCode(name.charCodeAt(0) + SHIFT) + name.slice(1);

export const withoutAliases = (text: string): string =>
  text.replace(/[\ua000-\ua07f]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) - SHIFT));

/** Of the names that start at these positions, those that an earlier cell made and this one declares again. */
export function earlierValues(positions: readonly number[], cell: CheckedCell): ts.Identifier[] {
  const library: Record<string, unknown> = require("../index");
  return cell.nodes.filter(ts.isIdentifier).filter((node) => {
    if (!positions.includes(node.getStart()) || node.text.charCodeAt(0) > 0x7f) return false;
    const declaration = cell.checker.getSymbolAtLocation(node)?.valueDeclaration;
    const isTopLevel = ts.findAncestor(declaration, ts.isVariableStatement)?.parent === cell.file;
    // `const accuracy = accuracy(x)` would fail when run again, so it is refused at once.
    return isTopLevel && Object.hasOwn(cell.variables, node.text) && cell.variables[node.text] !== library[node.text];
  });
}

export function withoutAliasDeclarations(declarations: string): string {
  const edits = parseCell(declarations)
    .statements.filter(ts.isVariableStatement)
    .filter(({ declarationList }) => /^[\ua000-\ua07f]/.test(declarationList.declarations[0].name.getText()))
    .map(({ pos, end }) => ({ start: pos, end, text: "" }));
  return applyEdits(declarations, edits);
}
