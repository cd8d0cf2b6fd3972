import { categorical, isMissing, labelFinder, labelText, range, type RowId } from "../common/columns";
import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { counted, listOf, matchName, quote } from "../common/wording";
import { type DesignOptions, readDesign } from "../design/options";
import { groupCodes, type GroupLabels } from "../holdout/groups";
import { groundCoordinatesIn } from "../coordinates/ground";
import { remeasuredPlots } from "../coordinates/remeasured";
import { type Cell, repeatedIn } from "../table/cells";
import { rowName } from "../table/column";
import { Table, type TableInput, toTable } from "../table/table";
import { type MappedZones, type Survey, type SurveyVariable, withDesign } from "./survey";

/** Plots and zones for which a map has already been read. */
export interface ZoneTables {
  /** `zone`, `observed`, and `predicted`, which must not have been helped by the plot's own observation. */
  plots: TableInput;
  /**
   * `zone`, `mapMean`, `pixels` and, for totals, `hectares`. Default: there is no map, the plots need no `predicted`,
   * and each zone that they name gets the direct estimate.
   */
  zones?: TableInput;
}

/** The columns that the estimates from tables read. */
export interface TableColumns {
  /** The plots' column of observations. Default `"observed"`. */
  variable?: string;
  /** The plots' column of zones, or `false` for the whole sample. Default `"zone"` or, without that and `zones`, `false`. */
  by?: string | false;
}

type Options = TableColumns &
  DesignOptions & { groups?: GroupLabels | false; denominator?: string; estimator?: string; eblup?: string };

const has = (table: Table, name: string): boolean => matchName(name, table.names) !== undefined;

function tableWith(input: TableInput, what: string, wanted: readonly string[]): Table {
  const table = toTable(input, "estimateZones");
  const lacking = wanted.filter((name) => !has(table, name));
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
  const hectares = has(table, "hectares")
    ? numbersIn(table, "hectares", isSize)
    : new Float64Array(ids.length).fill(NaN);
  return { ids, hectares, cells: has(table, "pixels") ? numbersIn(table, "pixels", isSize) : hectares.map(() => 1) };
}

/** The rows of the plots in each zone. A plot with no zone is in none. */
function membersOf(labels: readonly Cell[], ids: readonly RowId[]): number[][] {
  const [find, members] = [labelFinder(ids), ids.map((): number[] => [])];
  const strays = labels.filter((label, row) => {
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

/** A table of the zones that the plots name. */
function zonesNamed(labels: readonly Cell[]): Table {
  const { levels } = categorical(labels);
  return new Table([["zone", levels]], range(levels.length));
}

export function surveyOfTables(tables: ZoneTables, options: Options): Survey {
  const { variable = "observed", groups, denominator, estimator } = options;
  const given = toTable(tables.plots, "estimateZones");
  const by = options.by ?? (tables.zones || has(given, "zone") ? "zone" : false);
  const isMapped = Boolean(tables.zones) && (estimator !== "direct" || has(given, "predicted"));
  const plots = tableWith(given, "plots", [by || [], variable, isMapped ? "predicted" : [], denominator ?? []].flat());
  const labels = by ? plots.cells(by) : plots.ids.map(() => "all");
  const zoneTable = tables.zones
    ? tableWith(tables.zones, "zones", isMapped ? ["zone", "mapMean", "pixels"] : ["zone"])
    : zonesNamed(labels);
  if (!zoneTable.rowCount)
    throw new DataError(`estimateZones: ${tables.zones ? "zones has no rows" : "no plot has a zone"}.`);
  const zones = zonesIn(zoneTable);
  const variableOf = (name: string, map?: readonly [predicted: string, mean: string]): SurveyVariable => {
    const means = map ? numbersIn(zoneTable, map[1]) : new Float64Array(zoneTable.rowCount);
    return {
      name: name === options.variable || name === denominator ? plots.nameOf(name) : name,
      unit: plots.unitOf(name),
      observed: numbersIn(plots, name),
      predicted: map ? numbersIn(plots, map[0]) : new Float64Array(plots.rowCount),
      mapMeans: [means.map((value, zone) => (zones.cells[zone] ? value : NaN))],
    };
  };
  const isBaseMapped = isMapped && has(plots, "predictedDenominator") && has(zoneTable, "mapDenominator");
  const own = variableOf(variable, isMapped ? ["predicted", "mapMean"] : undefined);
  const base =
    denominator && variableOf(denominator, isBaseMapped ? ["predictedDenominator", "mapDenominator"] : undefined);
  if (base) numbersIn(plots, denominator, (value) => !(value < 0));
  const incomplete = plots.ids.filter((_, row) =>
    [own, base || own].some(({ observed, predicted }) => Number.isNaN(observed[row] + predicted[row])),
  );
  if (incomplete.length)
    warn(
      `estimateZones: left out ${counted(incomplete.length, "plot")} with no observation or no prediction: ${listOf(incomplete)}.`,
    );
  const places = groups === false ? undefined : groundCoordinatesIn(plots);
  const survey = {
    zones,
    variables: [own],
    denominator: base || undefined,
    isTextbook: options.eblup !== "adjusted",
    lacksMap: !(base ? isBaseMapped : isMapped),
    members: membersOf(labels, zones.ids).map((rows, zone) => (Number.isNaN(own.mapMeans[0][zone]) ? [] : rows)),
    plotOf: (places && remeasuredPlots(places)?.codes) ?? range(plots.rowCount),
    clusterOf: groups ? groupCodes(groups, plots, []) : undefined,
  };
  return withDesign(survey, readDesign("estimateZones", plots, options));
}
