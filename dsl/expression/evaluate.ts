import { labelText, wholeNumberOf, type Column, type Label } from "../common/columns";
import { FormulaError } from "../common/errors";
import { listOf } from "../common/wording";
import { applyOperator, recode, type Numbers } from "./arithmetic";
import type { Expression } from "./bind";
import { deparse } from "./deparse";
import { FUNCTIONS, type Evaluator } from "./functions";
import { COMPARISONS, parseExpression } from "./parse";
import type { Node, NodeOf } from "./syntax";

/** Gives a table's column or a raster window's band. `asLabels` says that it will be used as categories. */
export type ColumnSource = (column: string, asLabels?: boolean) => Column;

/** The levels of every comparison's result. */
export const LOGICAL: readonly Label[] = [false, true];

const LOGICAL_OPERATORS = [...COMPARISONS, "&", "|"];
const [ZERO, MINUS_ONE] = [Float64Array.of(0), Float64Array.of(-1)];

/** An expression's value in each row. A plain column is the source's own, not a copy. */
export function evaluate(bound: Expression, source: ColumnSource, rowCount: number): Column {
  const column = new Evaluation(bound, source).column();
  if (!bound.columns.length) return { ...column, values: new Float64Array(rowCount).fill(column.values[0]) };
  if (column.values.length !== rowCount)
    throw new FormulaError(`${bound.expression} has ${column.values.length} values for ${rowCount} rows.`);
  return column;
}

/** A logical column as 1, 0 and `NaN`. Any other gives `undefined`, unless it has no value to show its type. */
export function logicalValues({ values, levels }: Column): Float64Array | undefined {
  if (!levels) return values.every(Number.isNaN) ? values : undefined;
  if (levels === LOGICAL) return values;
  return levels.every((level) => typeof level === "boolean") ? recode(values, levels.map(Number)) : undefined;
}

/** Computes an expression a whole column at a time. With `isNewData`, labels that spell whole numbers count as numbers. */
export class Evaluation implements Evaluator {
  readonly root: Node;

  constructor(
    private readonly bound: Expression,
    private readonly source: ColumnSource,
    private readonly isNewData = false,
  ) {
    this.root = parseExpression(bound.expression);
  }

  column(node = this.root, asLabels = false): Column {
    switch (node.kind) {
      case "name":
        if (this.bound.columns.includes(node.name)) return this.source(node.name, asLabels);
        return { values: Float64Array.of(Math.PI) };
      case "constant":
        return typeof node.value === "number"
          ? { values: Float64Array.of(node.value) }
          : { values: ZERO, levels: [node.value] };
      case "group":
        return this.column(node.inner, asLabels);
      case "prefix":
        if (node.symbol === "!")
          return { values: applyOperator("==", this.numbers(node.operand), ZERO), levels: LOGICAL };
        if (node.symbol === "-") return { values: applyOperator("*", this.numbers(node.operand), MINUS_ONE) };
        return { values: this.numbers(node.operand) };
      case "call":
        return FUNCTIONS[node.name].apply(node.operands, this, asLabels);
      default:
        return this.chain(node as NodeOf<"chain">);
    }
  }

  numbers(node = this.root): Numbers {
    const { values, levels } = this.column(node);
    if (!levels || levels === LOGICAL) return values;
    const numbers = levels.map((level) =>
      typeof level === "boolean" ? Number(level) : this.isNewData ? wholeNumberOf(level) : undefined,
    );
    if (!numbers.includes(undefined)) return recode(values, numbers as number[]);
    const found = `${deparse(node)} holds categories (${listOf(levels, 3)})`;
    throw new FormulaError(
      this.isNewData
        ? `${found}, but the model was fitted with numbers there.`
        : `${this.bound.expression} needs numbers, but ${found}. Categories can only be compared, with == or !=.`,
    );
  }

  private chain({ operands, operators }: NodeOf<"chain">): Column {
    const [{ symbol }] = operators;
    if (symbol === "==" || symbol === "!=")
      return { values: applyOperator(symbol, ...this.comparable(operands[0], operands[1])), levels: LOGICAL };
    const values = operators.reduce(
      (left, operator, place) => applyOperator(operator.symbol, left, this.numbers(operands[place + 1])),
      this.numbers(operands[0]),
    );
    return LOGICAL_OPERATORS.includes(symbol) ? { values, levels: LOGICAL } : { values };
  }

  /** Two sides as numbers that are equal where the sides are. A raster holds the class "09" as 9, so those are equal. */
  private comparable(left: Node, right: Node): [Numbers, Numbers] {
    const hasText = [left, right].some((node) => node.kind === "constant" && typeof node.value === "string");
    const sides = [left, right].map((node) => this.column(node, hasText));
    const numbered = sides.find((side) => !side.levels);
    const codes = new Map<string, number>();
    const codeOf = (label: Label): number => {
      const text = String(wholeNumberOf(label) ?? labelText(label));
      return codes.get(text) ?? codes.set(text, codes.size).get(text)!;
    };
    // A word equals no number, and no measurement is the smallest number there is.
    const numberOf = (label: Label): number => (Number.isNaN(Number(label)) ? -Number.MAX_VALUE : Number(label));
    const [a, b] = sides.map(({ values, levels }) =>
      levels ? recode(values, levels.map(numbered ? numberOf : codeOf)) : values,
    );
    return [a, b];
  }
}
