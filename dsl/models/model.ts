import type { Importance } from "../accuracy/importance";
import type { AccuracyReport } from "../accuracy/report";
import type { Label } from "../common/columns";
import { Described } from "../common/described";
import { checkOptions, checkValue, is } from "../common/options";
import type { WorkOptions } from "../common/work";
import type { Estimator } from "../estimators/estimator";
import { estimatorOf, type Fitted } from "../estimators/fitted";
import type { Formula } from "../formula/formula";
import type { ResponseNames } from "../formula/types";
import type { Layer } from "../mapping/layers";
import { Raster } from "../raster/raster";
import type { RastersByYear } from "../raster/years";
import type { DataFrame, Series } from "../table/danfo";
import { frameOf } from "../table/frame";
import type { TableInput } from "../table/table";
import {
  assessIndependent,
  assessOn,
  type AssessOptions,
  assessRules,
  importance,
  type ImportanceOptions,
} from "./predictions/assess";
import { withDefaultRefit } from "./predictions/independent";
import { mapFiles, type MapFilesOptions } from "./maps/map-files";
import { mapModel, type MapOptions } from "./maps/map-model";
import { mapYears, type YearlyMapOptions } from "./maps/map-years";
import {
  predict,
  predictIndependent,
  type PredictOptions,
  predictProbability,
  predictRules,
} from "./predictions/predict";
import type { ModelType, Specification } from "./specification";
import { saveModel } from "./storage/save";
import { tableOrOptions } from "./table-or-options";
import type { Dropped, Training } from "./training";

/** A DataFrame with a column for each response of the formula. */
export type Predictions<Text extends string = string> = DataFrame &
  (string extends ResponseNames<Text> ? unknown : { [Name in ResponseNames<Text>]: Series });

// `predict` takes the formula from `this`, not from `Text`, so that every Model<Text> is a Model<string>.

/** A fitted model. */
export abstract class Model<Text extends string = string> extends Described {
  /** What is predicted, and from what. */
  readonly formula: Formula<Text>;
  /** The formula and options that it was fitted with, ready to be fitted to other rows. */
  readonly specification: Specification;
  /** @internal */
  readonly training: Training;
  /** @internal */
  readonly fitted: Fitted;
  /** @internal */
  readonly estimator: Estimator;

  /** @internal */
  constructor(specification: Specification, training: Training, fitted: Fitted) {
    super();
    this.formula = specification.formula as Formula<Text>;
    this.specification = specification;
    this.training = training;
    this.fitted = fitted;
    this.estimator = estimatorOf(fitted, training.data);
  }

  /** The kind of model. */
  get type(): ModelType {
    return this.fitted.kind;
  }

  /** The rows that it was fitted to, with all their columns. */
  get data(): DataFrame {
    return frameOf(this.training.table);
  }

  /** The classes of the first categorical response, in sorted order. Empty if all are numbers. */
  get classes(): Label[] {
    return [...(this.training.data.responses.find(({ levels }) => levels)?.levels ?? [])];
  }

  /** The rows and predictors that were left out, with reasons. */
  get dropped(): Dropped {
    return structuredClone(this.training.dropped);
  }

  /**
   * Predicts each row of a table, in a column for each response and with the table's index. A row with a missing predictor stays, as missing. A training
   * row may match itself: see `predictIndependent`. A predictor beyond ±1e100, or a category that no plot has, counts
   * as missing, with a warning.
   */
  predict<Fx extends string>(this: Model<Fx>, table: TableInput, options: PredictOptions = {}): Predictions<Fx> {
    return predict(this, table, options) as Predictions<Fx>;
  }

  /** Held-out predictions of the training rows: no row is used to predict itself. */
  predictIndependent<Fx extends string>(this: Model<Fx>, options: PredictOptions = {}): Predictions<Fx> {
    return predictIndependent(this, options) as Predictions<Fx>;
  }

  /**
   * The probability of each class, a column each. Without a table, the training rows are predicted held out. With several responses the columns are
   * `<response>.<class>`.
   */
  predictProbability(table?: TableInput, options?: Omit<PredictOptions, "interval" | "intervalMethod">): DataFrame;
  predictProbability(options: Omit<PredictOptions, "interval" | "intervalMethod">): DataFrame;
  predictProbability(first?: TableInput | PredictOptions, second?: PredictOptions): DataFrame {
    return predictProbability(this, ...tableOrOptions(first, second, predictRules));
  }

  /** The mean over responses of R², or of the share correct, on a table. */
  score(table: TableInput, options: WorkOptions = {}): number {
    checkValue("score", "a table (or use scoreIndependent)", table, is.present);
    return assessOn(this, table, options, "score").score;
  }

  /** The mean over responses of R², or of the share correct, of `predictIndependent`. To report one, see `accuracy`. */
  scoreIndependent(options: AssessOptions = {}): number {
    checkOptions("scoreIndependent", options, assessRules);
    return assessIndependent(this, withDefaultRefit(this, options), "scoreIndependent").score;
  }

  /** Reports the accuracy on held-out training plots or, given a table, on its rows. */
  accuracy(table?: TableInput, options?: AssessOptions): AccuracyReport;
  accuracy(options: AssessOptions): AccuracyReport;
  accuracy(first?: TableInput | AssessOptions, second?: AssessOptions): AccuracyReport {
    const [table, options] = tableOrOptions(first, second, assessRules);
    return table === undefined
      ? assessIndependent(this, options, "accuracy")
      : assessOn(this, table, options, "accuracy");
  }

  /** How much each predictor matters to each response. */
  importance(options: ImportanceOptions = {}): Importance {
    return importance(this, options);
  }

  /** Predicts every cell of a raster. Bands are matched to predictors by name, and a cell needs data in each that is used. */
  map(raster: Raster, options?: MapOptions): Promise<Raster>;
  /** Maps each year, as in `{ 2006: before, 2008: after }`. The bands' names end in their year: `height.2006`. */
  map(years: RastersByYear, options?: YearlyMapOptions): Promise<Raster>;
  map(raster: Raster | RastersByYear, options: YearlyMapOptions = {}): Promise<Raster> {
    return raster instanceof Raster ? mapModel(this, raster, options as MapOptions) : mapYears(this, raster, options);
  }

  /**
   * Writes several GeoTIFFs with one reading of the raster and one search, and gives them in order.
   *
   * @example await model.mapFiles(tile, { "height.tif": "response", "doubt.tif": ["interval", "applicability"] })
   */
  mapFiles(
    raster: Raster,
    files: Readonly<Record<string, Layer | readonly Layer[]>>,
    options: MapFilesOptions = {},
  ): Promise<Raster[]> {
    return mapFiles(this, raster, files, options);
  }

  /** Writes the model, with its training rows, to a file for `loadModel` or `standin map`. */
  save(path: string): Promise<void> {
    return saveModel(this, path);
  }
}

export const isModel = is.rule("a fitted model, as .fit(table) gives", (value) => value instanceof Model);
