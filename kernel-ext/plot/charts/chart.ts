// What all charts have in common: facets, log axes and the ends of the axes.
import { labelText, range } from "../../../dsl/common/columns";
import { DataError } from "../../../dsl/common/errors";
import { rowsByKey } from "../../../dsl/common/group-by";
import { is, type Rules } from "../../../dsl/common/options";
import { warn } from "../../../dsl/common/warn";
import { counted, quote } from "../../../dsl/common/wording";
import { Raster } from "../../../dsl/raster/raster";
import type { Table } from "../../../dsl/table/table";
import { compose } from "../compose";
import { Figure } from "../figure";
import { figureOfPixels } from "../maps/pixels";
import { figureRules, isNames, warnIfGiven, type FigureOptions } from "../options";
import { noteOf, type Panel, type Picture } from "../picture";
import type { PlotlyAxis, PlotlyTrace } from "../plotly";
import { isRange } from "../scales";
import { shortText } from "../text";
import type { NamedColumn } from "./colored-dots";
import { findNames, rasterVariables, tableVariables, type Variables } from "./variables";

/** Options of every chart. */
export interface ChartOptions extends FigureOptions {
  /** A column of classes, or two. Each class gets a panel, and the panels have the same axes. Default: one panel. */
  facet?: string | readonly string[];
  /** The axes with a log scale; `true` is `"y"`. Values that are not above 0 are left out. Default: none. */
  log?: "x" | "y" | "xy" | boolean;
  /** The ends of the horizontal axis. Default: to suit the data. */
  xRange?: readonly [low: number, high: number];
  /** The ends of the vertical axis. Default: to suit the data. */
  yRange?: readonly [low: number, high: number];
}

export const chartRules: Rules<ChartOptions> = {
  ...figureRules,
  facet: isNames,
  log: is.either(is.oneOf(["x", "y", "xy"]), is.boolean),
  xRange: isRange,
  yRange: isRange,
};

type Side = "x" | "y";

/** A larger raster is charted from an even sample of its cells. */
const MAX_SIDE = 1024;
const MOST_FACETS = 36;

export const isLog = ({ log }: ChartOptions, side: Side): boolean => (log === true ? "y" : log || "").includes(side);

/** What a chart draws from. */
export interface Chart extends Variables {
  /** A column for an axis. On a log axis, the values that are not above 0 become missing. */
  along(side: Side, name: string): NamedColumn;
  /** The panel that `draw` makes of each facet's rows, or of all rows. */
  panels(draw: (rows: number[]) => Panel): Panel[];
}

/** The rows of each combination of classes that occurs, in the order of the classes. */
function facetsOf(
  caller: string,
  keys: Required<NamedColumn>[],
  rowCount: number,
): { title?: string; rows: number[] }[] {
  if (!keys.length || !rowCount) return [{ rows: range(rowCount) }];
  const codes = range(rowCount).map((row) => keys.reduce((code, key) => code * key.levels.length + key.values[row], 0));
  const groups = [...rowsByKey(codes)].filter(([code]) => code >= 0).sort(([a], [b]) => a - b);
  if (groups.length > MOST_FACETS)
    throw new DataError(
      `${caller}: facet makes ${groups.length} panels, and the most is ${MOST_FACETS}. Filter the table first.`,
    );
  const titleOf = (row: number): string =>
    keys
      .map(({ name, values, levels }) => `${name.replace(/^\w+\(([^,)]*).*/, "$1")}: ${labelText(levels[values[row]])}`)
      .join(", ");
  return groups.length ? groups.map(([, rows]) => ({ title: shortText(titleOf(rows[0]), 70), rows })) : [{ rows: [] }];
}

function scaledAxis(caller: string, axis: PlotlyAxis, side: Side, options: ChartOptions): PlotlyAxis {
  const ends = options[`${side}Range`];
  if (axis.ticktext) return axis;
  if (!isLog(options, side)) return ends ? { ...axis, range: [...ends] } : axis;
  if (ends && ends[0] <= 0) throw new DataError(`${caller}: on a log axis, ${side}Range must start above 0.`);
  return { ...axis, type: "log", range: (ends ?? axis.range)?.map(Math.log10) };
}

/** Only the first trace of each name is in the legend. */
function withOneLegend(panels: Panel[]): Panel[] {
  const seen = new Set<unknown>();
  const once = (trace: PlotlyTrace): PlotlyTrace => {
    if (!trace.showlegend) return trace;
    if (seen.has(trace.legendgroup)) return { ...trace, showlegend: false };
    seen.add(trace.legendgroup);
    return trace;
  };
  return panels.map((panel) => ({ ...panel, traces: panel.traces.map(once) }));
}

function pictureOf(
  caller: string,
  variables: Variables,
  keys: string[],
  options: ChartOptions,
  draw: (chart: Chart) => Picture,
): Picture {
  const classes = keys.map((name) => variables.classes(name, "facet", MOST_FACETS));
  const facets = facetsOf(caller, classes, variables.rowCount);
  const notes: string[] = [];
  const along = (side: Side, name: string): NamedColumn => {
    const column = variables.column(name);
    const count = isLog(options, side) && !column.levels ? column.values.filter((value) => value <= 0).length : 0;
    if (!count) return column;
    const text = `${counted(count, "value")} of ${quote(name)} at or below 0 cannot be on a log axis, and`;
    warn({ code: "not-positive", about: name, verb: caller, text: `${text} ${count > 1 ? "are" : "is"} left out.` });
    notes.push(`${counted(count, "value")} of ${shortText(name)} at or below 0 left out`);
    return { ...column, values: column.values.map((value) => (value > 0 ? value : NaN)) };
  };
  const picture = draw({
    ...variables,
    along,
    panels: (panelOf) => facets.map(({ title, rows }) => ({ title, ...panelOf(rows) })),
  });

  for (const side of ["x", "y"] as const)
    if (picture.panels.every((panel) => panel[side].ticktext))
      warnIfGiven(
        caller,
        options,
        [`${side}Range`, ...(isLog(options, side) ? (["log"] as const) : [])],
        `the ${side} axis has classes`,
      );
  const panels = picture.panels.map((panel) => ({
    ...panel,
    x: scaledAxis(caller, panel.x, "x", options),
    y: scaledAxis(caller, panel.y, "y", options),
  }));
  const across = classes[1]?.levels.length;
  const isGrid = across <= 6 && facets.length === across * classes[0].levels.length;
  return {
    ...(keys.length && { sharedAxes: true, sharedScale: true, columns: isGrid ? across : undefined }),
    ...picture,
    note: noteOf(picture.note, ...notes),
    panels: withOneLegend(panels),
  };
}

/** The figure that `draw` makes of some columns or bands. */
export function chartOf(
  caller: string,
  source: Raster | Table,
  names: readonly (string | undefined)[],
  options: ChartOptions,
  draw: (chart: Chart) => Picture,
): Figure {
  const keys = findNames(caller, source, options.facet);
  if (!(source instanceof Raster))
    return new Figure(compose(pictureOf(caller, tableVariables(caller, source), keys, options, draw), options));
  const raster = source.select([...new Set([...names.filter((name) => name !== undefined), ...keys])]);
  return figureOfPixels(raster, MAX_SIDE, options, (pixels) => {
    const { width, height } = pixels.grid;
    const isSampled = width * height < raster.width * raster.height;
    const unit = isSampled ? "Cells in the sample" : "Cells";
    const picture = pictureOf(caller, { ...rasterVariables(caller, raster, pixels), unit }, keys, options, draw);
    return { ...picture, note: noteOf(picture.note, isSampled && `Subsampled to ${width} × ${height} cells`) };
  });
}

/** A panel with its axes exchanged, so that its classes run down the side. */
export function horizontal(panel: Panel): Panel {
  const traces = panel.traces.map(({ x, y, error_y, ...rest }) => ({
    ...rest,
    x: y,
    y: x,
    error_x: error_y,
    orientation: "h",
  }));
  const minHeight = 22 * (panel.x.ticktext as string[]).length;
  return { ...panel, traces, x: panel.y, y: { ...panel.x, range: [...panel.x.range!].reverse() }, minHeight };
}
