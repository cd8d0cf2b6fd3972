import type { Column } from "../common/columns";
import { FormulaError } from "../common/errors";
import { listOf } from "../common/wording";
import { bindExpression } from "../expression/bind";
import { evaluate, logicalValues } from "../expression/evaluate";
import type { Table } from "../table/table";

/** An expression's number for each row. A comparison counts as 0 or 1. `option` is its place in a message. */
export function numbersOf(table: Table, text: string, option: string): Float64Array {
  const column = columnOf(table, text, option);
  const numbers = column.levels ? logicalValues(column) : column.values;
  if (numbers) return numbers;
  throw new FormulaError(
    `${option}: ${text} holds categories (${listOf(column.levels!, 3)}), and only numbers can be summed.`,
  );
}

/** An expression's class for each row. */
export function classesOf(table: Table, text: string, option: string): Required<Column> {
  return columnOf(table, text, option, true) as Required<Column>;
}

/** 1 where a condition holds, 0 where not, and `NaN` where a missing value leaves it open. */
export function truthOf(table: Table, text: string, option: string): Float64Array {
  const truth = logicalValues(columnOf(table, text, option));
  if (truth) return truth;
  throw new FormulaError(`${option}: ${text} is not true or false. Write a comparison, such as "STATUSCD == 1".`);
}

/** The columns that an expression reads. */
export const columnsIn = (table: Table, text: string): string[] =>
  bindExpression(text, table.names, { takesAggregates: true }).columns;

function columnOf(table: Table, text: string, option: string, asLabels = false): Column {
  try {
    const bound = bindExpression(text, table.names, { takesAggregates: true });
    if (asLabels && !bound.columns.length) throw new FormulaError(`${text} is not a column.`);
    return evaluate(
      asLabels ? { ...bound, expression: `factor(${bound.expression})` } : bound,
      table.source,
      table.rowCount,
    );
  } catch (error) {
    throw error instanceof FormulaError ? new FormulaError(`${option}: ${error.message}`) : error;
  }
}
