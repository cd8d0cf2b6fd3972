import { type Label, labelFinder, range, type RowId } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { rowsByKey } from "../common/group-by";
import { asList, checkOptions, checkValue, is, type Rules } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { matchPlots } from "../inventory/match-plots";
import { sum } from "../numeric/statistics";
import { type NamedCells, unusedName } from "../table/cells";
import { rowName } from "../table/column";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { TABLE_LIMITS } from "../table/limits";
import { type Table, type TableInput, toTable } from "../table/table";
import type { PlotWeights } from "./plot-weights";

/** The plots that a map of neighbours was made of, and how much of each zone they stand for. */
export interface Donors {
  plots: Table;
  weights: PlotWeights;
}

/** Options of `treeList`. */
export interface TreeListOptions {
  /** The trees' column that holds their plot's ID, or several that do so together, as in `tally`. */
  key: string | readonly string[];
  /** The plots' column, or columns, that `key` meets. Default: those named as in `key` if there are such, else the index. */
  id?: string | readonly string[];
  /** The trees' column that says how many trees a hectare, or an acre, each stands for. */
  expansion: string;
  /** The IDs of the zones to list. Default: all. */
  zones?: RowId | readonly RowId[];
}

const rules: Rules<TreeListOptions> = {
  key: is.oneOrList(is.text),
  id: is.oneOrList(is.text),
  expansion: is.text,
  zones: is.oneOrList(is.either(is.text, is.number)),
};

const mostRows = (columns: number): number => Math.min(TABLE_LIMITS.rows, Math.floor(TABLE_LIMITS.cells / columns));

export function weightsFrame({ plots, weights }: Donors, ids: readonly RowId[]): DataFrame {
  const columns = { zone: [] as RowId[], plot: [] as RowId[], weight: [] as number[], share: [] as number[] };
  ids.forEach((id, zone) => {
    const { plots: rows, hectares } = weights.of(zone);
    if (columns.zone.length + rows.length > mostRows(4))
      throw new DataError(
        `weights would have more than ${counted(mostRows(4), "row")}, which is the limit for a table. Estimate fewer zones at a time.`,
      );
    const area = sum(hectares);
    rows.forEach((row, at) => {
      columns.zone.push(id);
      columns.plot.push(plots.ids[row]);
      columns.weight.push(hectares[at]);
      columns.share.push(hectares[at] / area);
    });
  });
  return toFrame(Object.entries(columns));
}

function chosenZones(ids: readonly RowId[], wanted: TreeListOptions["zones"]): number[] {
  if (wanted === undefined) return range(ids.length);
  const find = labelFinder(ids);
  const zoneOf = (id: Label): number => {
    const zone = find(id);
    if (zone !== undefined) return zone;
    throw new OptionError(`treeList: there is no zone ${quote(id)}. The zones are ${listOf(ids)}.`);
  };
  return [...new Set(asList(wanted).map(zoneOf))];
}

/** Each zone's trees: those of every plot that it draws on, weighted by that plot's share of the zone. */
export function treeListOf(
  { plots, weights }: Donors,
  ids: readonly RowId[],
  input: TableInput,
  options: TreeListOptions,
): DataFrame {
  checkOptions("treeList", options ?? {}, rules);
  checkValue("treeList", "key", asList(options?.key)[0], { ...is.text, wanted: "the trees' column of plot IDs" });
  checkValue("treeList", "expansion", options.expansion, {
    ...is.text,
    wanted: "the trees' column of trees per hectare or acre",
  });
  const trees = toTable(input, "treeList");
  const expansion = trees.nameOf(options.expansion);
  const { values: factors, levels } = trees.column(expansion);
  if (levels) throw new DataError(`treeList: ${quote(expansion)} must hold numbers, and has ${quote(levels[0])}.`);
  const plotOf = matchPlots(
    plots,
    trees,
    asList(options.key),
    options.id === undefined ? undefined : asList(options.id),
    "treeList",
  );
  const treesOn = rowsByKey(plotOf);
  const unknown = range(trees.rowCount).filter((row) => plotOf[row] >= 0 && Number.isNaN(factors[row]));
  if (unknown.length)
    warn(
      `treeList: ${counted(unknown.length, "tree has", "trees have")} no ${expansion}, and so will have none in the list. ` +
        `The first is in ${rowName(trees.ids, unknown[0])}.`,
    );

  const most = mostRows(trees.names.length + 1);
  const [zoneIds, rows, scaled]: [RowId[], number[], number[]] = [[], [], []];
  chosenZones(ids, options.zones).forEach((zone, done) => {
    const { plots: donors, hectares } = weights.of(zone);
    const area = sum(hectares);
    donors.forEach((plot, at) => {
      for (const row of treesOn.get(plot) ?? []) {
        zoneIds.push(ids[zone]);
        rows.push(row);
        scaled.push((factors[row] * hectares[at]) / area);
      }
    });
    if (rows.length > most)
      throw new DataError(
        `treeList: the list passes ${counted(most, "row")}, the limit for a table so wide, after ${counted(done, "zone")}. ` +
          "Take some at a time with { zones }, or drop columns of the trees.",
      );
  });
  const taken = new Set([...trees.names, "zone"]);
  const own = trees.columns.map(([name, cells]): NamedCells => [
    name === "zone" ? unusedName(name, taken) : name,
    name === expansion ? scaled : rows.map((row) => cells[row]),
  ]);
  return toFrame([["zone", zoneIds], ...own]);
}
