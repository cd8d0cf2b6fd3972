import { DataError, OptionError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { listOf, quote } from "../common/wording";
import { membersOf } from "../formula/groups";
import { repeatedIn, type NamedCells } from "../table/cells";
import { NO_CLASS, rowName } from "../table/column";
import { toTable, type Table, type TableInput } from "../table/table";
import { checkNameIsFree, withColumns, type WithColumns } from "./with-columns";

/** What `dominant` calls its column, and empty plots. */
export interface DominantOptions {
  /** The new column's name. Default: `"dominant"`. */
  name?: string;
  /** The class of a plot whose amounts are all 0, or `null` for missing. Default: `"none"`. */
  none?: string | null;
}

/** What `shares` and `hellinger` call their columns. */
export interface SharesOptions {
  /** The new group's name, which gives columns `<name>.<class>`. Default: `"share"` or `"hellinger"`. */
  name?: string;
}

/**
 * Adds each plot's class with the greatest amount, or the first of those that tie. `group` is `"ba"` for the columns
 * `ba.<class>` that `tally` makes, or a list of columns.
 * @example dominant(tallied, "ba")
 */
export function dominant<Plots extends TableInput>(
  plots: Plots,
  group: string | readonly string[],
  options: DominantOptions = {},
): WithColumns<Plots> {
  const none = is.rule("text or null", (value) => value === null || is.text.test(value));
  checkOptions("dominant", options, { name: is.text, none });
  const { name = "dominant", none: emptyClass = NO_CLASS } = options;
  const table = toTable(plots, "dominant");
  const { classes, amounts, totals } = compositionOf("dominant", table, group);
  checkNameIsFree("dominant", name, table.names, false);
  const cells = Array.from(totals, (total, row) => {
    if (!(total > 0)) return total === 0 ? emptyClass : null;
    return classes[amounts.reduce((best, values, at) => (values[row] > amounts[best][row] ? at : best), 0)];
  });
  return withColumns(table, [[name, cells]]);
}

/**
 * Adds each class's share of its plot's total, as `share.<class>`. An empty plot gets 0. `group` is as in `dominant`.
 * @example shares(tallied, "ba")
 */
export function shares<Plots extends TableInput>(
  plots: Plots,
  group: string | readonly string[],
  options: SharesOptions = {},
): WithColumns<Plots> {
  checkOptions("shares", options, { name: is.text });
  return scaled("shares", plots, group, options.name ?? "share", (share) => share);
}

/**
 * Adds the square roots of the `shares`, as `hellinger.<class>`, so that distances between plots are Hellinger's.
 * @example hellinger(tallied, "ba")
 */
export function hellinger<Plots extends TableInput>(
  plots: Plots,
  group: string | readonly string[],
  options: SharesOptions = {},
): WithColumns<Plots> {
  checkOptions("hellinger", options, { name: is.text });
  return scaled("hellinger", plots, group, options.name ?? "hellinger", Math.sqrt);
}

function scaled<Plots>(
  caller: string,
  plots: Plots,
  group: string | readonly string[],
  name: string,
  scale: (share: number) => number,
): WithColumns<Plots> {
  const table = toTable(plots, caller);
  const { classes, amounts, totals } = compositionOf(caller, table, group);
  checkNameIsFree(caller, name, table.names, true);
  const added = amounts.map((values, at): NamedCells => [
    `${name}.${classes[at]}`,
    values.map((value, row) => (totals[row] === 0 ? 0 : scale(value / totals[row]))),
  ]);
  return withColumns(table, added);
}

/** A group's classes, each one's column, and each plot's total, which is missing if any of its amounts is. */
function compositionOf(
  caller: string,
  table: Table,
  group: string | readonly string[],
): { classes: string[]; amounts: Float64Array[]; totals: Float64Array } {
  checkValue(caller, "the group", group, is.oneOrList(is.text));
  const prefix = typeof group === "string" ? group.replace(/\.\*?$/, "") : undefined;
  const names = prefix === undefined ? Array.from(group, (name) => table.nameOf(name)) : membersOf(prefix, table.names);
  if (!names.length)
    throw new OptionError(
      `${caller} found no columns${prefix === undefined ? "" : ` named "${prefix}.<class>"`}. Make them with tally's option by, or give a list of columns.`,
    );
  if (repeatedIn(names).length) throw new OptionError(`${caller}: the group names ${listOf(repeatedIn(names))} twice.`);
  const totals = new Float64Array(table.rowCount);
  const amounts = names.map((name) => {
    const { values, levels } = table.column(name);
    const bad = levels
      ? values.findIndex((code) => code >= 0)
      : values.findIndex((value) => value < 0 || value === Infinity);
    if (bad >= 0)
      throw new DataError(
        `${caller} needs amounts of 0 or more, but column ${quote(name)} has ${quote(table.cells(name)[bad])} in ` +
          `${rowName(table.ids, bad)}. Correct it, or list the group's columns without it.`,
      );
    values.forEach((value, row) => (totals[row] += value));
    return values;
  });
  return { classes: names.map((name) => name.slice(prefix === undefined ? 0 : prefix.length + 1)), amounts, totals };
}
