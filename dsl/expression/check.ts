import { FormulaError } from "../common/errors";
import { quote, suggestion } from "../common/wording";
import { withBackQuotes } from "./back-quotes";
import { deparse, spellName } from "./deparse";
import { FUNCTIONS } from "./functions";
import { parseExpression } from "./parse";
import { errorAt, nodesIn, type Node } from "./syntax";

const FUNCTION_NAMES = Object.keys(FUNCTIONS);

/** The longest text that an error spells out again. */
const MOST_TO_REPEAT = 2000;

/** Parses an expression that gives one column, such as `BA * TPA`, or a plain number. */
export function parseVariable(text: string): Node {
  return advisingBackQuotes(text, (each) => {
    const node = parseExpression(each);
    if (node.kind !== "constant" || typeof node.value !== "number") checkVariable(each, node);
    return node;
  });
}

/** Where text fails to parse only for want of back-quotes, the error shows it with them. */
export function advisingBackQuotes<T>(text: string, parse: (text: string) => T): T {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof FormulaError) || text.length > MOST_TO_REPEAT) throw error;
    const mended = withBackQuotes(text, [...FUNCTION_NAMES, "cbind"]);
    try {
      parse(mended);
    } catch {
      throw error;
    }
    throw new FormulaError(`${error.message}\nA column's name with spaces or signs needs back-quotes:\n  ${mended}`);
  }
}

/** Checks an expression that gives one column. */
export function checkVariable(text: string, variable: Node): void {
  if (variable.kind === "constant") {
    const name = spellName(String(variable.value));
    const numbers = typeof variable.value === "number" ? "Only 0 and 1 stand alone, for the intercept. " : "";
    throw errorAt(
      text,
      variable,
      `${deparse(variable)} is not a column. ${numbers}For a column of that name, write ${name}.`,
    );
  }
  const nodes = nodesIn(variable);
  const compared = new Set<Node>();
  for (const node of nodes) {
    if (node.kind === "dot") throw errorAt(text, node, "a dot cannot stand inside a function. Name the column.");
    if (node.kind === "call") checkCall(text, node);
    if (node.kind === "constant" && typeof node.value === "string" && !compared.has(node))
      throw errorAt(text, node, "quoted text can only be compared, with == or !=. Names take back-quotes.");
    if (node.kind !== "chain") continue;
    const [first] = node.operators;
    if (first.symbol === ":") throw errorAt(text, first, `":" has no meaning inside a function. To multiply, write *.`);
    if (first.symbol === "==" || first.symbol === "!=") node.operands.forEach((operand) => compared.add(operand));
  }
  if (!nodes.some((node) => node.kind === "name")) throw errorAt(text, variable, "this term uses no column.");
}

function checkCall(text: string, { name, operands, start }: Node & { kind: "call" }): void {
  const place = { start, end: start + name.length };
  if (name === "cbind") throw errorAt(text, place, "cbind() can only list the responses, on the left of the ~.");
  if (!FUNCTION_NAMES.includes(name))
    throw errorAt(
      text,
      place,
      `no function ${quote(name)} in formulas. ${suggestion(name.replace(/^as\./, ""), FUNCTION_NAMES)}`,
    );
  const most = FUNCTIONS[name].mostArguments;
  if (operands.length > most)
    throw errorAt(
      text,
      operands[most],
      `${name}() takes ${most === 1 ? "one argument" : `at most ${most} arguments`}.`,
    );
}
