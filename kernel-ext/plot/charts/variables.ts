// The columns of a table, or the bands of a raster, as a chart reads them.
import { categorical, type Column, type RowId } from "../../../dsl/common/columns";
import { DataError } from "../../../dsl/common/errors";
import { asList } from "../../../dsl/common/options";
import { matchName, quote } from "../../../dsl/common/wording";
import { asCategories } from "../../../dsl/expression/labels";
import { namerOf } from "../../../dsl/raster/legend";
import { Raster } from "../../../dsl/raster/raster";
import { valuesOfList, type NamedCells } from "../../../dsl/table/cells";
import { isFrame, isSeries } from "../../../dsl/table/describe-frame";
import { asCells } from "../../../dsl/table/held-columns";
import { isRecord, Table, toTable } from "../../../dsl/table/table";
import { naming, Scope } from "../../../dsl/table/verbs/scope";
import type { Pixels } from "../maps/pixels";
import { chooseNames } from "../picture";
import { isColor } from "../scales";
import type { NamedColumn } from "./colored-dots";

export interface Variables {
  column(name: string): NamedColumn;
  /** A column as classes, even if it holds numbers, such as species codes. `role` is the option that named it. */
  classes(name: string, role: string, most: number): Required<NamedColumn>;
  rowCount: number;
  ids?: readonly RowId[];
  /** What a row is, to title an axis of counts. */
  unit: string;
}

/** Whether a value is a Series or a list of values, rather than of records. */
export function isList(value: unknown): boolean {
  return (
    isSeries(value) || (!isFrame(value) && valuesOfList(value) !== undefined && !isRecord((value as unknown[])[0]))
  );
}

/** The options that name columns, and so may be expressions. */
const COLUMN_OPTIONS = ["x", "y", "color", "facet", "error", "lower", "upper"];

/** A table with a column for each option that is an expression, such as `log(HT)`. */
function withExpressions(table: Table, caller: string, options: object): Table {
  const texts = Object.entries(options).flatMap(([name, value]) =>
    COLUMN_OPTIONS.includes(name) ? asList(value ?? []) : [],
  );
  const expressions = [...new Set<string>(texts)].filter(
    (text) => /[-+*/^<>=(%]/.test(text) && matchName(text, table.names) === undefined && !isColor(text),
  );
  if (!expressions.length) return table;
  const { names, rowCount, ids, location } = table;
  const scope = new Scope(caller, { names, rowCount, columns: names.map((name) => table.cells(name)) });
  const computed = expressions.map((text): NamedCells =>
    naming(caller, () => [text, asCells(scope.compute(scope.items(text, "")[0]))]),
  );
  return new Table([...table.columns, ...computed], ids, location);
}

/** A raster as it is, and a table or a list as a `Table`. */
export function toChartable(value: unknown, caller: string, options: object): Raster | Table {
  if (value instanceof Raster) return value;
  const table = toTable(isList(value) && !isSeries(value) ? { value } : value, caller);
  // Danfo names a Series "0" when it has no name.
  const isUnnamed = isSeries(value) && table.names[0] === "0" && !Object.values(options).includes("0");
  return withExpressions(isUnnamed ? new Table([["value", table.cells("0")]], table.ids) : table, caller, options);
}

export const namesOf = (source: Raster | Table): readonly string[] =>
  source instanceof Raster ? source.bands : source.names;

export const nounOf = (source: Raster | Table): string => (source instanceof Raster ? "band" : "column");

/** The source's spelling of the names that an option gives, if it is given. */
export function findNames(caller: string, source: Raster | Table, names?: string | readonly string[]): string[] {
  return chooseNames(namesOf(source), names ?? [], { caller, noun: nounOf(source), option: "" }).names;
}

function fewClasses(
  caller: string,
  name: string,
  column: Required<Column>,
  role: string,
  most: number,
): Required<NamedColumn> {
  const { length } = column.levels;
  if (length <= most) return { name, unit: "", ...column };
  const advice =
    typeof column.levels[0] === "number"
      ? `Make classes with { ${role}: "cut(${name}, 5)" }`
      : "Filter the table first";
  throw new DataError(
    `${caller}: ${role} must have at most ${most} classes, but ${quote(name)} has ${length.toLocaleString("en")} different values. ${advice}.`,
  );
}

/** Rows with no class get one of their own, so that none vanishes unnoticed. */
function withMissingClass(column: Required<Column>): Required<Column> {
  const { values, levels } = column;
  if (!values.some(Number.isNaN)) return column;
  return { values: values.map((code) => (code >= 0 ? code : levels.length)), levels: [...levels, "(missing)"] };
}

export function tableVariables(caller: string, table: Table): Variables {
  return {
    column: (name) => ({ name, unit: table.unitOf(name), ...table.column(name) }),
    classes(name, role, most) {
      const column = fewClasses(caller, name, table.categories(name), role, most);
      return role === "color" ? column : { ...column, ...withMissingClass(column) };
    },
    rowCount: table.rowCount,
    ids: table.ids,
    unit: "Count",
  };
}

export function rasterVariables(caller: string, raster: Raster, { bands }: Pixels): Omit<Variables, "unit"> {
  const column = (name: string): NamedColumn => {
    const band = raster.bands.indexOf(name);
    const [values, { levels, unit }] = [bands[band], raster.bandInfo[band]];
    if (!levels) return { name, unit, values };
    const nameOf = namerOf(raster.bandInfo[band]);
    return { name, ...categorical(Array.from(values, (value) => (levels.has(value) ? nameOf(value) : value))) };
  };
  const classes: Variables["classes"] = (name, role, most) =>
    fewClasses(caller, name, asCategories(column(name)), role, most);
  return { column, classes, rowCount: bands[0].length };
}
