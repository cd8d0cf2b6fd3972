// The options that describe a sample, read from a table's columns and checked.
import { categorical, type Column, isMissing, type Label, labelFinder, labelText } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { is, type Rules } from "../common/options";
import { counted, listOf, matchName, quote, suggestion } from "../common/wording";
import { type Cell, repeatedIn } from "../table/cells";
import { rowName } from "../table/column";
import type { Series } from "../table/danfo";
import { isSeries } from "../table/describe-frame";
import { cellsOfList } from "../table/frame";
import { refuseOtherOrder } from "../table/row-order";
import { isRecord, type Table, type TableInput, toTable } from "../table/table";

/** How the plots were sampled, where not every location had the same chance of a plot. */
export interface DesignOptions {
  /** The column of each plot's stratum, or a label for each row. It needs `strataAreas` or `sampleWeights`. Default: none. */
  strata?: string | Series | ArrayLike<Label>;
  /**
   * Each stratum's area, in any one unit: an object such as `{ rich: 400, poor: 1600 }`, or a table with a column of
   * strata and one of areas. A plot's weight is its stratum's area over the stratum's number of plots.
   */
  strataAreas?: Readonly<Record<string, number>> | TableInput;
  /** The column of the area that each plot stands for, or a number for each row. Only relative weights matter. Default: none. */
  sampleWeights?: string | Series | ArrayLike<number>;
}

const isColumn = is.rule(
  "a column's name, or a value for each row",
  (value) => is.text.test(value) || Array.isArray(value) || ArrayBuffer.isView(value) || isSeries(value),
);

export const designRules: Rules<DesignOptions> = {
  strata: isColumn,
  strataAreas: is.rule(
    "an object such as { rich: 400, poor: 1600 }, or a table of strata and areas",
    (value) => typeof value === "object" && value !== null,
  ),
  sampleWeights: isColumn,
};

/** What the options say of each row of a table. It has `weights`, or else `strata` and `areas`. */
export interface DesignColumns {
  /** Begins messages. */
  caller: string;
  strata?: Required<Column>;
  /** The area of each of the strata's levels. */
  areas?: Float64Array;
  weights?: Float64Array;
  /** The design in words, such as "a stratified sample (2 strata, weighted by their areas)". */
  text: string;
}

const badDesign = (verb: string, text: string, advice: string): DataError =>
  new DataError({ code: "bad-design", verb, text, advice });

export const unsampledStrata = (caller: string, labels: readonly Label[]): DataError =>
  badDesign(
    caller,
    `${counted(labels.length, "stratum has", "strata have")} an area but no plots: ${listOf(labels)}.`,
    `Nothing is known of that area. Merge it with a similar stratum, or leave it out of ${option("strataAreas")}.`,
  );

const numberIn = (cell: unknown): number =>
  typeof cell === "number" ? cell : typeof cell === "string" && cell.trim() ? Number(cell) : NaN;

function cellsFor(
  caller: string,
  name: "strata" | "sampleWeights",
  given: string | Series | ArrayLike<Label>,
  table: Table,
  dropped: readonly { row: number }[],
): readonly Cell[] {
  if (typeof given === "string") {
    if (matchName(given, table.names) !== undefined) return table.cells(given);
    const text = `the plots have no column ${quote(given)} for ${option(name)}.`;
    throw badDesign(caller, text, suggestion(given, table.names));
  }
  refuseOtherOrder(name, given, table);
  const [cells, gone] = [cellsOfList(given, name), new Set(dropped.map(({ row }) => row))];
  if (cells.length === table.rowCount) return cells;
  if (cells.length === table.rowCount + gone.size) return cells.filter((_, row) => !gone.has(row));
  const text = `${option(name)} has ${counted(cells.length, "value")} for ${counted(table.rowCount, "row")}.`;
  throw badDesign(caller, text, "Give one for each, or a column's name.");
}

/** A table's strata are in the column named as the plots' is, or in its only other column, or in its index. */
function areaEntries(caller: string, { strata, strataAreas }: DesignOptions): [Label | null, unknown][] {
  if (strataAreas instanceof Map) return [...strataAreas];
  if (isRecord(strataAreas) && Object.values(strataAreas).every((area) => typeof area !== "object" || !area))
    return Object.entries(strataAreas);
  const table = toTable(strataAreas, caller);
  const { names } = table;
  const named = [typeof strata === "string" ? strata : "stratum", "stratum", "strata"].map((n) => matchName(n, names));
  const key = named.find(Boolean) ?? (names.length === 2 && !table.hasOwnIds ? names[0] : undefined);
  const numbers = names.filter((name) => name !== key && table.cells(name).some((cell) => numberIn(cell) >= 0));
  const sizes = numbers.length > 1 ? numbers.filter((name) => /^(area|hectares|ha|acres|cells)/i.test(name)) : numbers;
  if (sizes.length !== 1 || (key === undefined && !table.hasOwnIds))
    throw badDesign(
      caller,
      `the table of ${option("strataAreas")} has the columns ${listOf(names)}.`,
      'Give it one column of strata, named as the plots\' column is, and one of numbers, such as "area".',
    );
  const areas = table.cells(sizes[0]);
  return (key === undefined ? table.ids : table.cells(key)).map((label, row) => [label, areas[row]]);
}

function areasOf(caller: string, levels: readonly Label[], options: DesignOptions): Float64Array {
  const entries = areaEntries(caller, options).filter(([label, area]) => !isMissing(label) || !isMissing(area));
  const labels = entries.map(([label]) => label ?? "");
  const repeated = repeatedIn(labels.map(labelText));
  if (repeated.length)
    throw badDesign(caller, `${option("strataAreas")} repeats ${listOf(repeated)}.`, "Give each stratum one area.");
  const sizes = entries.map(([label, area]) => {
    if (numberIn(area) >= 0 && numberIn(area) < Infinity) return numberIn(area);
    const text = `the area of stratum ${quote(label)} is ${isMissing(area) ? "missing" : quote(area)}.`;
    throw badDesign(caller, text, `Give it a number above 0 in ${option("strataAreas")}.`);
  });
  const find = labelFinder(labels);
  // An object's keys are text, so its "true" is the stratum TRUE.
  const positions = levels.map((level) => find(level) ?? find(String(level)) ?? -1);
  const lacking = levels.filter((_, level) => !sizes[positions[level]]);
  if (lacking.length)
    throw badDesign(
      caller,
      `${counted(lacking.length, "stratum has", "strata have")} plots but no area: ${listOf(lacking)}.`,
      `Give each an area in ${option("strataAreas")}, which has ${listOf(labels) || "none"}, and spell them alike.`,
    );
  const unsampled = labels.filter((_, position) => sizes[position] && !positions.includes(position));
  if (unsampled.length) throw unsampledStrata(caller, unsampled);
  return Float64Array.from(positions, (position) => sizes[position]);
}

function weightsIn(caller: string, cells: readonly Cell[], { ids }: Table): Float64Array {
  const weights = Float64Array.from(cells, numberIn);
  const row = weights.findIndex((weight) => !(weight >= 0 && weight < Infinity));
  const advice = `In ${option("sampleWeights")}, give each plot the area that it stands for, which cannot be negative.`;
  if (row >= 0) {
    const found = isMissing(cells[row]) ? "missing" : quote(cells[row]);
    throw badDesign(caller, `the weight of ${rowName(ids, row)} is ${found}.`, advice);
  }
  if (!weights.some(Boolean)) throw badDesign(caller, "every weight is 0.", advice);
  return weights;
}

/** The design that some options give to a table's rows, if any. A list may also cover the `dropped` rows that the table has lost. */
export function readDesign(
  caller: string,
  table: Table,
  options: DesignOptions,
  dropped: readonly { row: number }[] = [],
): DesignColumns | undefined {
  const { strata: labels, strataAreas, sampleWeights } = options;
  const incomplete = (text: string): OptionError => new OptionError({ code: "bad-design", verb: caller, text });
  if (strataAreas && !labels)
    throw incomplete(`${option("strataAreas")} needs ${option("strata")}, the column of each plot's stratum.`);
  if (labels && !strataAreas && !sampleWeights)
    throw incomplete(`the strata have no areas. Give ${option("strataAreas")}, or ${option("sampleWeights")}.`);
  if (!labels && !sampleWeights) return undefined;

  const strata = labels ? categorical(cellsFor(caller, "strata", labels, table, dropped)) : undefined;
  const row = strata?.values.findIndex(Number.isNaN) ?? -1;
  if (row >= 0)
    throw badDesign(caller, `the stratum of ${rowName(table.ids, row)} is missing.`, "Fill it in, or remove the row.");
  const areas = strata && strataAreas && areasOf(caller, strata.levels, options);
  const weights = sampleWeights
    ? weightsIn(caller, cellsFor(caller, "sampleWeights", sampleWeights, table, dropped), table)
    : undefined;
  const source = typeof sampleWeights === "string" ? quote(sampleWeights) : weights ? "sample weights" : "their areas";
  const text = strata
    ? `a stratified sample (${counted(strata.levels.length, "stratum", "strata")}, weighted by ${source})`
    : `an unequal-probability sample (weighted by ${source})`;
  return { caller, strata, areas, weights, text };
}
