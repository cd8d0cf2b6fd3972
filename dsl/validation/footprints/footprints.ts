import { pairsOf } from "../../accuracy/pairs";
import { AccuracyReport, type ReportOptions } from "../../accuracy/report";
import { cellsOf, pick, range } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { rowsByKey } from "../../common/group-by";
import { checkOptions, checkValue, is } from "../../common/options";
import { ShortLists } from "../../estimators/donors";
import { makeFolds } from "../../estimators/folds";
import { runFolds } from "../../estimators/run-folds";
import type { Target } from "../../estimators/training-data";
import { caveatsOf } from "../../models/predictions/assess";
import { unitsOf } from "../../holdout/report";
import { type Holdout, independenceRules, type IndependenceOptions } from "../../holdout/holdout";
import { holdoutOf } from "../../models/predictions/independent";
import { KnnModel } from "../../models/kinds/knn-model";
import { isModel, type Model } from "../../models/model";
import { predictorsOf, targetsOf } from "../../models/targets";
import { mean } from "../../numeric/statistics";
import { isWindowSide } from "../../raster/prepare/bands";
import { Raster } from "../../raster/raster";
import type { DataFrame } from "../../table/danfo";
import { toFrame } from "../../table/frame";
import { toTable, type Table, type TableInput } from "../../table/table";
import { listedPixels, pixelsAround, type FootprintPixels } from "./footprint-pixels";
import { codedLike, refitting } from "../refit";

export interface FootprintOptions extends IndependenceOptions {
  /** The side of each plot's square footprint, an odd number of cells. Default 3. */
  window?: number;
}

export interface ListedFootprintOptions extends IndependenceOptions {
  /** The column of the cells that holds the ID of each one's plot. */
  plot: string;
}

/** The accuracy of a model at the scale of its map: of each plot's cells, predicted without that plot. */
export class Footprints extends AccuracyReport {
  private readonly predicted: readonly Target[];

  /** @internal */
  constructor(rows: Table, observed: readonly Target[], predicted: readonly Target[], more: ReportOptions) {
    const variables = observed.map((target, i) =>
      pairsOf({ name: target.name, observed: target, predicted: predicted[i] }),
    );
    if (!variables.some((pairs) => pairs.rows.length))
      throw new DataError("predictFootprints: no plot has a cell with every predictor.");
    super(variables, { title: "Accuracy of the plots' footprints", rows, ...more });
    this.predicted = predicted;
  }

  /** A row for each plot and a column for each response: the mean of its cells, or their commonest class. */
  get predictions(): DataFrame {
    return toFrame(
      this.predicted.map((target) => [target.name, cellsOf(target)]),
      this.options.rows!.ids,
    );
  }
}

/**
 * Predicts each cell of each plot's footprint with that plot held out, and then averages or votes by plot. The plots
 * lie where their `Points` say, or at the columns `x` and `y` in the raster's CRS. Models other than `knn` are refitted
 * in ten folds. Cells with no data are skipped. A tied vote goes to the cell nearest the centre.
 * @example await predictFootprints(model, predictors)
 */
export function predictFootprints(model: Model, raster: Raster, options?: FootprintOptions): Promise<Footprints>;
/**
 * The same for footprints of any shape, from a table with a row of predictors for each cell. A tied vote goes to the
 * first cell.
 */
export function predictFootprints(model: Model, pixels: TableInput, options: ListedFootprintOptions): Footprints;
export function predictFootprints(
  model: Model,
  source: Raster | TableInput,
  options: FootprintOptions | ListedFootprintOptions = {},
): Footprints | Promise<Footprints> {
  if (source instanceof Raster) return fromRaster(model, source, options);
  checkValue("predictFootprints", "the model", model, isModel);
  const pixels = toTable(source, "predictFootprints");
  const listed = options as ListedFootprintOptions;
  checkOptions("predictFootprints", listed, { ...independenceRules, plot: is.text });
  if (listed.plot === undefined)
    throw new OptionError(
      'predictFootprints: say which column of the table of cells names their plot, as in { plot: "plotID" }.',
    );
  return assess(model, listedPixels(model.training, pixels, listed.plot), listed);
}

async function fromRaster(model: Model, raster: Raster, options: FootprintOptions): Promise<Footprints> {
  checkValue("predictFootprints", "the model", model, isModel);
  checkOptions("predictFootprints", options, { ...independenceRules, window: isWindowSide });
  const pixels = await pixelsAround(model.training, raster, options.window ?? 3, options);
  return assess(model, pixels, options);
}

function assess(model: Model, pixels: FootprintPixels, options: IndependenceOptions): Footprints {
  const { table, responses } = model.training;
  const targets = targetsOf(model, undefined, "predictFootprints");
  const members = rowsByKey(pixels.plots);
  const holdout = holdoutOf(model, options);
  const predicted = predictCells(model, pixels, targets, holdout).map((values, i): Target => {
    const summarise = targets[i].levels ? commonest : mean;
    const known = (plot: number): Float64Array =>
      pick(values, members.get(plot) ?? []).filter((value) => !Number.isNaN(value));
    return { ...targets[i], values: Float64Array.from(table.ids, (_, plot) => summarise(known(plot))) };
  });
  const caveats = caveatsOf(model, holdout);
  return new Footprints(table, targets, predicted, { caveats, responses, units: unitsOf(holdout) });
}

function predictCells(model: Model, pixels: FootprintPixels, targets: Target[], holdout: Holdout): Float64Array[] {
  const { training } = model;
  if (model instanceof KnnModel) {
    const { estimator } = model;
    const x = predictorsOf(training, pixels.table);
    const neighbors = estimator.neighborsHoldingOut(x, pixels.plots, estimator.depth(), holdout);
    new ShortLists(training.data.donors, model.k).add(x, neighbors).warn("cell");
    return estimator.aggregate(neighbors, targets).estimates.map(({ values }) => values);
  }
  if (holdout.allTrees) throw new OptionError('predictFootprints: trees: "all" applies only to knn. Leave it out.');
  const all = targets.map(() => new Float64Array(pixels.plots.length));
  const run = { ...holdout.work, task: "Predicting footprints", said: new Set<string>() };
  runFolds(makeFolds(holdout, training.table.ids, { count: 10 }), run, ({ train, test }, work) => {
    const plots = new Set(test);
    const rows = range(pixels.plots.length).filter((pixel) => plots.has(pixels.plots[pixel]));
    if (!rows.length) return;
    const [predicted] = refitting(model.specification)(training.table.take(train), pixels.table.take(rows), work);
    codedLike(targets, predicted).forEach((values, i) => rows.forEach((pixel, j) => (all[i][pixel] = values[j])));
  });
  return all;
}

/** A tie goes to the class met first, which is the one nearest the plot's centre. */
function commonest(codes: Float64Array): number {
  const [winner] = [...rowsByKey(codes)].sort(([, a], [, b]) => b.length - a.length);
  return winner?.[0] ?? NaN;
}
