import { Raster } from "../../dsl/raster/raster";
import { toTable, type TableInput } from "../../dsl/table/table";
import { scatterOf, type ScatterOptions } from "./charts/scatter";
import { isList } from "./charts/variables";
import type { Figure, RasterFigure } from "./figure";
import type { VariablesOptions } from "./options";
import type { List } from "./read-call";
import { isAssessable, isPredictionTable, plotReport, type Assessable } from "./results/report";

/** A chart, which is told its columns by options, by their names in order, by a formula, or as two lists. */
export interface ChartFunction<Options> {
  /** Charts a raster's bands. One of over 1,024 cells a side is sampled evenly. */
  (raster: Raster, options?: Options): RasterFigure;
  /** Charts the bands that a formula such as `"nir ~ red"` names, or one band. */
  (raster: Raster, formula: string, options?: Options): RasterFigure;
  /** Charts a table's columns, or a list. */
  (table: TableInput | List, options?: Options): Figure;
  /** Charts the columns that a formula such as `"height ~ species | district"` names, or one column. */
  (table: TableInput, formula: string, options?: Options): Figure;
  /** Charts the column `y` against the column `x`. */
  (table: TableInput, x: string, y: string, options?: Options): Figure;
  /** Charts the columns that a formula names, with the arguments in R's order. */
  (formula: string, table: TableInput, options?: Options): Figure;
  /** Charts one list against another. Two Series of the same rows are paired by ID. */
  (x: List, y: List, options?: Options): Figure;
}

/** The type of `plot.scatter`. */
export interface ScatterFunction extends ChartFunction<ScatterOptions & VariablesOptions> {
  /** Draws predicted against observed values, for each number that a report, a model or `trainNN` predicts. */
  (result: Assessable, options?: VariablesOptions): Figure;
}

/** With no `x` or `y`, a table of `preds` is drawn as its report is. */
export function plotScatter(value: unknown, options: ScatterOptions): Figure {
  if (isAssessable(value)) return plotReport(value, options, "scatter");
  if (value instanceof Raster || isList(value)) return scatterOf(value, options);
  const table = toTable(value, "plot.scatter");
  const isReport = isPredictionTable(table) && !options.x && !options.y;
  return isReport ? plotReport(table, options, "scatter") : scatterOf(table, options);
}

/**
 * Draws the confusion matrix of each class variable of a report, a model, `trainNN` or its `preds`. Past 20 classes,
 * the rarer ones are drawn as one.
 */
export function plotConfusion(result: Assessable | TableInput, options: VariablesOptions = {}): Figure {
  return plotReport(isAssessable(result) ? result : toTable(result, "plot.confusion"), options, "confusion");
}
