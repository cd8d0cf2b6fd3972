// A frame's columns have the type `any`, so they are recognised by where they come from.
import ts from "@tslab/typescript-for-tslab";
import { spellName } from "../../dsl/expression/deparse";
import { isFrame, isSeries } from "../../dsl/table/describe-frame";
import { isNamed, methodCall, withoutBrackets, type CheckedCell } from "./checked-cell";

const SERIES_METHODS = /^(add|sub|mul|div|pow|mod|abs|round|fillNa|dropNa|unique|eq|ne|gt|ge|lt|le|and|or|isNa)$/;
const OPERATOR_METHODS: Readonly<Record<string, string>> = {
  ...{ "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "**": "pow", "^": "pow" },
  ...{ ">": "gt", ">=": "ge", "<": "lt", "<=": "le", "==": "eq", "===": "eq", "!=": "ne", "!==": "ne" },
  ...{ "&&": "and", "&": "and", "||": "or", "|": "or" },
};

const isAny = (node: ts.Node, cell: CheckedCell): boolean => Boolean(cell.typeOf(node).flags & ts.TypeFlags.Any);

/** The value that an earlier cell left under this name. */
export const liveValue = (node: ts.Node, cell: CheckedCell): unknown =>
  ts.isIdentifier(node) ? cell.valueOf(node.text) : undefined;

/** What a `const` of this cell was declared as. */
export function initializerOf(node: ts.Node, cell: CheckedCell): ts.Expression | undefined {
  const declaration = ts.isIdentifier(node) ? cell.checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  const isConst = declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  return isConst && declaration.getSourceFile() === cell.file && declaration.end <= node.pos
    ? declaration.initializer
    : undefined;
}

export const isFrameNode = (node: ts.Node, cell: CheckedCell): boolean =>
  isFrame(liveValue(node, cell)) || isNamed(cell.typeOf(node), "DataFrame");

/** The parts of `df.name` or `df["name"]`. */
export function columnAccess(node: ts.Node, cell: CheckedCell): { frame: ts.Expression; name: string } | undefined {
  const key = ts.isPropertyAccessExpression(node)
    ? node.name
    : ts.isElementAccessExpression(node) && node.argumentExpression;
  if (!key || !(ts.isStringLiteralLike(key) || (ts.isIdentifier(key) && ts.isPropertyAccessExpression(node))))
    return undefined;
  const [frame, name] = [(node as ts.AccessExpression).expression, key.text];
  if (!isFrameNode(frame, cell)) return undefined;
  const live = liveValue(frame, cell);
  const isAssigned = (other: ts.Node): boolean =>
    ts.isBinaryExpression(other) &&
    other.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    other.left.getText() === node.getText() &&
    ts.isLiteralExpression(other.right);
  const exists = isFrame(live)
    ? live.columns.includes(name)
    : !/^(nrow|ncol|length)$/.test(name) && !cell.nodes.some(isAssigned);
  return exists && (isAny(node, cell) || isNamed(cell.typeOf(node), "Series")) ? { frame, name } : undefined;
}

/** Whether an expression's value is a Series. */
export function isColumn(wrapped: ts.Node, cell: CheckedCell): boolean {
  const node = withoutBrackets(wrapped);
  if (
    !ts.isIdentifier(node) &&
    !ts.isCallExpression(node) &&
    !ts.isPropertyAccessExpression(node) &&
    !ts.isElementAccessExpression(node)
  )
    return false;
  if (!isAny(node, cell)) return isNamed(cell.typeOf(node), "Series");
  const [call, initializer] = [methodCall(node), initializerOf(node, cell)];
  if (call) return SERIES_METHODS.test(call.method) && isColumn(call.receiver, cell);
  if (initializer) return isColumn(initializer, cell);
  if (ts.isElementAccessExpression(node) && ts.isIdentifier(node.argumentExpression))
    return (
      isFrameNode(node.expression, cell) &&
      Boolean(cell.typeOf(node.argumentExpression).flags & ts.TypeFlags.StringLike)
    );
  return isSeries(liveValue(node, cell)) || Boolean(columnAccess(node, cell));
}

/** Whether an expression is a column of true and false, such as `df.a.eq(1)`. */
export function isCondition(wrapped: ts.Node, cell: CheckedCell): boolean {
  const node = withoutBrackets(wrapped);
  const [initializer, live] = [initializerOf(node, cell), liveValue(node, cell)];
  if (initializer) return isCondition(initializer, cell);
  if (isSeries(live)) return live.dtype === "boolean";
  return /^(eq|ne|gt|ge|lt|le|and|or|isNa)$/.test(methodCall(node)?.method ?? "") && isColumn(node, cell);
}

/** Whether an operator or a function of `Math` is given a whole column, which it cannot work on. */
export function misusesColumn(wrapped: ts.Node, cell: CheckedCell): boolean {
  const node = withoutBrackets(wrapped);
  const holds = (part: ts.Node): boolean => isColumn(part, cell) || misusesColumn(part, cell);
  if (ts.isCallExpression(node)) return methodCall(node)?.receiver.getText() === "Math" && node.arguments.some(holds);
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.ExclamationToken ? isCondition(node.operand, cell) : holds(node.operand);
  if (!ts.isBinaryExpression(node)) return false;
  const [operator, sides] = [node.operatorToken.getText(), [node.left, node.right]];
  if (!Object.hasOwn(OPERATOR_METHODS, operator) || !sides.some(holds)) return false;
  const has = (flags: ts.TypeFlags): boolean => sides.some((side) => cell.typeOf(side).flags & flags);
  // `df.a && df.a.mean()`, `df.a === undefined` and `"Heights: " + df.a` are all sound.
  if (operator === "&&" || operator === "||")
    return misusesColumn(node.left, cell) || (isCondition(node.left, cell) && holds(node.right));
  if (/^[=!]=/.test(operator))
    return (
      has(ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike | ts.TypeFlags.BooleanLike) ||
      sides.every((side) => columnAccess(side, cell))
    );
  return operator !== "+" || !has(ts.TypeFlags.StringLike) || sides.some((side) => misusesColumn(side, cell));
}

/** The same computation with a Series' methods, if it has them all. */
export function withMethods(wrapped: ts.Node, cell: CheckedCell): string | undefined {
  const node = withoutBrackets(wrapped);
  if (!misusesColumn(node, cell)) return node.getText();
  if (ts.isCallExpression(node) && /^(min|max|abs)$/.test(methodCall(node)!.method) && node.arguments.length === 1)
    return isColumn(node.arguments[0], cell)
      ? `${node.arguments[0].getText()}.${methodCall(node)!.method}()`
      : undefined;
  // JavaScript's `^` binds less tightly than a power does, so the tree is not what was meant.
  if (!ts.isBinaryExpression(node) || (node.getText().includes("^") && !isColumn(node.left, cell))) return undefined;
  const [left, right] = [withMethods(node.left, cell), withMethods(node.right, cell)];
  const method = OPERATOR_METHODS[node.operatorToken.getText()];
  if (!left || !right || (node.operatorToken.getText() === "^" && ts.isBinaryExpression(node.right))) return undefined;
  if (isColumn(node.left, cell) || misusesColumn(node.left, cell)) return `${left}.${method}(${right})`;
  return /^(add|mul|eq|ne)$/.test(method) ? `${right}.${method}(${left})` : undefined;
}

/** A computation as an expression of the verbs, in quotes. `nameOf` gives the name of a part that is a column or band. */
export function spelled(root: ts.Node, nameOf: (node: ts.Node) => string | undefined): string {
  function spell(node: ts.Node): string {
    const [name, call] = [nameOf(node), methodCall(node)];
    if (name !== undefined) return name;
    if (ts.isParenthesizedExpression(node)) return `(${spell(node.expression)})`;
    if (ts.isPrefixUnaryExpression(node)) return node.getText()[0] + spell(node.operand);
    if (ts.isStringLiteralLike(node)) return `'${node.text}'`;
    if (ts.isBinaryExpression(node))
      return `${spell(node.left)} ${node.operatorToken
        .getText()
        .replace("**", "^")
        .replace(/([&|])\1|(?<=[=!]=)=/, "$1")} ${spell(node.right)}`;
    if (call?.receiver.getText() === "Math") {
      const args = (node as ts.CallExpression).arguments.map(spell);
      return call.method === "pow"
        ? `(${args.join(")^(")})`
        : `${call.method.replace(/^m(in|ax)$/, "p$&")}(${args.join(", ")})`;
    }
    return ts.isNumericLiteral(node) ? node.getText() : node.getText() === "Math.PI" ? "pi" : `\${${node.getText()}}`;
  }
  const text = spell(withoutBrackets(root));
  return text.includes("${") ? `\`${text.replaceAll("`", "\\`")}\`` : JSON.stringify(text);
}

/** The same computation as an expression of the verbs, if its columns are all of one frame. */
export function asExpression(root: ts.Node, cell: CheckedCell): { frame: string; text: string } | undefined {
  const frames = new Set<string>();
  const text = spelled(root, (node) => {
    const access = columnAccess(node, cell);
    if (access) frames.add(access.frame.getText());
    // Two marks, so that there is never exactly one frame.
    else if (!ts.isParenthesizedExpression(node) && isColumn(node, cell)) frames.add("").add(" ");
    return access && spellName(access.name);
  });
  return frames.size === 1 ? { frame: [...frames][0], text } : undefined;
}
