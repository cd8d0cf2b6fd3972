import { categorical, type Column } from "../common/columns";
import { applyMath, MATH, type Numbers } from "./arithmetic";
import type { Node } from "./syntax";

/** How a function gets the values of its arguments. Each has a value for each row, or one value for all rows. */
export interface Evaluator {
  /** Numbers, text or logical values, as they are. `asLabels` says that they will be used as categories. */
  column(node: Node, asLabels?: boolean): Column;
  /** Numbers, with true and false as 1 and 0. Text is an error. */
  numbers(node: Node): Numbers;
}

interface ExpressionFunction {
  mostArguments: number;
  apply(operands: readonly Node[], evaluator: Evaluator, asLabels: boolean): Column;
}

const mathFunction = (name: string): ExpressionFunction => ({
  mostArguments: 1,
  apply: ([x], evaluator) => ({ values: applyMath(name, evaluator.numbers(x)) }),
});

/** Every function of the language. Checking, evaluation and the suggestions in errors all read this table. */
export const FUNCTIONS: Readonly<Record<string, ExpressionFunction>> = {
  I: { mostArguments: 1, apply: ([x], evaluator, asLabels) => evaluator.column(x, asLabels) },
  factor: { mostArguments: 1, apply: ([x], evaluator) => asCategories(evaluator.column(x, true)) },
  ...Object.fromEntries(Object.keys(MATH).map((name) => [name, mathFunction(name)])),
};

function asCategories(column: Column): Column {
  // A copy of the logical levels: `factor(a > b)` is categorical even where a bare comparison counts as 0 or 1.
  return column.levels ? { values: column.values, levels: [...column.levels] } : categorical(column.values);
}
