import { cellsOf, wholeNumberOf, type Column, type Label } from "../common/columns";
import { FormulaError } from "../common/errors";
import { listOf } from "../common/wording";
import { applyOperator, recode, type Numbers } from "./arithmetic";
import type { Expression } from "./bind";
import { compared, equatable, membership, orderable } from "./compare";
import { deparse } from "./deparse";
import { setting, type Evaluator } from "./evaluator";
import { FUNCTIONS, matchArguments } from "./functions";
import { sequence } from "./functions/numbers";
import { oneGroup, repeated, valuesAt, type Groups } from "./groups";
import { LOGICAL } from "./labels";
import { COMPARISONS, parseExpression } from "./parse";
import { errorAt, mapNodes, nodesIn, type Node, type NodeOf, type Span } from "./syntax";
import { valueNode } from "./values";

export { LOGICAL, logicalValues } from "./labels";

/** Gives a table's column or a raster window's band. `asLabels` says that it will be used as categories. */
export type ColumnSource = (column: string, asLabels?: boolean) => Column;

/** An expression as it was typed, and its tree with the names matched to columns, so that errors can show their place. */
export interface TypedExpression extends Expression {
  root: Node;
}

const LOGICAL_OPERATORS = [...COMPARISONS, "&", "|"];
const [ZERO, MINUS_ONE] = [Float64Array.of(0), Float64Array.of(-1)];

/** An expression's value in each row. A plain column is the source's own, not a copy. */
export function evaluate(bound: Expression, source: ColumnSource, rowCount: number): Column {
  const column = new Evaluation(bound, source, { groups: () => oneGroup(rowCount) }).column();
  if (!bound.columns.length) return repeated(column, rowCount);
  if (column.values.length !== rowCount)
    throw new FormulaError(`${bound.expression} has ${column.values.length} values for ${rowCount} rows.`);
  return column;
}

const isAggregate = (node: Node): boolean => node.kind === "call" && FUNCTIONS[node.name].kind === "aggregate";

/** An expression whose aggregates are replaced by their values in these rows, so that it means the same in any others. */
export function frozen(bound: Expression, source: ColumnSource, rowCount: number): Expression {
  const evaluation = new Evaluation(bound, source, { groups: () => oneGroup(rowCount) });
  if (!nodesIn(evaluation.root).some(isAggregate)) return { expression: bound.expression, columns: bound.columns };
  const root = mapNodes(evaluation.root, (node) => {
    if (!isAggregate(node)) return undefined;
    const values = evaluation.list(node);
    return valueNode(values.length === 1 ? values[0] : values, node);
  });
  const names = nodesIn(root).flatMap((node) => (node.kind === "name" ? node.name : []));
  return { expression: deparse(root), columns: bound.columns.filter((column) => names.includes(column)) };
}

interface Context {
  /** Labels that spell whole numbers then count as numbers. */
  isNewData?: boolean;
  /** Asked for only by an expression that needs them. */
  groups?: () => Groups;
}

/** Computes an expression a whole column at a time. */
export class Evaluation implements Evaluator {
  readonly root: Node;

  constructor(
    private readonly bound: Expression | TypedExpression,
    private readonly source: ColumnSource,
    private readonly context: Context,
  ) {
    this.root = "root" in bound ? bound.root : parseExpression(bound.expression);
  }

  get groups(): Groups {
    return this.context.groups?.() ?? this.fail(this.root, "this needs all the rows of a table.");
  }

  get rows(): Evaluator {
    return this;
  }

  fromGroups(column: Column): Column {
    return column.values.length === 1 ? column : valuesAt(column, this.groups.of);
  }

  fail(place: Span, message: string): never {
    throw errorAt(this.bound.expression, place, message);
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
        if (node.symbol === "!") return compared("==", [this.numbers(node.operand), ZERO]);
        if (node.symbol === "-") return { values: applyOperator("*", this.numbers(node.operand), MINUS_ONE) };
        return { values: this.numbers(node.operand) };
      case "call":
        return FUNCTIONS[node.name].apply(matchArguments(this.bound.expression, node), this, asLabels);
      default:
        return this.chain(node as NodeOf<"chain">);
    }
  }

  numbers(node = this.root): Numbers {
    const { values, levels } = this.column(node);
    if (!levels || levels === LOGICAL) return values;
    const isTyped = "root" in this.bound;
    const numbers = levels.map((level) => {
      if (typeof level === "boolean" || (isTyped && typeof level === "number")) return Number(level);
      return this.context.isNewData ? wholeNumberOf(level) : undefined;
    });
    if (!numbers.includes(undefined)) return recode(values, numbers as number[]);
    if (isTyped) {
      const words = listOf(
        levels.filter((level) => typeof level === "string"),
        3,
      );
      this.fail(
        node,
        `this must be numbers, but it holds text (${words}). as.numeric() converts text that spells numbers.`,
      );
    }
    const found = `${deparse(node)} holds categories (${listOf(levels, 3)})`;
    throw new FormulaError(
      this.context.isNewData
        ? `${found}, but the model was fitted with numbers there.`
        : `${this.bound.expression} needs numbers, but ${found}. Categories can only be compared, with == or !=.`,
    );
  }

  list(node: Node): Label[] {
    if (node.kind === "constant") return [node.value];
    if (node.kind === "group") return this.list(node.inner);
    if (node.kind === "call" && FUNCTIONS[node.name].list)
      return FUNCTIONS[node.name].list!(matchArguments(this.bound.expression, node), this);
    if (node.kind === "chain" && node.operators[0].symbol === ":") {
      const [from, to] = node.operands.map((operand) => setting(operand, this, 0));
      return sequence(from, to, to < from ? -1 : 1, node, this);
    }
    const cells = cellsOf(this.column(node));
    if (cells.length !== 1 && this.groups.count > 1)
      this.fail(node, "this must be the same for all groups, such as c(1, 2, 3).");
    return cells.map((cell) => cell ?? NaN);
  }

  private chain(node: NodeOf<"chain">): Column {
    const { operands, operators } = node;
    const { symbol } = operators.at(-1)!;
    const { isNewData = false } = this.context;
    if (symbol === ":") this.fail(operators[0], `":" makes a list, as in x %in% 1:3. To multiply, write *.`);
    if (symbol === "==" || symbol === "!=") return compared(symbol, equatable(operands, this, isNewData));
    // A model may meet the levels in another order, so only a table's own verbs compare text in size.
    if (COMPARISONS.includes(symbol) && "root" in this.bound) return compared(symbol, orderable(operands, this));
    if (symbol === "%in%") {
      const left = { ...node, operands: operands.slice(0, -1), operators: operators.slice(0, -1) };
      return membership(operators.length > 1 ? left : operands[0], operands.at(-1)!, this, isNewData);
    }
    const values = operators.reduce(
      (left, operator, place) => applyOperator(operator.symbol, left, this.numbers(operands[place + 1])),
      this.numbers(operands[0]),
    );
    return LOGICAL_OPERATORS.includes(symbol) ? { values, levels: LOGICAL } : { values };
  }
}
