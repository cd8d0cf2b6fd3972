import { type Column } from "../common/columns";
import { withoutWarnings } from "../common/withheld-warnings";
import { isFactorCall } from "../formula/evaluate";
import type { Formula } from "../formula/formula";
import { resolveFormula, type Variable } from "../formula/resolve";
import { parseSides } from "../formula/sides";
import { nodesIn } from "../expression/syntax";
import { type GroundCoordinates, groundCoordinates } from "../coordinates/ground";
import { findCoordinates } from "../table/coordinates";
import { type Location, Table } from "../table/table";
import { type Numbers, numbersIn } from "./numbers";

/** A table under check, and the parts that formulas give its columns. No cell makes it throw or warn. */
export class Subject {
  /** The columns that the formulas read or, without a formula, all of them. */
  readonly used: string[];
  readonly responses: Variable[];
  readonly predictors: Variable[];
  /** The predictors that only a dot brought in. */
  readonly swept: string[];
  private readonly numbersByName = new Map<string, Numbers | undefined>();

  constructor(
    readonly table: Table,
    readonly formulas: readonly Formula[],
  ) {
    const resolved = formulas.map((formula) => resolveFormula(formula, table.names));
    this.responses = resolved.flatMap(({ responses }) => responses);
    this.predictors = resolved.flatMap(({ variables }) => variables);
    this.used = formulas.length ? columnsOf([...this.responses, ...this.predictors]) : table.names;
    this.swept = formulas.flatMap(({ text }, i) => {
      const nodes = nodesIn(parseSides(text).right);
      if (!nodes.some(({ kind }) => kind === "dot")) return [];
      const named = new Set(nodes.map((node) => node.kind === "name" && node.name.toLowerCase()));
      return columnsOf(resolved[i].variables).filter((name) => !named.has(name.toLowerCase()));
    });
  }

  /** Where the rows lie, if that is known. */
  get location(): Location | undefined {
    return withoutWarnings(() => findCoordinates(this.table, { responses: this.responses }));
  }

  get places(): GroundCoordinates | undefined {
    const { location } = this;
    return location && groundCoordinates(location);
  }

  /** The column, if it holds more numbers than words. */
  numbers(name: string): Numbers | undefined {
    if (!this.numbersByName.has(name)) this.numbersByName.set(name, numbersIn(this.table, name));
    return this.numbersByName.get(name);
  }

  /** Whether the formulas read a column only under `factor()`. */
  isFactor(name: string): boolean {
    const readers = [...this.responses, ...this.predictors].filter(({ columns }) => columns.includes(name));
    return readers.length > 0 && readers.every(isFactorCall);
  }

  column(name: string): Column {
    return (!this.isFactor(name) && this.numbers(name)) || this.table.categories(name);
  }

  /** The same, as if these rows were not there. They keep their positions, with no values. */
  blanking(rows: readonly number[]): Subject {
    return rows.length ? new Subject(blanked(this.table, new Set(rows)), this.formulas) : this;
  }

  rowsWhere(test: (row: number) => boolean): number[] {
    const rows: number[] = [];
    for (let row = 0; row < this.table.rowCount; row++) if (test(row)) rows.push(row);
    return rows;
  }
}

export const columnsOf = (variables: readonly Variable[]): string[] => [
  ...new Set(variables.flatMap(({ columns }) => columns)),
];

function blanked(table: Table, rows: ReadonlySet<number>): Table {
  const columns = table.names.map(
    (name) => [name, table.cells(name).map((cell, row) => (rows.has(row) ? null : cell))] as const,
  );
  return new Table(columns, table.ids, table.location);
}
