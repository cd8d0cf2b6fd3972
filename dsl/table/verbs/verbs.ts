import type { Label } from "../../common/columns";
import { Described, type Rounded } from "../../common/described";
import { OptionError } from "../../common/errors";
import { latex, markdown, type Markup, refuseOptions } from "../../common/markup";
import type { DataFrame } from "../danfo";
import { isFrame } from "../describe-frame";
import { dataOf, frameHolding, frameOf } from "../frame";
import { asCells, type FrameData } from "../held-columns";
import { toTable, type TableInput } from "../table";
import { markedUp } from "../write/marked-up";
import { arrange } from "./arrange";
import { count, type CountOptions } from "./count";
import { distinct } from "./distinct";
import { filter } from "./filter";
import { join, type JoinKind, type JoinOptions } from "./join";
import type { JoinKeys } from "./join-keys";
import { mutate } from "./mutate";
import { pivotLonger, type PivotLongerOptions } from "./pivot-longer";
import { pivotWider, type PivotWiderOptions } from "./pivot-wider";
import { round } from "./round";
import { naming, Scope, type Result } from "./scope";
import { rename, select } from "./select";
import { endRows, slice, sliceExtreme, type SliceOptions } from "./slice";
import { summarise } from "./summarise";

/** The groups of one call, and the values of your own that its expressions use by name. */
export interface VerbOptions {
  /** The column, or columns, that make the groups. Default: those of `groupBy`, or none. */
  by?: string | readonly string[];
  [yourValue: string]: unknown;
}

type Texts = string | readonly string[];

/** A value for each row: an array, a Series, or a function of the row. A row's cells have whatever type Danfo's have. */
type RowValues =
  ArrayLike<Label | null> | { readonly values: unknown[] } | ((row: Record<string, DataFrame[string]>) => unknown);

type Definitions = Texts | Readonly<Record<string, string | number | boolean | null | RowValues>>;

/** dplyr's verbs. They are methods of DataFrames, points and polygons, and never change the table that they are called on. */
export abstract class Verbs<Self> extends Described {
  /** @internal The columns, once they are known to match the geometry. */
  abstract checkedData(caller: string): DataFrame;

  /** @internal The same kind of thing with these columns. `rows` has each row's old position, or -1. */
  abstract withData(data: DataFrame, rows?: Int32Array): Self;

  /**
   * Keeps the rows where every condition is true. A row where one is missing is left out.
   * @example
   * trees.filter("dbh >= least & species %in% c('pine', 'fir')", { least: 12 });
   */
  filter(condition: Texts | RowValues, ...more: (Texts | VerbOptions)[]): Self;
  filter(...args: unknown[]): Self {
    return changed(this, "filter", (data) => filter(data, args));
  }

  /**
   * Adds or replaces columns, each of which can use those before it. `null` removes one.
   * @example
   * trees.mutate({ ba: "pi * (dbh / 200)^2", share: "ba / sum(ba)" }, { by: "plotID" });
   */
  mutate(columns: Definitions, ...more: (string | VerbOptions)[]): Self;
  mutate(...args: unknown[]): Self {
    return changed(this, "mutate", (data) => mutate(data, args));
  }

  /**
   * Keeps columns by name, by range (`"a:c"`), by `starts_with`, `ends_with` or `contains`, or all but some (`"-a"`).
   * @example
   * trees.select("plotID", "dbh:height");
   */
  select(...columns: (Texts | Readonly<Record<string, string>>)[]): Self {
    return changed(this, "select", (data) => select(data, columns));
  }

  /**
   * Renames columns, given as `"new = old"` or as `{ old: "new" }`.
   * @example
   * trees.rename("diameter = dbh");
   */
  rename(...names: (string | Readonly<Record<string, string>>)[]): Self {
    return changed(this, "rename", (data) => rename(data, names));
  }

  /**
   * Sorts the rows. Ties keep their order, and missing values come last.
   * @example
   * trees.arrange("species", "desc(dbh)");
   */
  arrange(...columns: (Texts | VerbOptions)[]): Self {
    return changed(this, "arrange", (data) => arrange(data, columns));
  }

  /**
   * Gives a row for each group, in the order of their keys. A missing value makes its summary missing, unless `na.rm = TRUE`.
   * @example
   * trees.summarise({ n: "n()", dbh: "mean(dbh, na.rm = TRUE)" }, { by: "species" });
   */
  summarise(summaries: Texts | Readonly<Record<string, string>>, ...more: (string | VerbOptions)[]): DataFrame;
  summarise(...args: unknown[]): DataFrame {
    return frameHolding(naming("summarise", () => summarise(dataIn(this, "summarise"), args)));
  }

  /** Another spelling of `summarise`. */
  summarize(summaries: Texts | Readonly<Record<string, string>>, ...more: (string | VerbOptions)[]): DataFrame {
    return this.summarise(summaries, ...more);
  }

  /**
   * Counts the rows with each value of some columns, in a column `n`.
   * @example
   * trees.count("species", { sort: true });
   */
  count(...columns: (Texts | CountOptions)[]): DataFrame {
    return frameHolding(naming("count", () => count(dataIn(this, "count"), columns)));
  }

  /**
   * Keeps the first row with each value of some columns, or of all. `{ keepAll: true }` keeps the other columns too.
   * @example
   * trees.distinct("plotID", "species");
   */
  distinct(...columns: (Texts | { keepAll?: boolean })[]): Self {
    return changed(this, "distinct", (data) => distinct(data, columns));
  }

  /**
   * Makes later verbs work within groups, until `ungroup`. As in dplyr, `summarise` takes off the last key.
   * @example
   * trees.groupBy("species").summarise({ dbh: "mean(dbh)" });
   */
  groupBy(...columns: Texts[]): Self {
    return changed(this, "groupBy", (data) => {
      const scope = new Scope("groupBy", { ...data, groups: [] });
      const groups = scope.keyColumns(columns);
      if (!groups.length) throw new OptionError(`groupBy needs a column, as in groupBy("species").`);
      return { ...scope.data, groups };
    });
  }

  /** Undoes `groupBy`. */
  ungroup(): Self {
    return changed(this, "ungroup", (data) => ({ ...data, groups: [] }));
  }

  /**
   * A column, or an expression's values, as a new array.
   * @example
   * const diameters = trees.pull("dbh");
   */
  pull<Value extends Label | null = number>(column: string): Value[] {
    const scope = new Scope("pull", dataIn(this, "pull"));
    const names = naming("pull", () => scope.keyColumns(column));
    if (names.length !== 1) throw new OptionError("pull takes one column. For several, use select.");
    return asCells(scope.columns.get(names[0])!) as Value[];
  }

  /** The first rows. */
  head(count = 5): Self {
    return changed(this, "head", (data) => endRows(data, "head", count));
  }

  /** The last rows. */
  tail(count = 5): Self {
    return changed(this, "tail", (data) => endRows(data, "tail", count));
  }

  /** Each group's rows from `start` up to but not including `end`, counted from 0 as in an array. */
  slice(start: number, end?: number): Self {
    return changed(this, "slice", (data) => slice(data, start, end));
  }

  /**
   * The rows with the largest values of a column, in each group.
   * @example
   * trees.sliceMax("dbh", { n: 3, by: "plotID" });
   */
  sliceMax(column: string, options: SliceOptions = {}): Self {
    return changed(this, "sliceMax", (data) => sliceExtreme(data, "sliceMax", column, options));
  }

  /** The rows with the smallest values of a column, in each group. */
  sliceMin(column: string, options: SliceOptions = {}): Self {
    return changed(this, "sliceMin", (data) => sliceExtreme(data, "sliceMin", column, options));
  }

  /**
   * Spreads one column into a column for each value of another. A point or polygon has its first row's geometry.
   * @example
   * trees.count("plotID", "species").pivotWider({ namesFrom: "species", valuesFrom: "n", valuesFill: 0 });
   */
  pivotWider(options: PivotWiderOptions = {}): Self {
    return changed(this, "pivotWider", (data) => pivotWider(data, options));
  }

  /**
   * Stacks several columns into one of names and one of values.
   * @example
   * plots.pivotLonger(["red", "nir"], { namesTo: "band", valuesTo: "reflectance" });
   */
  pivotLonger(...columns: (Texts | PivotLongerOptions)[]): Self {
    return changed(this, "pivotLonger", (data) => pivotLonger(data, columns));
  }

  /**
   * Adds the columns of another table's matching rows, and keeps every row of this one.
   * @example
   * trees.leftJoin(plots, { by: { PLT_CN: "CN" } });
   */
  leftJoin(other: TableInput, by?: JoinKeys | JoinOptions): Self {
    return joined(this, other, "left", by);
  }

  /** As `leftJoin`, but keeps only the rows that match. */
  innerJoin(other: TableInput, by?: JoinKeys | JoinOptions): Self {
    return joined(this, other, "inner", by);
  }

  /** As `leftJoin`, but keeps every row of the other table instead. */
  rightJoin(other: TableInput, by?: JoinKeys | JoinOptions): Self {
    return joined(this, other, "right", by);
  }

  /** As `leftJoin`, but keeps every row of both tables. */
  fullJoin(other: TableInput, by?: JoinKeys | JoinOptions): Self {
    return joined(this, other, "full", by);
  }

  /** Keeps the rows that have a match in another table, and adds no columns. */
  semiJoin(other: TableInput, by?: JoinKeys | JoinOptions): Self {
    return joined(this, other, "semi", by);
  }

  /** Keeps the rows that have no match in another table. */
  antiJoin(other: TableInput, by?: JoinKeys | JoinOptions): Self {
    return joined(this, other, "anti", by);
  }

  /**
   * Rounds every column of numbers to so many decimals, by default 1 as in Danfo, and keeps the other columns.
   * @example
   * trees.round(2);
   */
  override round(digits = 1): Rounded<this> {
    return changed(this, "round", (data) => round(data, digits)) as Rounded<this>;
  }

  /**
   * Every row as a Markdown table. Numbers that are not rounded have about five significant digits.
   * @example
   * console.log(trees.count("species").toMarkdown());
   */
  override toMarkdown(): string;
  override toMarkdown(...given: unknown[]): string {
    return asMarkup(this, markdown, given);
  }

  /**
   * Every row as a LaTeX `tabular`, which needs no package.
   * @example
   * console.log(trees.count("species").toLatex());
   */
  override toLatex(): string;
  override toLatex(...given: unknown[]): string {
    return asMarkup(this, latex, given);
  }
}

/** The verbs whose names Danfo lacks. The build declares them on Danfo's class. */
export type FrameVerbs = Omit<
  Verbs<DataFrame>,
  "count" | "rename" | "head" | "tail" | Exclude<keyof Described, "toMarkdown" | "toLatex">
>;

/** @internal The columns of any form of table. A DataFrame has the verbs without extending their class. */
export function dataIn(table: unknown, verb: string): FrameData {
  if (isFrame(table)) return dataOf(table);
  return dataOf(table instanceof Verbs ? table.checkedData(verb) : frameOf(toTable(table, verb)));
}

function changed<Self>(table: Verbs<Self>, verb: string, change: (data: FrameData) => Result): Self {
  const result = naming(verb, () => change(dataIn(table, verb)));
  const frame = frameHolding(result);
  return table instanceof Verbs ? table.withData(frame, result.rows) : (frame as Self);
}

function asMarkup(given: unknown, markup: Markup, args: readonly unknown[]): string {
  refuseOptions(markup, args);
  const { columns, ids, hasOwnIds } = toTable(given as TableInput, markup.method);
  return markedUp(markup, hasOwnIds ? [["", ids], ...columns] : columns);
}

function joined<Self>(table: Verbs<Self>, other: TableInput, kind: JoinKind, by?: JoinKeys | JoinOptions): Self {
  return changed(table, `${kind}Join`, (data) => join(data, dataIn(other, `${kind}Join`), kind, by));
}
