import { labelText, range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { repeatedIn, unusedName, type NamedCells } from "../table/cells";
import { rowName } from "../table/column";
import { checkTableSize } from "../table/limits";
import { toTable, type Table, type TableInput } from "../table/table";
import { warnOfRepeatedTrees, warnOfTreeFills } from "./check-trees";
import { classesOf, numbersOf, truthOf } from "./expressions";
import { matchPlots } from "./match-plots";
import { checkNameIsFree, withColumns, type WithColumns } from "./with-columns";

/** What to add up on each plot. Expressions are those of formulas, over the trees' columns. */
export interface TallyOptions {
  /**
   * The trees' column that holds their plot's ID, or several that do so together, such as `["plot", "year"]`. `7` meets
   * `"007"`.
   */
  key: string | readonly string[];
  /** The plots' column, or columns, that `key` meets. Default: those named as in `key` if there are such, else the index. */
  id?: string | readonly string[];
  /** Each new column's name, with the expression to sum: `{ ba: "BA * TPA_UNADJ" }`. Default: none. */
  sum?: Readonly<Record<string, string>>;
  /** The name of a new column that counts the trees. Default: none. */
  count?: string;
  /**
   * A column or expression of classes, such as species. Each sum and count is also given as `ba.<class>`. Spaces and
   * signs in a class become `_`, and trees with no class go in `ba.unknown`. Default: none.
   */
  by?: string;
  /**
   * The trees to include, such as `"STATUSCD == 1 & DIA >= 5"`. With missing values, `&` and `|` work as in R. Default:
   * all.
   */
  where?: string;
  /** Whether to warn of fill values, such as -9999, and of trees that are listed twice. Default true. */
  check?: boolean;
}

const rules: Rules<TallyOptions> = {
  key: is.oneOrList(is.text),
  id: is.oneOrList(is.text),
  sum: is.rule(
    `names with their expressions, such as { ba: "BA * TPA" }`,
    (value) => is.object.test(value) && Object.entries(value as object).every((entry) => entry.every(is.text.test)),
  ),
  count: is.rule(`a name for the column, such as "stems"`, is.text.test),
  by: is.text,
  where: is.text,
  check: is.boolean,
};

/** The class of trees that have none, so that the classes always add up to the total. */
const UNKNOWN = "unknown";

/**
 * Sums a tree list by plot, and gives the plots with the sums as new columns. A plot with no trees gets 0. Trees with
 * no plot or no value are left out, and counted in a warning.
 * @example tally(plots, trees, { key: "plotID", sum: { ba: "pi * (dbh / 200)^2 * perHectare" }, by: "species" })
 */
export function tally<Plots extends TableInput>(
  plots: Plots,
  trees: TableInput,
  options: TallyOptions,
): WithColumns<Plots> {
  checkOptions("tally", options, rules);
  const { key, id, sum = {}, count, by, where, check = true } = options;
  checkValue("tally", "key", asList(key)[0], { ...is.text, wanted: "the trees' column of plot IDs" });
  const [plotTable, treeTable] = [toTable(plots, "tally"), toTable(trees, "tally")];
  const amounts = Object.entries(sum).map(([name, expression]) => ({
    name,
    values: numbersOf(treeTable, expression, `tally's sum ${quote(name)}`),
  }));
  if (count) amounts.push({ name: count, values: new Float64Array(treeTable.rowCount).fill(1) });
  if (!amounts.length) throw new OptionError(`tally needs a sum, as in { sum: { ba: "BA * TPA" } }, or a count.`);
  for (const amount of amounts) {
    const others = amounts.filter((other) => other !== amount).map(({ name }) => name);
    checkNameIsFree("tally", amount.name, [...plotTable.names, ...others], by !== undefined);
  }

  const plotOf = matchPlots(plotTable, treeTable, asList(key), id === undefined ? undefined : asList(id));
  const keys = treeTable.values(asList(key)[0]);
  /** The rows that pass. The others are counted in a warning, where `fault` says what they have and what follows. */
  const sift: Sift = (rows, passes, fault) => {
    const [passed, failed] = parted(rows, passes);
    if (failed.length)
      warn(
        `tally: ${counted(failed.length, "tree")} ${fault}. The first is in ${rowName(treeTable.ids, failed[0])}; ` +
          `by ${asList(key)[0]}: ${listOf(new Set(Array.from(failed, (row) => keys[row])), 3)}.`,
      );
    return passed;
  };
  const truth = where === undefined ? undefined : truthOf(treeTable, where, "tally's where");
  const all = new Int32Array(range(treeTable.rowCount));
  const possible = truth ? parted(all, (row) => truth[row] !== 0)[0] : all;
  const placed = sift(possible, (row) => plotOf[row] >= 0, "left out, with no plot");
  const kept = truth
    ? sift(placed, (row) => !Number.isNaN(truth[row]), `left out, with no value for ${where}`)
    : placed;
  if (where && treeTable.rowCount && !placed.length)
    warn(`tally: no tree on any plot meets ${where}, so all sums are 0.`);
  if (check) {
    warnOfTreeFills(treeTable, Object.values(sum), kept);
    warnOfRepeatedTrees(treeTable, plotOf, keys);
  }

  const classes = by === undefined ? undefined : treeClasses(treeTable, by, kept, sift);
  const width = 1 + (classes?.names.length ?? 0);
  checkTableSize("tally: the result", plotTable.rowCount, plotTable.names.length + amounts.length * width);
  const added = amounts.flatMap(({ name, values }): NamedCells[] => {
    const sums = range(width).map(() => new Float64Array(plotTable.rowCount));
    const rows = sift(kept, (row) => !Number.isNaN(values[row]), `left out of ${quote(name)}, with no value`);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (!Number.isFinite(values[row]))
        throw new DataError(
          `tally: ${sum[name]} is infinite for the tree in ${rowName(treeTable.ids, row)}. Correct it, or leave it out with where.`,
        );
      sums[0][plotOf[row]] += values[row];
      if (classes) sums[1 + classes.positionOf(row)][plotOf[row]] += values[row];
    }
    return sums.map((cells, at) => [at ? `${name}.${classes!.names[at - 1]}` : name, cells]);
  });
  return withColumns(plotTable, added);
}

type Sift = (rows: Int32Array, passes: (row: number) => boolean, fault: string) => Int32Array;

function parted(rows: Int32Array, passes: (row: number) => boolean): [passed: Int32Array, failed: Int32Array] {
  const [passed, failed] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  let count = 0;
  for (let at = 0; at < rows.length; at++)
    if (passes(rows[at])) passed[count++] = rows[at];
    else failed[at - count] = rows[at];
  return [passed.subarray(0, count), failed.subarray(0, rows.length - count)];
}

/** The classes that these rows have, named so that a formula needs no back-quotes, and each row's position among them. */
function treeClasses(
  trees: Table,
  by: string,
  rows: Int32Array,
  sift: Sift,
): { names: string[]; positionOf(row: number): number } {
  const { values, levels } = classesOf(trees, by, "tally's by");
  sift(rows, (row) => !Number.isNaN(values[row]), `put in the class ${quote(UNKNOWN)}, with no value for ${by}`);
  const labelOf = (code: number): string => labelText(levels[code] ?? UNKNOWN);
  // No class has the code after the last.
  const codeAt = (row: number): number => (values[row] >= 0 ? values[row] : levels.length);
  const isUsed = new Uint8Array(levels.length + 1);
  for (let at = 0; at < rows.length; at++) isUsed[codeAt(rows[at])] = 1;
  const codes = range(isUsed.length).filter((code) => isUsed[code]);
  const labels = [...new Set(codes.map(labelOf))];
  const plain = labels.map((label) => label.replace(/[^\p{L}\p{M}\p{Nd}._]+/gu, "_").replace(/(?<=.)_$/, ""));
  const [alike] = repeatedIn(labels.map((label) => label.toLowerCase().replace(/[\s_]/g, "")));
  if (alike !== undefined) {
    const spellings = labels.filter((label) => label.toLowerCase().replace(/[\s_]/g, "") === alike);
    warn(
      `tally: ${by} has the classes ${listOf(spellings)}, which were summed separately. If they are one, spell them alike.`,
    );
  }
  // A label that needs no change keeps its name, whatever the others become.
  const taken = new Set(labels.filter((label, at) => label === plain[at]));
  const positions = new Int32Array(isUsed.length);
  for (const code of codes) positions[code] = labels.indexOf(labelOf(code));
  return {
    names: labels.map((label, at) => (label === plain[at] ? label : unusedName(plain[at], taken))),
    positionOf: (row) => positions[codeAt(row)],
  };
}
