// Up to format version 2, `&` and `|` were missing if either side was. From version 3 they follow R.
import { deparse } from "../../expression/deparse";
import { parseExpression, parseFormula } from "../../expression/parse";
import { nodesIn, type Node, type NodeOf } from "../../expression/syntax";
import type { Design } from "../../formula/design";

const logicIn = (root: Node): NodeOf<"chain">[] =>
  nodesIn(root).filter(
    (node): node is NodeOf<"chain"> => node.kind === "chain" && ["&", "|"].includes(node.operators[0].symbol),
  );

const EARLY_FUNCTIONS = ["I", "factor", "log", "log1p", "log10", "exp", "sqrt", "abs", "sin", "cos"];

function isLaterSyntax(node: Node): boolean {
  if (node.kind === "call")
    return node.name !== "cbind" && (!EARLY_FUNCTIONS.includes(node.name) || node.operands.length > 1);
  if (node.kind === "chain") return node.operators.some(({ symbol }) => symbol === "%in%");
  return (
    node.kind === "named" ||
    (node.kind === "constant" && typeof node.value === "number" && !Number.isFinite(node.value))
  );
}

/** Whether a model needs format version 3. Loading parses the whole formula, but computes only the design's variables. */
export function needsVersion3(formula: string, { variables }: Design): boolean {
  const { left, right } = parseFormula(formula);
  return (
    nodesIn(right, left && nodesIn(left)).some(isLaterSyntax) ||
    variables.some(({ expression }) => logicIn(parseExpression(expression)).length > 0)
  );
}

/**
 * A design of version 1 or 2 that predicts as it did. Arithmetic passes missing values on, so by De Morgan's laws
 * `a & b` becomes `!((!a) + (!b))`, and `a | b` becomes `!((!a) * (!b))`.
 */
export function withStrictLogic(design: Design): Design {
  const group = (inner: Node): Node => ({ kind: "group", inner, start: 0, end: 0 });
  const not = (node: Node): Node => ({ kind: "prefix", symbol: "!", operand: group(node), start: 0, end: 0 });
  const variables = design.variables.map((variable) => {
    const root = parseExpression(variable.expression);
    const chains = logicIn(root);
    for (const chain of chains) {
      const operands = chain.operands.map((operand) => group(not(operand)));
      const operators = chain.operators.map((each) => ({ ...each, symbol: each.symbol === "&" ? "+" : "*" }));
      Object.assign(chain, not({ ...chain, operands, operators }));
    }
    return chains.length ? { ...variable, expression: deparse(root) } : variable;
  });
  return { ...design, variables };
}
