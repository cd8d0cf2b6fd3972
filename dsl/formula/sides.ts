import { quote } from "../common/wording";
import { advisingBackQuotes, checkVariable } from "../expression/check";
import { deparse } from "../expression/deparse";
import { parseFormula } from "../expression/parse";
import { childrenOf, errorAt, type Node, type Span } from "../expression/syntax";

const TERM_OPERATORS = ["+", "-", "*", ":", "^"];

/** A formula whose grammar has been checked. */
export interface Sides {
  responses: Node[];
  right: Node;
}

/** Parses a formula, and refuses whatever is wrong with it whichever table it meets. */
export function parseSides(text: string): Sides {
  return advisingBackQuotes(text, checkedSides);
}

function checkedSides(text: string): Sides {
  const { left, right } = parseFormula(text);
  const responses = left ? responsesIn(text, left) : [];
  responses.forEach((response) => checkVariable(text, response));
  checkTerms(text, right);
  return { responses, right };
}

/** The advice for arithmetic that stands where a formula's operators apply. */
const wrapInI = (node: Node): string => {
  const expression = deparse(node);
  return `To compute it, write I(${expression.length > 60 ? "…" : expression}).`;
};

function responsesIn(text: string, node: Node): Node[] {
  if (node.kind === "group") return responsesIn(text, node.inner);
  if (node.kind === "call" && node.name === "cbind" && node.operands.length) return node.operands;
  if (node.kind === "dot")
    throw errorAt(text, node, "the . (all other columns) can be used only for predictors. Name each response.");
  if (node.kind === "chain" && node.operators.every(({ symbol }) => symbol === "+"))
    return node.operands.flatMap((operand) => responsesIn(text, operand));
  if (node.kind === "chain" || node.kind === "prefix")
    throw errorAt(text, node, `only + can join responses. ${wrapInI(node)}`);
  return [node];
}

function checkTerms(text: string, node: Node): void {
  const fail = (place: Span, message: string): never => {
    throw errorAt(text, place, message);
  };
  if (node.kind === "constant" && (node.value === 0 || node.value === 1)) return;
  if (node.kind === "name" || node.kind === "call" || node.kind === "constant") return checkVariable(text, node, true);
  if (node.kind === "prefix" && node.symbol === "!") fail(node, `"!" does not apply to terms. ${wrapInI(node)}`);
  if (node.kind !== "chain") return childrenOf(node).forEach((child) => checkTerms(text, child));

  const foreign = node.operators.find(({ symbol }) => !TERM_OPERATORS.includes(symbol));
  if (foreign) fail(foreign, `${quote(foreign.symbol)} does not join terms. ${wrapInI(node)}`);
  const [{ symbol }] = node.operators;
  const operands = symbol === "^" ? node.operands.slice(0, 1) : node.operands;
  const number = operands.find((operand) => operand.kind === "constant" && typeof operand.value === "number");
  if (number && symbol !== "+" && symbol !== "-")
    fail(number, `a number cannot interact with a term. ${wrapInI(node)}`);
  if (symbol === "^") {
    const exponent = node.operands[1];
    if (exponent.kind !== "constant" || !Number.isInteger(exponent.value) || Number(exponent.value) < 1)
      fail(exponent, `terms can be crossed only to a whole power, 1 or more. ${wrapInI(node)}`);
  }
  operands.forEach((operand) => checkTerms(text, operand));
}
