// What the language's functions are written against.
import type { Column, Label } from "../common/columns";
import type { Numbers } from "./arithmetic";
import type { Groups } from "./groups";
import type { Node, Span } from "./syntax";

/** How a function gets the values of its arguments. Each has a value for each row, or one value for all rows. */
export interface Evaluator {
  /** Numbers, text or logical values, as they are. `asLabels` says that they will be used as categories. */
  column(node: Node, asLabels?: boolean): Column;
  /** Numbers, with true and false as 1 and 0. Text is an error. */
  numbers(node: Node): Numbers;
  /** Values that do not belong to rows, such as `c(5, 10)` or `1:3`. A missing one is `NaN`. */
  list(node: Node): Label[];
  fail(place: Span, message: string): never;
  /** The groups that aggregates work within. */
  readonly groups: Groups;
  /** Evaluates an aggregate's arguments, row by row. */
  readonly rows: Evaluator;
  /** A value for each group, as the expression around an aggregate needs it. */
  fromGroups(column: Column): Column;
}

/** A call's arguments by parameter name. Those that `...` took are in `rest`. */
export interface Call extends Span {
  given: Record<string, Node>;
  rest: Node[];
}

export interface ExpressionFunction {
  /** As in R. A name that ends in `?` may be left out, and those after `...` must be named. */
  parameters: readonly string[];
  /** An aggregate gives one value for a group, and a window function one for each row from all the group's rows. */
  kind?: "aggregate" | "window";
  apply(call: Call, evaluator: Evaluator, asLabels: boolean): Column;
  /** For a function that can give several values that do not belong to rows. */
  list?(call: Call, evaluator: Evaluator): Label[];
}

export type Functions = Readonly<Record<string, ExpressionFunction>>;

/** An argument that must be a list of numbers. */
export function numberList(node: Node, evaluator: Evaluator): number[] {
  const list = evaluator.list(node);
  if (list.some((item) => typeof item === "string" || Number.isNaN(item)))
    evaluator.fail(node, "this must be numbers, with none missing.");
  return list.map(Number);
}

/** An argument that must be one number, or TRUE or FALSE, for all rows. */
export function setting(node: Node | undefined, evaluator: Evaluator, byDefault: number): number {
  if (!node) return byDefault;
  const list = numberList(node, evaluator);
  return list.length === 1 ? list[0] : evaluator.fail(node, "this must be one value.");
}
