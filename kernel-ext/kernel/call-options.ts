import ts from "@tslab/typescript-for-tslab";
import { fitsOf, optionsOf, parameterType } from "../advice/arguments";
import type { CheckedCell } from "../advice/checked-cell";

/** The options that an argument in braces may still be given. `typed` is the node under the cursor. */
export function optionsAt(typed: ts.Node, cell: CheckedCell): string[] {
  const isKey =
    ts.isIdentifier(typed) &&
    (typed.parent as ts.NamedDeclaration).name === typed &&
    ts.isObjectLiteralElement(typed.parent);
  const literal = isKey ? typed.parent.parent : typed;
  if (!ts.isObjectLiteralExpression(literal) || !ts.isCallOrNewExpression(literal.parent)) return [];
  const position = literal.parent.arguments!.indexOf(literal);
  const given = literal.properties.filter(({ name }) => name !== typed).map(({ name }) => name?.getText());
  const [options = []] = fitsOf(literal.parent, cell)
    .filter(({ fitting }) => fitting >= position)
    .flatMap(({ signature }) => parameterType(signature, position, cell) ?? [])
    .map((type) => optionsOf(type, cell).map(({ name }) => name))
    .filter(({ length }) => length);
  return [...new Set(options)].filter((name) => !given.includes(name));
}
