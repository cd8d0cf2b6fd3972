import { DistanceAccuracy } from "../../dsl/accuracy/distance-accuracy";
import { Importance } from "../../dsl/accuracy/importance";
import { AccuracyReport } from "../../dsl/accuracy/report";
import { MapStudy } from "../../dsl/study/map-study";
import { OptionError } from "../../dsl/common/errors";
import { listOf, quote } from "../../dsl/common/wording";
import { Inputs } from "../../dsl/study/inputs/inputs";
import { Ordination } from "../../dsl/models/explain/ordination";
import { Raster } from "../../dsl/raster/raster";
import { Sample } from "../../dsl/sampling/sample";
import { YearlyEstimates } from "../../dsl/survey/yearly-estimates";
import { ZoneEstimates } from "../../dsl/survey/zone-estimates";
import { valuesOfList } from "../../dsl/table/cells";
import { isFrame } from "../../dsl/table/describe-frame";
import { Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import { isRecord, Table, toTable, type TableInput } from "../../dsl/table/table";
import { barsOf, type BarOptions } from "./charts/bar";
import { boxesOf, type BoxOptions } from "./charts/box";
import { isFrequencyTable, plotFrequency, type FrequencyPlotOptions } from "./charts/frequency";
import { isSquare, plotHeatMap, type HeatMapOptions } from "./charts/heat-map";
import { plotHistogram, type HistogramOptions } from "./charts/histogram";
import { linesOf, type LineOptions } from "./charts/line";
import { scatterOf, type ScatterOptions } from "./charts/scatter";
import { isList } from "./charts/variables";
import type { Figure, RasterFigure } from "./figure";
import { plotPoints, type PointsPlotOptions } from "./maps/points";
import { plotPolygons, type PolygonsPlotOptions } from "./maps/polygons";
import { plotRaster, type RasterPlotOptions } from "./maps/raster";
import { plotSample } from "./maps/sample";
import { plotConfusion, plotScatter, type ChartFunction, type ScatterFunction } from "./named-plots";
import type { FigureOptions, VariablesOptions } from "./options";
import { MAP_FACET_ADVICE } from "./foreign-options";
import { readCall, type List } from "./read-call";
import { plotAnswer } from "./results/answer";
import { plotDistanceAccuracy, type DistanceAccuracyPlotOptions } from "./results/distance-accuracy";
import { plotImportance, type ImportancePlotOptions } from "./results/importance";
import { plotInputs } from "./results/inputs";
import { type OrdinationPlotOptions, plotOrdination } from "./results/ordination";
import { isStudyResult, plotStudy, type StudyResult } from "./results/pictures";
import { isAssessable, isPredictionTable, plotReport, type Assessable } from "./results/report";
import { plotZoneYears, type YearlyPlotOptions } from "./results/zone-years";
import { plotZones, type ZonesPlotOptions } from "./results/zones";

/** The type of `plot`. */
export interface Plot {
  /** Draws a raster in map coordinates, a panel for each band; or a sample's points on its strata. */
  (raster: Raster | Sample, options?: RasterPlotOptions): RasterFigure;
  /** Draws the plots on the rasters, by what became of them; or a study's first maps. */
  (result: Inputs | MapStudy, options?: FigureOptions): RasterFigure;
  /** Draws points in map coordinates. */
  (points: Points, options?: PointsPlotOptions): Figure;
  /** Draws polygons in map coordinates, coloured by a column. */
  (polygons: Polygons, options?: PolygonsPlotOptions): Figure;
  /** Draws accuracy against distance, with the fitted line, its band and its p-value. */
  (fit: DistanceAccuracy, options?: DistanceAccuracyPlotOptions): Figure;
  /** Draws how much a model relies on each predictor. */
  (importance: Importance, options?: ImportancePlotOptions): Figure;
  /** Draws the plots on two axes of a model's space, with an arrow for each predictor. */
  (ordination: Ordination, options?: OrdinationPlotOptions): Figure;
  /** Draws each zone's estimate with its interval or, with `color`, a map of the zones. */
  (estimates: ZoneEstimates, options?: ZonesPlotOptions): Figure;
  /** Draws some zones' estimates through the years or, with `color`, a map for each year. */
  (estimates: YearlyEstimates, options?: YearlyPlotOptions): Figure;
  /** Draws the accuracy of a report, a model (independently) or `trainNN`; or the result of a study. */
  (result: Assessable | StudyResult, options?: VariablesOptions): Figure;
  /** Draws a list's histogram. */
  (values: List, options?: HistogramOptions): Figure;
  /** Draws the column `y` against `x`; or a table of frequencies, of correlations, or the `preds` of `trainNN`. */
  (table: TableInput, options?: ScatterOptions | FrequencyPlotOptions | HeatMapOptions | VariablesOptions): Figure;
  /** Draws one band of a raster. */
  (raster: Raster, band: string, options?: RasterPlotOptions): RasterFigure;
  /** Draws a formula such as `"height ~ dbh"`. One column gives its histogram, or colours points and polygons. */
  (table: TableInput, formula: string, options?: ScatterOptions | HistogramOptions): Figure;
  /** Draws the column `y` against the column `x`. */
  (table: TableInput, x: string, y: string, options?: ScatterOptions): Figure;
  /** Draws a formula such as `"height ~ dbh"`, with the arguments in R's order. */
  (formula: string, table: TableInput, options?: ScatterOptions): Figure;
  /** Draws one list against another. */
  (x: List, y: List, options?: ScatterOptions): Figure;
  /**
   * Draws a box plot of `y` for each class of `x`.
   * @example plot.box(trees, { x: "species", y: "dbh", facet: "district" })
   */
  readonly box: ChartFunction<BoxOptions>;
  /**
   * Draws a bar for each class of `x`: its number of rows, or its mean of `y`.
   * @example plot.bar(trees, { x: "species", y: "height", error: "se" })
   */
  readonly bar: ChartFunction<BarOptions>;
  /**
   * Draws `y` against `x` as a line. Rows with the same `x` are drawn as their mean.
   * @example plot.line(growth, { x: "year", y: "volume", color: "stand" })
   */
  readonly line: ChartFunction<LineOptions>;
  /** R's name for `plot.box`. */
  readonly boxplot: ChartFunction<BoxOptions>;
  /** R's name for `plot.bar`. */
  readonly barplot: ChartFunction<BarOptions>;
  /** R's name for `plot.histogram`. */
  readonly hist: ChartFunction<HistogramOptions>;
  /** Draws a raster in map coordinates: a panel for each band, or an RGB composite. */
  readonly raster: typeof plotRaster;
  /** Draws how often each value occurs, most used first. */
  readonly frequency: typeof plotFrequency;
  /** Draws the distribution of a list, of columns or of bands. */
  readonly histogram: ChartFunction<HistogramOptions>;
  /** Draws accuracy against distance, with the fitted line, its band and its p-value. */
  readonly distanceAccuracy: typeof plotDistanceAccuracy;
  /** Draws one column, band or list against another, or predicted against observed values. */
  readonly scatter: ScatterFunction;
  /** Draws a confusion matrix. */
  readonly confusion: typeof plotConfusion;
  /** Draws how much a model relies on each predictor. */
  readonly importance: typeof plotImportance;
}

function plotTable(value: unknown, options: ScatterOptions): Figure {
  const table = toTable(value, "plot");
  if (options.x && !options.y && table.names.length !== 2) return plotHistogram(table, options);
  if (options.x || options.y) return scatterOf(table, options);
  if (isSquare(table)) return plotHeatMap(table, options);
  if (isFrequencyTable(table)) return plotFrequency(table, options);
  if (isPredictionTable(table)) return plotReport(table, options);
  if (table.names.length <= 2)
    return table.names.length === 2 ? scatterOf(table, options) : plotHistogram(table, options);
  throw new OptionError(
    `plot: say which columns to draw, as in plot(table, { x: ${quote(table.names[0])}, y: ${quote(table.names[1])} }), ` +
      `or use plot.histogram(table). The columns are ${listOf(table.names)}.`,
  );
}

function plotAny(value: unknown, options: object = {}): Figure {
  const isMap = (value instanceof Raster || value instanceof Polygons) && !("x" in options || "y" in options);
  if (isMap && "facet" in options)
    throw new OptionError(`plot has no option "facet" for this map. ${MAP_FACET_ADVICE}`);
  if (value instanceof Raster)
    return "y" in options ? scatterOf(value, options as ScatterOptions) : plotRaster(value, options);
  if (value instanceof Sample) return plotSample(value, options);
  if (value instanceof Points || value instanceof Polygons) {
    if ("x" in options || "y" in options) return plotTable(value, options as ScatterOptions);
    return value instanceof Points ? plotPoints(value, options) : plotPolygons(value, options);
  }
  if (value instanceof Inputs) return plotInputs(value, options);
  if (value instanceof MapStudy) return plotAnswer(value, options);
  if (value instanceof DistanceAccuracy) return plotDistanceAccuracy(value, options);
  if (value instanceof Importance) return plotImportance(value, options);
  if (value instanceof Ordination) return plotOrdination(value, options);
  if (value instanceof ZoneEstimates) return plotZones(value, options);
  if (value instanceof YearlyEstimates) return plotZoneYears(value, options);
  if (isAssessable(value)) return plotReport(value, options);
  if (isStudyResult(value)) return plotStudy(value, options);
  if (isList(value)) return plotHistogram(value, options);
  if (value instanceof Table || isFrame(value) || Array.isArray(value)) return plotTable(value, options);
  const isColumns = isRecord(value) && Object.values(value).length > 0 && Object.values(value).every(valuesOfList);
  if (isColumns) return plotTable(value, options);
  throw new OptionError(
    `plot draws a raster, points, polygons, a table, a list, a fitted model, or a result such as a report or a sample, ` +
      `not ${quote(value)}.`,
  );
}

/** Lets a picture be called in any of the ways that `readCall` knows. */
const callable =
  (name: string, draw: (value: never, options: never) => Figure, lone?: string) =>
  (...args: unknown[]): Figure =>
    draw(...(readCall(name, args, lone) as [never, never]));

const [histogram, box, bar] = [
  callable("plot.histogram", plotHistogram),
  callable("plot.box", boxesOf),
  callable("plot.bar", barsOf),
];

function plotCall(...args: unknown[]): Figure {
  const [value] = args;
  const lone = value instanceof Raster ? "bands" : value instanceof Points || value instanceof Polygons ? "color" : "x";
  return plotAny(...readCall("plot", args, lone));
}

/**
 * Draws a suitable figure of a raster, a table, a model or a result. Charts also have names: `plot.box`, `plot.bar`,
 * `plot.line`, `plot.scatter` and `plot.histogram`.
 * @example plot(trees, { x: "dbh", y: "height", color: "species" })
 */
export const plot = Object.assign(plotCall, {
  raster: callable("plot.raster", plotRaster, "bands"),
  frequency: callable("plot.frequency", plotFrequency),
  histogram,
  box,
  bar,
  line: callable("plot.line", linesOf, "y"),
  hist: histogram,
  boxplot: box,
  barplot: bar,
  distanceAccuracy: callable("plot.distanceAccuracy", plotDistanceAccuracy),
  scatter: callable("plot.scatter", plotScatter),
  confusion: callable("plot.confusion", plotConfusion, "variables"),
  importance: callable("plot.importance", plotImportance, "variables"),
}) as Plot;

/** The picture that a notebook shows beneath a result. A model has none, as its accuracy may be slow to find. */
export function naturalFigure(value: unknown): Figure | undefined {
  const isResult = [
    AccuracyReport,
    DistanceAccuracy,
    Importance,
    Ordination,
    Sample,
    YearlyEstimates,
    ZoneEstimates,
    Inputs,
    MapStudy,
  ].some((type) => value instanceof type);
  return isResult || isStudyResult(value) ? plotAny(value) : undefined;
}
