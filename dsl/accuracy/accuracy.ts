import { isMissing, labelText, range, type Label } from "../common/columns";
import { Described } from "../common/described";
import { DataError, OptionError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { checkOptions, is, type Rules } from "../common/options";
import { listOf, matchName, quote } from "../common/wording";
import { type WorkOptions, workRules } from "../common/work";
import { pickDesign, rowDesignOf, weightingNotes } from "../design/design";
import { type DesignOptions, designRules, readDesign } from "../design/options";
import { groupCodes, type GroupLabels } from "../holdout/groups";
import { independenceRules } from "../holdout/holdout";
import { Raster } from "../raster/raster";
import { isFrame } from "../table/describe-frame";
import { Points } from "../table/points";
import { toTable, Table, type TableInput } from "../table/table";
import { type BreakdownOptions, breakdownRules } from "./breakdown";
import { accuracyOfMap, type MapAccuracyOptions } from "./map-accuracy";
import { assessedOf, factorTest, isValues, pairUp, type Values } from "./observations";
import { accuracyReport, type AccuracyReport } from "./report";
import { accuracyOfRasters } from "./two-rasters";

export interface AccuracyOptions extends DesignOptions, BreakdownOptions {
  /** The cluster in which each plot was drawn, for the intervals: a column's name, or a label for each row. Default: none. */
  groups?: GroupLabels | false;
  /** Variables whose numbers stand for classes: their names, or `true` for all. Text and booleans always are classes. */
  factors?: boolean | string | readonly string[];
}

const factors = is.either(is.boolean, is.oneOrList(is.text));
const sampleRules = { ...designRules, groups: independenceRules.groups };
const rules: Rules<AccuracyOptions> = { ...breakdownRules, factors, ...sampleRules };

// First, because a column such as `table.height` has the type `any`, and would match the next form and be a promise.
/**
 * The accuracy of predictions against observations: two lists or columns, paired as two tables are. Other forms take a
 * map and plots, two tables, or two rasters.
 * @example accuracy([12, 20, 31], [14, 19, 27]).rmse
 */
export function accuracy(observed: Values, predicted: Values, options?: AccuracyOptions): AccuracyReport;
/**
 * The accuracy of a map at some plots: `Points`, or a table with coordinates, in any CRS. Only the parts of the map that
 * hold plots are read. Plots that are off the map or on no data are counted and left out. It warns if the map seems to
 * be in other units, or to hold fill values or class codes among its numbers.
 * @example await accuracy(plots, map, { variable: "height", by: "forestType", bins: true })
 */
export function accuracy(plots: TableInput, map: Raster, options?: MapAccuracyOptions): Promise<AccuracyReport>;
/**
 * The accuracy of the `preds` of `trainNN` or `crossValidate`, or of any table with the columns `observed` and
 * `predicted` (and, if wanted, `variable` and `fold`).
 * @example accuracy(plots.data.height, model.predictIndependent().height)
 */
export function accuracy(preds: TableInput | null, options?: AccuracyOptions): AccuracyReport;
/**
 * The accuracy of a list of predictions, or of each column that a table of predictions shares with the observations.
 * Rows are paired by ID where both have an index and every predicted ID is among the observed. Otherwise they are
 * paired by position, unless both have IDs of their own, which is an error. A design's columns are those of `observed`.
 */
export function accuracy(
  observed: Values | TableInput,
  predicted: Values | TableInput,
  options?: AccuracyOptions,
): AccuracyReport;
/**
 * The accuracy of a map over every cell where the truth is known, at any size. The rasters share a grid. Bands are
 * paired by name, or as the only band of each. Classes pair by label. It is a census, so it has no interval.
 */
export function accuracy(
  truth: Raster,
  map: Raster,
  options?: Pick<AccuracyOptions, "factors" | "bins"> & WorkOptions,
): Promise<AccuracyReport>;
/** The accuracy of a map at some plots, with the map first, as `estimateZones` has it. */
export function accuracy(map: Raster, plots: TableInput, options?: MapAccuracyOptions): Promise<AccuracyReport>;
export function accuracy(
  first: Values | TableInput | Raster | null,
  second: Values | TableInput | Raster | AccuracyOptions = {},
  third: AccuracyOptions & MapAccuracyOptions = {},
): AccuracyReport | Promise<AccuracyReport> {
  if (first instanceof Raster && second instanceof Raster) {
    checkOptions<Pick<AccuracyOptions, "factors" | "bins">>("accuracy", third, {
      factors,
      bins: breakdownRules.bins,
      ...workRules,
    });
    return accuracyOfRasters(first, second, third);
  }
  if (first instanceof Raster || second instanceof Raster) {
    const [map, plots] = first instanceof Raster ? [first, second] : [second as Raster, first];
    const isTable =
      plots instanceof Points || (!(plots instanceof Described) && !isValues(plots) && holdsData(plots, []));
    if (isTable) return accuracyOfMap(plots as TableInput, map, third);
    throw new OptionError(
      'accuracy compares a raster with plots that have coordinates, as in await accuracy(plots, map, { variable: "height" }), ' +
        "or with another raster, as in await accuracy(truth, map). For a raster's values at points, use extractPoints.",
    );
  }
  if (first === null)
    throw new OptionError("accuracy: there are no predictions. trainNN makes them only if given inTrain or inTest.");
  if (first instanceof Described && !(first instanceof Points))
    throw new OptionError(
      "accuracy takes predictions, such as the preds of trainNN. For a model, call model.accuracy().",
    );
  if (holdsData(second, first)) {
    checkOptions<AccuracyOptions>("accuracy", third, rules);
    return pairedReport(first, second, third);
  }
  if (isValues(first) && !(Array.isArray(first) && !first.length))
    throw new OptionError("accuracy: a list of observed values needs a list of predictions beside it.");
  checkOptions("accuracy", second, rules);
  return longTableReport(toTable(first as TableInput, "accuracy"), second);
}

/** Tells predictions from options. An object of columns has a list under a name that is no option. */
function holdsData(input: unknown, first: Values | TableInput): input is Values | TableInput {
  if (typeof input !== "object" || input === null) return false;
  if (Array.isArray(input) || isValues(input) || isFrame(input)) return true;
  const lists = Object.entries(input).filter(([name, value]) => !/^factors?$/.test(name) && isValues(value));
  if (lists.some(([name]) => !Object.hasOwn(rules, name))) return true;
  return lists.length > 0 && (isValues(first) || !matchName("predicted", toTable(first, "accuracy").names));
}

function pairedReport(
  observed: Values | TableInput,
  predicted: Values | TableInput,
  options: AccuracyOptions,
): AccuracyReport {
  const { variables, rows, positions, count, table } = pairUp("accuracy", observed, predicted, options.factors);
  const sample = table ?? new Table([], range(count));
  const design = readDesign("accuracy", sample, options);
  const units = options.groups ? groupCodes(options.groups, sample) : undefined;
  const own = (design || units) && pickDesign({ ...rowDesignOf(design), clusters: units }, positions);
  return accuracyReport(
    variables.map((variable) => ({ ...variable, design: own })),
    { rows, by: options.by, bins: options.bins, caveats: weightingNotes(design, units) },
  );
}

function longTableReport(table: Table, options: AccuracyOptions): AccuracyReport {
  const cells = (name: string): readonly (Label | null)[] | undefined =>
    matchName(name, table.names) === undefined ? undefined : table.cells(name);
  const [observed, predicted, names, folds] = ["observed", "predicted", "variable", "fold"].map(cells);
  if (!observed || !predicted)
    throw new DataError(
      `accuracy: the table needs the columns "observed" and "predicted", but has ${listOf(table.names)}. ` +
        "To compare two columns, call accuracy(observed, predicted).",
    );
  if (options.by === "fold" && !folds) throw new DataError('accuracy: by "fold" needs a column named "fold".');
  for (const [name, keys] of [["variable", names] as const, ["fold", options.by === "fold" ? folds : []] as const]) {
    const row = keys?.findIndex(isMissing) ?? -1;
    if (row >= 0) throw new DataError(`accuracy: row ${quote(table.ids[row])} has no ${name}. Fill it in or drop it.`);
  }
  const groups = rowsByKey(observed.map((_, row) => labelText(names?.[row] ?? "observed")));
  const isFactor = factorTest("accuracy", options.factors ?? false, [...groups.keys()]);
  // A CSV file of numbers and classes together comes back with every cell as text.
  const allText = groups.size > 1 && !observed.some((cell) => typeof cell === "number" && !isMissing(cell));
  const design = readDesign("accuracy", table, options);
  const clusters = options.groups ? groupCodes(options.groups, table) : undefined;
  const variables = [...groups].map(([name, rows]) => {
    const sides = [observed, predicted].map((column) => rows.map((row) => column[row]));
    const read = allText && !isFactor(name) && spellFractions(sides.flat()) ? sides.map(asNumbers) : sides;
    const ids = rows.map((row) => table.ids[row]);
    let taken: Table | undefined;
    const own = (design || clusters) && pickDesign({ ...rowDesignOf(design, { rows }), clusters }, rows);
    return {
      ...assessedOf(name, ids, read, isFactor(name)),
      design: own,
      folds: folds && rows.map((row) => folds[row]!),
      table: () => (taken ??= table.take(rows)),
    };
  });
  return accuracyReport(variables, { by: options.by, bins: options.bins, caveats: weightingNotes(design, clusters) });
}

const asNumbers = (cells: (Label | null)[]): number[] => cells.map((cell) => Number(cell ?? NaN));

function spellFractions(cells: (Label | null)[]): boolean {
  const numbers = asNumbers(cells.filter((cell) => !isMissing(cell)));
  return numbers.every(Number.isFinite) && !numbers.every(Number.isInteger);
}
