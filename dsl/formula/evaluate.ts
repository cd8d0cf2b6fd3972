import type { Column } from "../common/columns";
import type { Expression } from "../expression/bind";
import { Evaluation, type ColumnSource } from "../expression/evaluate";
import { parseExpression } from "../expression/parse";

/** Whether a variable is `factor(…)`. */
export function isFactorCall({ expression }: Pick<Expression, "expression">): boolean {
  const node = parseExpression(expression);
  return node.kind === "call" && node.name === "factor";
}

/** A variable's values on new data, where a legend of whole numbers may stand for the numbers of the training table. */
export function evaluateAgain(variable: Expression, source: ColumnSource, asLabels: boolean): Column {
  const evaluation = new Evaluation(variable, source, { isNewData: true });
  if (!asLabels) return { values: evaluation.numbers() };
  // The values will be matched to known levels, so `factor` need not sort numbers into levels first.
  const { root } = evaluation;
  const isPlainFactor =
    root.kind === "call" && root.name === "factor" && root.operands.length === 1 && root.operands[0].kind !== "named";
  return evaluation.column(isPlainFactor ? root.operands[0] : root, true);
}

/**
 * Evaluates a variable, and finds the rows where it has no value though its inputs all do: the log of a negative
 * number, say, or 0/0.
 */
export function withUndefinedRows(
  source: ColumnSource,
  evaluate: (source: ColumnSource) => Column,
): Column & { undefinedRows: number[] } {
  const inputs: Float64Array[] = [];
  const column = evaluate((name, asLabels) => {
    const input = source(name, asLabels);
    inputs.push(input.values);
    return input;
  });
  const { values } = column;
  const undefinedRows: number[] = [];
  if (!inputs.includes(values))
    for (let row = 0; row < values.length; row++)
      if (Number.isNaN(values[row]) && !lacksInput(inputs, row)) undefinedRows.push(row);
  return { ...column, undefinedRows };
}

const lacksInput = (inputs: Float64Array[], row: number): boolean => inputs.some((input) => Number.isNaN(input[row]));
