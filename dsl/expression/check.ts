import { FormulaError } from "../common/errors";
import { nearestName, quote } from "../common/wording";
import { withBackQuotes } from "./back-quotes";
import { deparse, spellName } from "./deparse";
import { FUNCTIONS, matchArguments } from "./functions";
import { COMPARISONS } from "./parse";
import { childrenOf, errorAt, nodesIn, type Node, type NodeOf } from "./syntax";

const FUNCTION_NAMES = Object.keys(FUNCTIONS);

/** The longest text that an error spells out again. */
const MOST_TO_REPEAT = 2000;

/** Other languages' names for our functions. */
const OUR_NAMES = new Map(
  Object.entries({
    count: "n",
    nrow: "n",
    size: "n",
    avg: "mean",
    average: "mean",
    std: "sd",
    ln: "log",
    ceil: "ceiling",
    unique: "n_distinct",
    nunique: "n_distinct",
    isnull: "is.na",
    str_detect: "grepl",
    where: "ifelse",
  }),
);

/** What to write for functions of R that the language lacks. */
const OTHER_WAYS = new Map(
  Object.entries({
    scale: "(x - mean(x)) / sd(x)",
    ntile: "ceiling(4 * rank(x) / n()), for four groups",
    percent_rank: "(min_rank(x) - 1) / (n() - 1)",
    recode: "case_when(x == 108 ~ 'pine', TRUE ~ 'other')",
    case_match: "case_when(x == 108 ~ 'pine', TRUE ~ 'other')",
    pow: "x^2",
    diff: "x - lag(x)",
    se: "sd(x) / sqrt(n())",
    range: "min(x) and max(x)",
    rowSums: "a + b + c",
    rowMeans: "(a + b + c) / 3",
    "is.null": "is.na(x)",
    "na.omit": "na.rm = TRUE, as in mean(x, na.rm = TRUE)",
  }),
);

/** The arguments that are the same for all rows. */
const SETTINGS = [
  "breaks",
  "labels",
  "levels",
  "digits",
  "right",
  "include.lowest",
  "dig.lab",
  "sep",
  "pattern",
  "start",
  "stop",
];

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

/**
 * Checks an expression that gives one column, for a model or a raster. Its value in a row must not depend on the other
 * rows, except through aggregates where the caller `takesAggregates`.
 */
export function checkVariable(text: string, variable: Node, takesAggregates = false): void {
  if (variable.kind === "constant") {
    const name = spellName(String(variable.value));
    const numbers = typeof variable.value === "number" ? "Only 0 and 1 stand alone, for the intercept. " : "";
    throw errorAt(
      text,
      variable,
      `${deparse(variable)} is not a column. ${numbers}For a column of that name, write ${name}.`,
    );
  }
  if (variable.kind === "named") throw errorAt(text, variable.sign, `"=" has no meaning here. To compare, write ==.`);
  checkExpression(text, variable);
  for (const node of nodesIn(variable)) if (node.kind !== "name") checkRowByRow(text, node, takesAggregates);
  if (readsRows(variable)) return;
  const isSummary = nodesIn(variable).some((node) => node.kind === "call" && FUNCTIONS[node.name].kind);
  throw errorAt(
    text,
    variable,
    isSummary
      ? "this gives one value for the whole table, not one for each row. For a value by group, use summarise()."
      : "this term uses no column.",
  );
}

/** Whether an expression reads a column outside any aggregate. */
export function readsRows(node: Node): boolean {
  if (node.kind === "call" && FUNCTIONS[node.name].kind) return FUNCTIONS[node.name].kind === "window";
  return node.kind === "name" || childrenOf(node).some(readsRows);
}

function checkRowByRow(text: string, node: Node, takesAggregates: boolean): void {
  const refuse = (
    place: Node,
    advice = "Make the column first, with a table's mutate(), or write the values themselves.",
  ): never => {
    throw errorAt(text, place, `this depends on the other rows, so it would change with the data. ${advice}`);
  };
  const varies = (part?: Node): boolean =>
    !!part && nodesIn(part).some((each) => each.kind === "name" && each.name !== "pi") && readsRows(part);
  if (node.kind === "chain" && node.operators.at(-1)!.symbol === "%in%" && varies(node.operands.at(-1)))
    refuse(node.operands.at(-1)!);
  if (node.kind !== "call") return;
  const { kind } = FUNCTIONS[node.name];
  if (kind === "window" || (kind && !takesAggregates)) refuse(node);
  const { given } = matchArguments(text, node);
  if (node.name !== "between") for (const name of SETTINGS) if (varies(given[name])) refuse(given[name]);
  if (node.name === "factor" && given.labels && !given.levels) refuse(given.labels, "Give the levels too.");
  if (node.name === "cut" && !isList(given.breaks))
    refuse(given.breaks, "Give the breaks themselves, as in c(0, 10, Inf).");
}

function isList(node: Node): boolean {
  if (node.kind === "chain") return node.operators[0].symbol === ":";
  return (
    node.kind === "call" &&
    !!FUNCTIONS[node.name].list &&
    (node.name !== "c" || node.operands.length > 1 || node.operands.some(isList))
  );
}

/** Checks what must hold of any expression, wherever it is used. */
export function checkExpression(text: string, root: Node): void {
  for (const node of nodesIn(root)) {
    if (node.kind === "dot")
      throw errorAt(text, node, "the . (all other columns) cannot be used inside a function. Name the column.");
    if (node.kind === "call") checkCall(text, node);
    if (node.kind !== "chain" && node.kind !== "prefix") continue;
    const symbol = node.kind === "chain" ? node.operators[0].symbol : node.symbol;
    for (const operand of childrenOf(node)) {
      if (operand.kind !== "constant") continue;
      if (typeof operand.value === "string" && ![...COMPARISONS, "%in%", "~"].includes(symbol))
        throw errorAt(
          text,
          operand,
          "quoted text can only be compared, or joined with paste(). Names take back-quotes.",
        );
      if (Number.isNaN(operand.value) && COMPARISONS.includes(symbol))
        throw errorAt(text, node, "a comparison with NA is always missing. Write is.na(x), or !is.na(x).");
    }
  }
}

function checkCall(text: string, node: NodeOf<"call">): void {
  const { name, start } = node;
  const place = { start, end: start + name.length };
  if (name === "cbind") throw errorAt(text, place, "cbind() can only list the responses, on the left of the ~.");
  if (name === "across")
    throw errorAt(text, place, `across() stands alone in a table's verb, as in summarise("across(c(a, b), mean)").`);
  if (!FUNCTION_NAMES.includes(name)) {
    const near = OUR_NAMES.get(name.toLowerCase()) ?? nearestName(name.replace(/^(Math|np)\./, ""), FUNCTION_NAMES);
    const way = OTHER_WAYS.get(name.replace(/^(Math|np)\./, ""));
    const advice = way
      ? `Write ${way}.`
      : near
        ? `Did you mean ${quote(near)}?`
        : `Choose from ${FUNCTION_NAMES.join(", ")}.`;
    throw errorAt(text, place, `no function ${quote(name)} in formulas. ${advice}`);
  }
  matchArguments(text, node);
}
