import { labelFinder, range } from "../../../dsl/common/columns";
import { DataError, OptionError } from "../../../dsl/common/errors";
import { checkOptions, is, type Rules } from "../../../dsl/common/options";
import { withUnit } from "../../../dsl/common/units";
import { counted, listOf, matchName, quote } from "../../../dsl/common/wording";
import { joinTo } from "../../../dsl/mapping/join";
import { lookupOperation } from "../../../dsl/mapping/lookup";
import { derive } from "../../../dsl/raster/operation";
import { Raster } from "../../../dsl/raster/raster";
import { yearBandName } from "../../../dsl/raster/years";
import type { ZoneEstimates } from "../../../dsl/survey/zone-estimates";
import {
  type EstimatesContent,
  unitOfFigure,
  ZONE_COLUMNS,
  type ZoneFigures,
  figuresOfMeasure,
} from "../../../dsl/survey/zone-figures";
import { toFrame } from "../../../dsl/table/frame";
import { Polygons } from "../../../dsl/table/polygons";
import { type Table, type TableInput, toTable } from "../../../dsl/table/table";
import { intervalsPanel } from "../charts/rows";
import { BLUE, INK, ORANGE } from "../colors";
import { compose } from "../compose";
import { Figure } from "../figure";
import { polygonsPanel, type PolygonsPlotOptions } from "../maps/polygons";
import { plotRaster } from "../maps/raster";
import { axis, dots, field, hover, named, whiskers } from "../marks";
import { variablesRules, type VariablesOptions } from "../options";
import { chooseNames, noteOf, type Panel } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { isColors, isRange } from "../scales";
import { escapeText, rounded, shortText } from "../text";

/** The table's columns of numbers. */
type NumberColumn = Exclude<(typeof ZONE_COLUMNS)[number], "zone" | "variable" | "estimator">;

const FIGURES = ZONE_COLUMNS.filter((name) => !["zone", "variable", "estimator"].includes(name));

/** Options of a plot of the estimates for zones. */
export interface ZonesPlotOptions extends VariablesOptions, Pick<PolygonsPlotOptions, "colors" | "range"> {
  /** Draws a map of the zones, coloured by this column of the table for the first variable. Default: the intervals. */
  color?: NumberColumn;
  /** True means to draw beside the intervals: a row for each zone and a column for each variable, as from `zonal`. Default: none. */
  truth?: TableInput;
}

export const zoneRules: Rules<Omit<ZonesPlotOptions, "truth">> = {
  ...variablesRules,
  color: is.oneOf(FIGURES),
  colors: isColors,
  range: isRange,
};

/** More zones than this are ranked along an axis, not named down the side. */
const MOST_NAMED = 30;
const MOST_DRAWN = 400;

type Row = ZoneFigures & { truth: number };

const listed = (rows: readonly Row[], name: NumberColumn | "truth"): number[] => rows.map((row) => row[name]);

/** The map's means and, if it is known, the truth. `side` is the axis of the values. */
function companions(rows: readonly Row[], size: number, side: "x" | "y", isFirst: boolean): PlotlyTrace[] {
  const places = range(rows.length).map((row) => (side === "x" ? row : row + 1));
  const marks = (label: string, values: number[], marker: object): PlotlyTrace[] => {
    const more = { ...named(label, isFirst), marker, hovertemplate: hover(field(label, side)) };
    if (values.every(Number.isNaN)) return [];
    return [side === "x" ? dots(values, places, more) : dots(places, values, more)];
  };
  return [
    ...marks("Map's mean", listed(rows, "mapMean"), {
      symbol: "diamond-open",
      size,
      color: ORANGE,
      line: { width: size / 6 },
    }),
    ...marks("Truth", listed(rows, "truth"), {
      symbol: "x-thin",
      size: 0.8 * size,
      line: { width: size / 6, color: INK },
    }),
  ];
}

function namedPanel(rows: readonly Row[], measure: string, isFirst: boolean): Panel {
  const values = { noun: "Zone", measure, labels: rows.map(({ zone }) => zone), values: listed(rows, "estimate") };
  const panel = intervalsPanel(values, listed(rows, "lower"), listed(rows, "upper"));
  return {
    ...panel,
    traces: [{ ...panel.traces[0], ...named("Estimate", isFirst) }, ...companions(rows, 11, "x", isFirst)],
  };
}

function rankedPanel(all: readonly Row[], measure: string, isFirst: boolean): Panel {
  const ranked = all.filter(({ estimate }) => !Number.isNaN(estimate)).sort((a, b) => a.estimate - b.estimate);
  const step = Math.ceil(ranked.length / MOST_DRAWN);
  const rows = ranked.filter((_, rank) => rank % step === 0);
  const estimates = listed(rows, "estimate");
  const intervals = dots(
    rows.map((_, rank) => rank + 1),
    estimates,
    {
      ...named("Estimate", isFirst),
      marker: { color: BLUE, size: 4 },
      error_y: { ...whiskers(estimates, listed(rows, "lower"), listed(rows, "upper"), "#a9c9e2"), width: 0 },
      hovertext: rows.map(({ zone }) => escapeText(zone)),
      hovertemplate: hover("zone %{hovertext}", field("Estimate", "y")),
    },
  );
  return {
    traces: [intervals, ...companions(rows, 5, "y", isFirst)],
    x: axis("Zones, in order of their estimates", { showticklabels: false, showgrid: false }),
    y: axis(measure),
    aspect: 0.45,
    note: step > 1 ? `1 in ${step} of ${counted(ranked.length, "zone")} drawn` : undefined,
  };
}

function withTruth(rows: readonly ZoneFigures[], truth: Table | undefined): Row[] {
  if (!truth) return rows.map((row) => ({ ...row, truth: NaN }));
  const column = matchName(rows[0].variable, truth.names);
  if (column === undefined)
    throw new DataError(`plot: truth has no column ${quote(rows[0].variable)}. It has ${listOf(truth.names)}.`);
  const [{ values }, find] = [truth.column(column), labelFinder(truth.ids)];
  if (rows.every(({ zone }) => find(zone) === undefined))
    throw new DataError(`plot: the index of truth (${listOf(truth.ids, 3)}) has none of the zones' IDs.`);
  return rows.map((row) => ({ ...row, truth: values[find(row.zone) ?? -1] ?? NaN }));
}

function coverageNote(rows: readonly Row[]): string | false {
  const known = rows.filter(({ truth, lower }) => !Number.isNaN(truth + lower));
  const held = known.filter(({ truth, lower, upper }) => lower <= truth && truth <= upper);
  return (
    known.length > 0 &&
    `The truth is within ${held.length.toLocaleString("en")} of ${counted(known.length, "interval")}`
  );
}

const yearsOf = ({ change }: EstimatesContent): string => (change ? ` from ${change.from} to ${change.to}` : "");

/** A map of the zones, coloured by one list of rows; or one for each year, on one scale. */
export function zoneMap(
  content: EstimatesContent,
  lists: readonly ZoneFigures[][],
  options: ZonesPlotOptions,
  years?: readonly number[],
): Figure {
  const { source, survey, change } = content;
  const { color, truth, ...rest } = options;
  delete rest.variables;
  if (truth)
    throw new OptionError("plot: truth is drawn beside the intervals, and color makes a map. Give one of them.");
  const columns = lists.map((rows) => Float64Array.from(rows, (row) => row[color!]));
  const unit = unitOfFigure(lists[0][0], color!);
  const titled = {
    title: `${change ? "Change in " : ""}${lists[0][0].variable}${yearsOf(content)}: ${color}`,
    ...rest,
  };
  if (source instanceof Polygons) {
    const zones = new Polygons(toFrame([[color!, columns[0]]], survey.zones.ids), source.shapes, source.crs);
    const panels = columns.map((values, at) => ({
      ...polygonsPanel(zones, { name: color!, unit, values }, rest, columns),
      title: years && String(years[at]),
    }));
    const isShared = panels.length > 1;
    return new Figure(compose({ title: "", panels, sharedAxes: isShared, sharedScale: isShared }, titled));
  }
  if (!(source instanceof Raster))
    throw new OptionError("plot: color makes a map, which needs zones that were given as polygons or as a raster.");
  const params = { join: joinTo(source.bandInfo[0], survey.zones.ids, "The zones"), columns };
  const bands = (years?.map((year) => yearBandName(color!, year)) ?? [color!]).map((name) => ({
    name,
    unit,
    type: "float64" as const,
  }));
  return plotRaster(derive(lookupOperation, params, [source], { bands, pixelwise: true }), titled);
}

/** The positions of the measures that the options ask to have drawn. */
export function chooseMeasures(
  { measures }: EstimatesContent,
  options: ZonesPlotOptions,
): { positions: number[]; note?: string } {
  if (!options.color && (options.colors || options.range))
    throw new OptionError('plot: colors and range are for a map. Add { color: "estimate" }.');
  const all = measures.map(({ name }) => name);
  // A class stands for all its levels.
  const levelsOf = (name: string): string[] =>
    measures.flatMap((each) => (each.variable.name === name ? each.name : []));
  const wanted =
    options.variables && [options.variables].flat().flatMap((name) => (levelsOf(name).length ? levelsOf(name) : name));
  const { names, note } = chooseNames(all, wanted, { caller: "plot", noun: "variable", option: "variables" });
  return { positions: names.map((name) => all.indexOf(name)), note };
}

/** Each zone's estimate with its interval, a panel for each variable; or, with `color`, a map of the zones. */
export function plotZones(estimates: ZoneEstimates, options: ZonesPlotOptions = {}): Figure {
  checkOptions("plot", options, { ...zoneRules, truth: is.present });
  const { content, level } = estimates;
  const { positions, note } = chooseMeasures(content, options);
  if (options.color) return zoneMap(content, [figuresOfMeasure(content, positions[0])], options);

  const truth = options.truth && toTable(options.truth, "plot");
  const isNamed = content.survey.zones.ids.length <= MOST_NAMED;
  const panels = positions.map((at, position) => {
    const { name, variable } = content.measures[at];
    const rows = withTruth(figuresOfMeasure(content, at), truth);
    const kind = content.survey.denominator ? "Ratio" : variable.levels ? "Share" : "Mean";
    const measure = withUnit({
      name: content.change ? `Change in ${kind.toLowerCase()}` : kind,
      unit: unitOfFigure(rows[0], "estimate"),
    });
    const panel = (isNamed ? namedPanel : rankedPanel)(rows, measure, position === 0);
    return { ...panel, title: shortText(name, 40), note: noteOf(coverageNote(rows), panel.note) };
  });
  const title = `${content.change ? `Change${yearsOf(content)}` : "Estimates"} by zone, with ${rounded(100 * level)}% intervals`;
  return new Figure(compose({ title, note, panels, columns: Math.min(2, panels.length) }, options));
}
