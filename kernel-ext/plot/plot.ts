import { DistanceAccuracy } from "../../dsl/accuracy/distance-accuracy";
import { Importance } from "../../dsl/accuracy/importance";
import { AccuracyReport } from "../../dsl/accuracy/report";
import { MapStudy } from "../../dsl/study/map-study";
import type { Label } from "../../dsl/common/columns";
import { OptionError } from "../../dsl/common/errors";
import { checkValue, is } from "../../dsl/common/options";
import { listOf, quote } from "../../dsl/common/wording";
import { Inputs } from "../../dsl/study/inputs/inputs";
import { Ordination } from "../../dsl/models/explain/ordination";
import { Raster } from "../../dsl/raster/raster";
import { Sample } from "../../dsl/sampling/sample";
import { YearlyEstimates } from "../../dsl/survey/yearly-estimates";
import { ZoneEstimates } from "../../dsl/survey/zone-estimates";
import { valuesOfList } from "../../dsl/table/cells";
import type { Series } from "../../dsl/table/danfo";
import { isFrame } from "../../dsl/table/describe-frame";
import { Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import { isRecord, toTable, type TableInput } from "../../dsl/table/table";
import { isFrequencyTable, plotFrequency, type FrequencyPlotOptions } from "./charts/frequency";
import { plotHistogram, type HistogramOptions } from "./charts/histogram";
import { scatterOf, type ScatterOptions } from "./charts/scatter";
import { isList } from "./charts/variables";
import type { Figure, RasterFigure } from "./figure";
import { plotPoints, type PointsPlotOptions } from "./maps/points";
import { plotPolygons, type PolygonsPlotOptions } from "./maps/polygons";
import { plotRaster, type RasterPlotOptions } from "./maps/raster";
import { plotSample } from "./maps/sample";
import { plotConfusion, plotScatter } from "./named-plots";
import type { FigureOptions, VariablesOptions } from "./options";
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
  (values: Series | ArrayLike<Label | null>, options?: HistogramOptions): Figure;
  /** Draws a table of frequencies, the `preds` of `trainNN`, or the column `y` against `x`. */
  (table: TableInput, options?: FrequencyPlotOptions | VariablesOptions | ScatterOptions): Figure;
  /** Draws a raster in map coordinates: a panel for each band, or an RGB composite. */
  readonly raster: typeof plotRaster;
  /** Draws how often each value occurs, most used first. */
  readonly frequency: typeof plotFrequency;
  /** Draws the distribution of a list, of columns or of bands. */
  readonly histogram: typeof plotHistogram;
  /** Draws accuracy against distance, with the fitted line, its band and its p-value. */
  readonly distanceAccuracy: typeof plotDistanceAccuracy;
  /** Draws one column, band or list against another, or predicted against observed values. */
  readonly scatter: typeof plotScatter;
  /** Draws a confusion matrix. */
  readonly confusion: typeof plotConfusion;
  /** Draws how much a model relies on each predictor. */
  readonly importance: typeof plotImportance;
}

function plotTable(value: unknown, options: ScatterOptions): Figure {
  const table = toTable(value, "plot");
  if (options.x || options.y) return scatterOf(table, options);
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
  if (isList(value) && isList(options))
    throw new OptionError("plot: to draw one list against another, use plot.scatter(x, y).");
  checkValue("plot", "the options", options, is.object);
  if (value instanceof Raster) return plotRaster(value, options);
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
  if (isList(value)) return plotHistogram(value as Series, options);
  const isColumns = isRecord(value) && Object.values(value).length > 0 && Object.values(value).every(valuesOfList);
  if (isFrame(value) || Array.isArray(value) || isColumns) return plotTable(value, options);
  throw new OptionError(
    `plot draws a raster, points, polygons, a table, a list, a fitted model, or a result such as a report or a sample, ` +
      `not ${quote(value)}.`,
  );
}

/**
 * Draws the right picture of a raster, a table, a model or a result. The same pictures have names: `plot.raster`.
 * @example plot(trees, { x: "dbh", y: "height", color: "species" })
 */
export const plot = Object.assign(plotAny, {
  raster: plotRaster,
  frequency: plotFrequency,
  histogram: plotHistogram,
  distanceAccuracy: plotDistanceAccuracy,
  scatter: plotScatter,
  confusion: plotConfusion,
  importance: plotImportance,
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
