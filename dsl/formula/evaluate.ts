import { categorical, labelText, wholeNumberOf, type Column, type Label } from "../common/columns";
import { FormulaError } from "../common/errors";
import { listOf } from "../common/wording";
import { applyFunction, applyOperator, recode, type Numbers } from "./arithmetic";
import { deparse } from "./deparse";
import { COMPARISONS, parseExpression } from "./parse";
import type { Variable } from "./resolve";
import type { Node, NodeOf } from "./syntax";

/** Gives a table's column or a raster window's band. `asLabels` says that it will be used as categories. */
export type ColumnSource = (column: string, asLabels?: boolean) => Column;

type Computable = Pick<Variable, "columns" | "expression">;

/** The levels of every comparison's result. */
export const LOGICAL: readonly Label[] = [false, true];

const LOGICAL_OPERATORS = [...COMPARISONS, "&", "|"];
const [ZERO, MINUS_ONE] = [Float64Array.of(0), Float64Array.of(-1)];

/** Whether a variable is `factor(…)`. */
export function isFactorCall({ expression }: Pick<Variable, "expression">): boolean {
  const node = parseExpression(expression);
  return node.kind === "call" && node.name === "factor";
}

/** A variable's values. A plain column is the source's own, not a copy. Missing in any input is missing. */
export function evaluateVariable(variable: Computable, source: ColumnSource, rowCount: number): Column {
  const column = new Evaluation(variable, source, false).column();
  if (column.values.length !== rowCount)
    throw new FormulaError(`${variable.expression} has ${column.values.length} values for ${rowCount} rows.`);
  return column;
}

/** A variable's values on new data, where a legend of whole numbers may stand for the numbers of the training table. */
export function evaluateAgain(variable: Computable, source: ColumnSource, asLabels: boolean): Column {
  const evaluation = new Evaluation(variable, source, true);
  return asLabels ? evaluation.labels() : { values: evaluation.numbers() };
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

class Evaluation {
  private readonly root: Node;

  constructor(
    private readonly variable: Computable,
    private readonly source: ColumnSource,
    private readonly isNewData: boolean,
  ) {
    this.root = parseExpression(variable.expression);
  }

  column(node = this.root, asLabels = false): Column {
    switch (node.kind) {
      case "name":
        if (this.variable.columns.includes(node.name)) return this.source(node.name, asLabels);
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
        if (node.name === "I") return this.column(node.operands[0], asLabels);
        if (node.name === "factor") return asCategories(this.column(node.operands[0], true));
        return { values: applyFunction(node.name, this.numbers(node.operands[0])) };
      default:
        return this.chain(node as NodeOf<"chain">);
    }
  }

  /** What will be matched to known levels. Numbers stay numbers, which spares sorting them into levels first. */
  labels(): Column {
    const { root } = this;
    return this.column(root.kind === "call" && root.name === "factor" ? root.operands[0] : root, true);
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
        : `${this.variable.expression} needs numbers, but ${found}. Categories can only be compared, with == or !=.`,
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

function asCategories(column: Column): Column {
  // A copy of the logical levels: `factor(a > b)` is categorical even where a bare comparison counts as 0 or 1.
  return column.levels ? { values: column.values, levels: [...column.levels] } : categorical(column.values);
}
