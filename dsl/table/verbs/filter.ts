import { OptionError } from "../../common/errors";
import { quote } from "../../common/wording";
import { applyOperator } from "../../expression/arithmetic";
import { warn } from "../../common/warn";
import { FUNCTIONS } from "../../expression/functions";
import { deparse, spellName } from "../../expression/deparse";
import { logicalValues } from "../../expression/labels";
import { errorAt, nodesIn, type Node } from "../../expression/syntax";
import { valueNode } from "../../expression/values";
import { asColumn, type FrameData } from "../held-columns";
import { rowsWhere, Scope, splitOptions, takeRows, type Result } from "./scope";

export function filter(data: FrameData, args: unknown[]): Result {
  const [conditions, { by, ...values }] = splitOptions(args);
  if (!conditions.length) {
    const [[name, value] = ["dbh", 10]] = Object.entries(values);
    const node = valueNode(value, { start: 0, end: 0 });
    const condition = `${spellName(name)} ${node.kind === "call" ? "%in%" : "=="} ${deparse(node).replaceAll('"', "'")}`;
    throw new OptionError(`filter needs a condition as text, as in filter(${quote(condition)}).`);
  }
  const scope = new Scope("filter", data, values).groupBy(by);
  const truths = conditions.flatMap((condition) => truthsOf(condition, scope));
  scope.refuseUnusedValues(["by"]);
  return takeRows(data, rowsWhere(truths.reduce((a, b) => applyOperator("&", a, b))));
}

/** R takes `x == 1 | 2` to be always true, which is never meant. */
const logicalOperands = (node: Node): Node[] =>
  node.kind === "chain" && ["&", "|"].includes(node.operators[0].symbol) ? node.operands : [];

function truthsOf(condition: unknown, scope: Scope): Float64Array[] {
  const given =
    Array.isArray(condition) && typeof condition[0] === "string" ? undefined : scope.given(condition, "the condition");
  if (given) {
    const truth = logicalValues(asColumn(given));
    if (!truth)
      throw new OptionError("filter: the condition must be true or false for each row. For positions, use slice.");
    return [truth];
  }
  return scope.items(condition, `"dbh > 10", with the whole condition in the quotes`).map((item) => {
    if (item.name !== undefined)
      throw errorAt(item.text, item.node, `to compare ${item.name} with this, write == in place of =.`);
    const number = nodesIn(item.node)
      .flatMap(logicalOperands)
      .find((node) => node.kind === "constant" && typeof node.value === "number");
    if (number)
      throw errorAt(item.text, number, "a number is not a condition. For any of several values, write x %in% c(1, 2).");
    const truth = logicalValues(scope.compute(item));
    if (!truth) throw errorAt(item.text, item.node, "this is not true or false. Write a comparison, such as dbh > 10.");
    const isSummary = (node: Node): boolean => node.kind === "call" && FUNCTIONS[node.name].kind === "aggregate";
    if (truth.length && truth.every(Number.isNaN) && nodesIn(item.node).some(isSummary))
      warn({
        code: "missing-condition",
        verb: "filter",
        text: `${deparse(item.node)} is missing in every row, so none is kept.`,
        remedy: "A summary of missing values needs na.rm, as in max(height, na.rm = TRUE).",
      });
    return truth;
  });
}
