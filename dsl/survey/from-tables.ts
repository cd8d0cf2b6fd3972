import { isMissing, labelFinder, labelText, range, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { counted, listOf, matchName, quote } from "../common/wording";
import { groupCodes, type GroupLabels } from "../holdout/groups";
import { groundCoordinatesIn } from "../coordinates/ground";
import { remeasuredPlots } from "../coordinates/remeasured";
import { repeatedIn } from "../table/cells";
import { rowName } from "../table/column";
import { type Table, type TableInput, toTable } from "../table/table";
import type { MappedZones, Survey } from "./survey";

/** Plots and zones for which a map has already been read. */
export interface ZoneTables {
  /** `zone`, `observed`, and `predicted`, which must not have been helped by the plot's own observation. */
  plots: TableInput;
  /** `zone`, `mapMean`, `pixels` and, for totals, `hectares`. */
  zones: TableInput;
}

function tableWith(input: TableInput, what: string, wanted: readonly string[]): Table {
  const table = toTable(input, "estimateZones");
  const lacking = wanted.filter((name) => matchName(name, table.names) === undefined);
  if (!lacking.length) return table;
  throw new DataError(
    `estimateZones: ${what} needs the columns ${listOf(wanted)}, and lacks ${listOf(lacking)}. It has ${listOf(table.names)}.`,
  );
}

function numbersIn(
  table: Table,
  name: string,
  isValid = (value: number) => Math.abs(value) !== Infinity,
): Float64Array {
  const { values, levels } = table.column(name);
  if (levels?.length)
    throw new DataError(
      `estimateZones: ${quote(name)} must hold numbers, and has ${quote(levels[0])}. For a class's share, give 1 for it and 0 for the others.`,
    );
  const row = values.findIndex((value) => !isValid(value));
  if (row < 0) return values;
  throw new DataError(`estimateZones: ${quote(name)} is ${values[row]} in ${rowName(table.ids, row)}. Correct it.`);
}

function zonesIn(table: Table): MappedZones {
  const labels = table.cells("zone");
  const unnamed = labels.findIndex(isMissing);
  if (unnamed >= 0)
    throw new DataError(`estimateZones: the zone in ${rowName(table.ids, unnamed)} has no ID. Give it one.`);
  const ids = labels.map((label): RowId => (typeof label === "number" ? label : labelText(label!)));
  const repeated = repeatedIn(ids.map(String));
  if (repeated.length)
    throw new DataError(
      `estimateZones: zones repeats ${listOf(repeated)}. Give each zone one row, with an ID of its own.`,
    );
  const isSize = (value: number): boolean => value >= 0 && value < Infinity;
  const hectares = matchName("hectares", table.names)
    ? numbersIn(table, "hectares", isSize)
    : new Float64Array(ids.length).fill(NaN);
  return { ids, hectares, cells: numbersIn(table, "pixels", isSize) };
}

/** The rows of the plots in each zone. A plot with no zone is in none. */
function membersOf(plots: Table, ids: readonly RowId[]): number[][] {
  const [find, members] = [labelFinder(ids), ids.map((): number[] => [])];
  const strays = plots.cells("zone").filter((label, row) => {
    const zone = isMissing(label) ? undefined : find(label);
    if (zone !== undefined) members[zone].push(row);
    return zone === undefined && !isMissing(label);
  });
  if (strays.length)
    warn(
      `estimateZones: left out ${counted(strays.length, "plot")} in ${listOf(new Set(strays))}, which zones does not list ` +
        `(it has ${listOf(ids, 3)}). If those are meant, spell them alike.`,
    );
  return members;
}

export function surveyOfTables(tables: ZoneTables, groups: GroupLabels | false | undefined): Survey {
  const plots = tableWith(tables.plots, "plots", ["zone", "observed", "predicted"]);
  const zoneTable = tableWith(tables.zones, "zones", ["zone", "mapMean", "pixels"]);
  if (!zoneTable.rowCount) throw new DataError("estimateZones: zones has no rows.");
  const zones = zonesIn(zoneTable);
  const mapMeans = numbersIn(zoneTable, "mapMean").map((value, zone) => (zones.cells[zone] ? value : NaN));
  const [observed, predicted] = [numbersIn(plots, "observed"), numbersIn(plots, "predicted")];
  const incomplete = plots.ids.filter((_, row) => Number.isNaN(observed[row] + predicted[row]));
  if (incomplete.length)
    warn(
      `estimateZones: left out ${counted(incomplete.length, "plot")} with no observation or no prediction: ${listOf(incomplete)}.`,
    );
  const places = groups === false ? undefined : groundCoordinatesIn(plots);
  return {
    zones,
    variables: [{ name: "observed", observed, predicted, mapMeans: [mapMeans] }],
    members: membersOf(plots, zones.ids).map((rows, zone) => (Number.isNaN(mapMeans[zone]) ? [] : rows)),
    plotOf: (places && remeasuredPlots(places)?.codes) ?? range(plots.rowCount),
    clusterOf: groups ? groupCodes(groups, plots, []) : undefined,
  };
}
