// What every verb needs: a table's columns by name, its groups, and expressions that are matched to it.
import { types } from "node:util";
import { range, type Column, type RowId } from "../../common/columns";
import { DataError, FormulaError, OptionError } from "../../common/errors";
import { asList, checkValue, is } from "../../common/options";
import { counted, matchName, nearestName, quote, suggestion } from "../../common/wording";
import { binder } from "../../expression/bind";
import { advisingBackQuotes, checkExpression } from "../../expression/check";
import { deparse, spellName } from "../../expression/deparse";
import { Evaluation, type TypedExpression } from "../../expression/evaluate";
import { groupsOf, repeated, type Groups } from "../../expression/groups";
import { parseList } from "../../expression/parse";
import { errorAt, mapNodes, type Node } from "../../expression/syntax";
import { withValues, type Values } from "../../expression/values";
import { toCells, valuesOfList } from "../cells";
import { isFrame, isSeries } from "../describe-frame";
import { asColumn, cellAt, takeCells, type FrameData, type HeldColumn } from "../held-columns";
import { isRecord } from "../table";

/** A verb's result. `rows` has each row's position in the input, or -1, where rows were moved: geometry follows it. */
export interface Result extends FrameData {
  rows?: Int32Array;
}

/** One item of a verb's text, which is `name = node` or the node alone. */
export interface Item {
  text: string;
  node: Node;
  name?: string;
}

export const CONSTANTS: Record<string, number | boolean> = { pi: Math.PI, T: true, F: false, true: true, false: false };

export const isOptions = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !isFrame(value) && !isSeries(value);

/** A verb's arguments, with lists opened, apart from the object that may end them. */
export function splitOptions(args: readonly unknown[]): [unknown[], Record<string, unknown>] {
  const last = args.at(-1);
  return isOptions(last) ? [args.slice(0, -1), last] : [[...args], {}];
}

/** The rows at these positions. They keep their IDs if each is an old row and none comes twice. */
export function takeRows(data: FrameData, rows: Int32Array, keepsIds = true): Result {
  const { ids } = data;
  const taken = ids && (ids instanceof Int32Array ? new Int32Array(rows.length) : new Array<RowId>(rows.length));
  if (taken) for (let at = 0; at < rows.length; at++) taken[at] = ids[rows[at]];
  const columns = data.columns.map((column) => takeCells(column, rows));
  return { ...data, columns, rowCount: rows.length, ids: keepsIds ? (taken ?? rows) : undefined, rows };
}

/** The positions of the values that are neither 0 nor missing. */
export function rowsWhere(truth: Float64Array): Int32Array {
  const rows = new Int32Array(truth.length);
  let count = 0;
  for (let row = 0; row < truth.length; row++) if (truth[row]) rows[count++] = row;
  return rows.slice(0, count);
}

/** A table during one call of a verb. Its columns can be set, which leaves the table that it came from as it is. */
export class Scope {
  readonly columns: Map<string, HeldColumn>;
  readonly rowCount: number;
  /** The columns that make the groups. */
  keys: string[];
  private cachedGroups?: Groups;
  private readonly unusedValues: Set<string>;

  constructor(
    readonly verb: string,
    private readonly input: FrameData,
    private readonly values: Values = {},
  ) {
    this.columns = new Map(input.names.map((name, at) => [name, input.columns[at]]));
    this.rowCount = input.rowCount;
    this.keys = (input.groups ?? []).filter((name) => this.columns.has(name));
    this.unusedValues = new Set(Object.keys(values).filter((name) => values[name] !== undefined));
  }

  get names(): string[] {
    return [...this.columns.keys()];
  }

  get data(): FrameData {
    return { ...this.input, names: this.names, columns: [...this.columns.values()] };
  }

  get groups(): Groups {
    return (this.cachedGroups ??= this.groupsBy(this.keys));
  }

  groupsBy(names: readonly string[]): Groups {
    return groupsOf(
      names.map((name) => this.column(name).values),
      this.rowCount,
    );
  }

  /** The table's spelling of a column's name. */
  nameOf(name: unknown): string {
    checkValue(this.verb, "a column's name", name, is.text);
    const found = matchName(name as string, this.names);
    if (found !== undefined) return found;
    throw new DataError(
      `${this.verb}: no column ${quote(name)} in the table. ${suggestion(name as string, this.names)}`,
    );
  }

  column(name: string): Column {
    return asColumn(this.columns.get(name)!);
  }

  /** Parses texts, each of one item or of several with commas between. A column's name alone needs no back-quotes. */
  items(given: unknown, example: string): Item[] {
    return asList(given)
      .flat()
      .flatMap((each) => {
        checkValue(this.verb, "each argument", each, { ...is.text, wanted: `text, such as ${example}` });
        const whole = each as string;
        const [, sign, rest] = /^(-?)([^]*)/.exec(whole)!;
        const isName = (name: string): boolean => matchName(name, this.names) !== undefined;
        const text = isName(whole) ? spellName(whole) : isName(rest) ? sign + spellName(rest) : whole;
        return advisingBackQuotes(text, parseList).map((node): Item =>
          node.kind === "named" ? { text, node: node.value, name: node.name } : { text, node },
        );
      });
  }

  /** An item with the caller's values put in and its names matched to columns. */
  bind({ text, node }: Item, names = this.names): TypedExpression {
    checkExpression(text, node);
    const bind = binder(text, names, (name) =>
      nearestName(name, names)
        ? ""
        : ` If it is text, write '${name}'. If it is your own variable, add { ${name} } as the last argument.`,
    );
    const columns = new Set<string>();
    const root = mapNodes(node, (each) => {
      if (each.kind !== "name") return undefined;
      const { name, start, end } = each;
      if (Object.hasOwn(this.values, name)) {
        this.unusedValues.delete(name);
        return withValues(text, each, this.values, names);
      }
      if (Object.hasOwn(CONSTANTS, name) && !names.includes(name))
        return { kind: "constant", value: CONSTANTS[name], start, end };
      const [column] = bind(each).columns;
      columns.add(column);
      return { ...each, name: column };
    });
    return { expression: text, root, columns: [...columns] };
  }

  evaluation(bound: TypedExpression): Evaluation {
    return new Evaluation(bound, (name) => this.column(name), { groups: () => this.groups });
  }

  /** An item's value in each row. */
  compute(item: Item): Column {
    return repeated(this.evaluation(this.bind(item)).column(), this.rowCount);
  }

  /** The values of a list with one for each row, or of a function of a row. */
  given(value: unknown, what: string): HeldColumn | undefined {
    const list =
      typeof value === "function" ? range(this.rowCount).map((row) => value(this.record(row))) : valuesOfList(value);
    if (!list) return undefined;
    if (list.length !== this.rowCount)
      throw new DataError(
        `${this.verb}: ${what} has ${counted(list.length, "value")} for ${counted(this.rowCount, "row")}.`,
      );
    return types.isFloat64Array(list) ? { values: new Float64Array(list) } : toCells(list, `${this.verb}: ${what}`);
  }

  /** A row whose unknown names are errors, where JavaScript would give `undefined`. */
  private record(row: number): object {
    const get = (_: object, name: string | symbol): unknown =>
      typeof name === "symbol"
        ? undefined
        : cellAt(this.columns.get(name) ?? this.columns.get(this.nameOf(name))!, row);
    return new Proxy({}, { get });
  }

  /** Adds the columns that items compute, and gives every item's column name. */
  keyColumns(given: unknown): string[] {
    const names = this.items(given, `"species"`).map((item) => {
      const bound = this.bind(item);
      if (!bound.columns.length) throw errorAt(item.text, item.node, "this is not a column.");
      if (bound.root.kind === "name" && item.name === undefined) return bound.root.name;
      const name = item.name ?? deparse(item.node);
      this.columns.set(name, this.compute(item));
      return name;
    });
    return [...new Set(names)];
  }

  /** Groups by the option `by`, if it is given. */
  groupBy(by: unknown): this {
    if (by === undefined) return this;
    if (this.keys.length)
      throw new OptionError(
        `${this.verb}: the table is already grouped by ${this.keys.join(", ")}. Leave out by, or call ungroup() first.`,
      );
    this.keys = this.keyColumns(by);
    this.cachedGroups = undefined;
    return this;
  }

  /** A value that no expression used is a misspelt option, or a misspelt name. */
  refuseUnusedValues(options: readonly string[]): void {
    const [name] = this.unusedValues;
    if (name !== undefined)
      throw new OptionError(
        `${this.verb} has no option ${quote(name)}, and no expression uses a value of that name. ${options.length ? suggestion(name, options) : ""}`.trim(),
      );
  }
}

/** Puts the verb's name before an error of the language. */
export function naming<T>(verb: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof FormulaError ? new FormulaError(`${verb}: ${error.message}`) : error;
  }
}
