// The ways to say what a chart shows: by options, by columns in order, by a formula, or by two lists.
import type { Label } from "../../dsl/common/columns";
import { DataError, OptionError } from "../../dsl/common/errors";
import { checkValue, is } from "../../dsl/common/options";
import { quote } from "../../dsl/common/wording";
import type { Series } from "../../dsl/table/danfo";
import { frameContents, isFrame, isSeries } from "../../dsl/table/describe-frame";
import { cellsOfList } from "../../dsl/table/frame";
import { keepLevelOrder } from "../../dsl/table/held-columns";
import { Table } from "../../dsl/table/table";
import { isList } from "./charts/variables";
import { RASTER_OPTION_NAMES, refuseForeignOptions } from "./foreign-options";

export type List = Series | ArrayLike<Label | null>;

/** Two lists as a table, under their own names if they have them. */
function tableOfLists(caller: string, lists: unknown[]): Table {
  const [x, y] = lists.map((list) => cellsOfList(list, caller));
  if (x.length !== y.length)
    throw new DataError(`${caller}: x has ${x.length} values but y has ${y.length}. Give one of each for every point.`);
  const series = lists.map((list) => (isSeries(list) ? frameContents(list) : undefined));
  const ids = series[0]?.ids ?? series[1]?.ids ?? x.map((_, row) => row);
  // Two Series of the same rows may be in different orders.
  const rowsOfY = new Map(series[0] && series[1]?.ids.map((id, row) => [id, row]));
  const paired = ids.every((id) => rowsOfY.has(id)) ? ids.map((id) => y[rowsOfY.get(id)!]) : y;
  // Danfo names a Series "0" when it has no name.
  const names = series.map((contents, side) => contents?.names[0].replace(/^0$/, "") || "xy"[side]);
  const [xName, yName] = names[0] === names[1] ? names.map((name, side) => `${name} (${"xy"[side]})`) : names;
  return new Table(
    [
      [xName, x],
      [yName, keepLevelOrder(y, paired)],
    ],
    [...ids],
  );
}

/** The parts of a text between the signs that stand outside brackets and quotes. */
function splitAt(sign: RegExp, text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/`[^`]*`|"[^"]*"|'[^']*'|[^]/g)) {
    depth += Number(token === "(") - Number(token === ")");
    if (!depth && token.length === 1 && sign.test(token)) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim().replace(/^`([^`]*)`$/, "$1"));
}

const isFormula = (value: unknown): value is string => typeof value === "string" && value.includes("~");
const termsOf = (text = ""): string[] => splitAt(/[+*~]/, text).filter((term) => term && term !== ".");

/** `y ~ x + color | facet`, as in R's boxplot and lattice. */
function optionsOfFormula(caller: string, formula: string): Record<string, unknown> {
  const [left, right = "", ...more] = splitAt(/~/, formula);
  const [predictors, panels, ...others] = splitAt(/\|/, right);
  const [ys, [x, color, ...rest], facets] = [splitAt(/\+/, left).filter(Boolean), termsOf(predictors), termsOf(panels)];
  if (!x || more.length || others.length || rest.length)
    throw new OptionError(
      `${caller}: a chart's formula is "y ~ x", "y ~ x + color" or "y ~ x | facet", not ${quote(formula)}.`,
    );
  return { x, y: ys.length > 1 ? ys : ys[0], color, facet: facets.length ? facets : undefined };
}

/** A call's arguments as the value to draw and its options. `lone` is the option that a single name stands for. */
export function readCall(caller: string, args: unknown[], lone = "x"): [value: unknown, options: object] {
  const given = args.filter((each, at) => !at || each !== undefined);
  if (isFormula(given[0]) && given.length > 1) {
    const { data, ...rest } = (given[1] ?? {}) as { data?: unknown };
    const isDataOption = given.length === 2 && data && Object.getPrototypeOf(given[1]) === Object.prototype;
    return readCall(caller, isDataOption ? [data, given[0], rest] : [given[1], given[0], ...given.slice(2)], lone);
  }
  let value = given[0];
  const rest = given.slice(1);
  let named: Record<string, unknown> = {};
  // A model of one response predicts a table of one column.
  const [x, y] = [value, rest[0]].map((each) =>
    isFrame(each) && each.columns.length === 1 ? each.column(each.columns[0]) : each,
  );
  if (isList(x) && isList(y)) {
    rest.shift();
    const table = tableOfLists(caller, [x, y]);
    [value, named] = [table, { x: table.names[0], y: table.names[1] }];
  } else if (isFormula(rest[0])) named = optionsOfFormula(caller, rest.shift() as string);
  else if (typeof rest[0] === "string")
    named = typeof rest[1] === "string" ? { x: rest.shift(), y: rest.shift() } : { [lone]: rest.shift() };
  const [options = {}] = rest;
  checkValue(caller, "the options", options, is.object);
  refuseForeignOptions(caller, options as object, lone === "bands" ? RASTER_OPTION_NAMES : undefined);
  const entries = Object.entries(named).filter(([, each]) => each !== undefined);
  const { facet } = options as { facet?: unknown };
  return [
    value,
    { ...Object.fromEntries(entries), ...(options as object), ...(isFormula(facet) && { facet: termsOf(facet) }) },
  ];
}
