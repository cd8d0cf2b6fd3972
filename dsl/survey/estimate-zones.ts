import { type MapReadingOptions, mapReadingRules } from "../accuracy/map-at-plots";
import { OptionError } from "../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { withoutWarnings } from "../common/withheld-warnings";
import { type WorkOptions, workRules } from "../common/work";
import { type DesignOptions, designRules } from "../design/options";
import { type IndependenceOptions, independenceRules } from "../holdout/holdout";
import { isModel, Model } from "../models/model";
import { isRaster, Raster } from "../raster/raster";
import { isByYear, isRasterOrYears, isYear, type RastersByYear } from "../raster/years";
import { Points } from "../table/points";
import { type TableInput, toTable } from "../table/table";
import { isZones, type Zones } from "../zones/zoning";
import { warnOfMapAlone, warnOfPartialZones, warnOfUnfairSample } from "./check-sample";
import { surveyOfMap } from "./from-map";
import { surveyOfModel } from "./from-model";
import { surveyOfTables, type TableColumns, type ZoneTables } from "./from-tables";
import { estimateYears } from "./from-years";
import { YearlyEstimates } from "./yearly-estimates";
import { ZoneEstimates } from "./zone-estimates";
import type { EstimatesContent } from "./zone-figures";
import { measuresOf, ZONE_ESTIMATORS, type ZoneEstimator } from "./zone-means";
import { chooseArea } from "./zone-units";

/** Options of `estimateZones`, in all its forms. */
export interface ZoneEstimateOptions extends DesignOptions {
  /**
   * `"direct"` uses a zone's plots alone. `"difference"` corrects the map by its mean error at them. `"eblup"` is
   * small-area estimation (the empirical best linear unbiased predictor), which also uses the other zones' plots.
   * Default `"auto"`: `"difference"` with 10 or more plots (or clusters), else `"eblup"`. `"eblup"` needs two zones
   * with two or more plots, or ten with one, which only gives an upper bound on its error. Without either, `"auto"`
   * uses `"difference"` from three plots.
   */
  estimator?: ZoneEstimator;
  /**
   * `"textbook"` is the EBLUP of Battese, Harter and Fuller, as in JoSAE. `"adjusted"` also regresses on each zone's map
   * mean, takes a zone's own plots out of its map, and lets the variances depend on the mean. Default `"adjusted"`, but
   * `"textbook"` for two tables.
   */
  eblup?: "adjusted" | "textbook";
  /** The confidence level of the intervals. Default 0.95. */
  level?: number;
  /** The unit of area that the values are for, as in tonnes per acre. It sets the totals and `area`. Default: that in the unit of each variable, or else `"hectare"`. */
  per?: "hectare" | "acre";
  /**
   * The cluster in which each plot was drawn: a column's name, or a label for each row. Default: each plot alone, with
   * the rows with the same coordinates as its repeated measurements. `false` treats every row as a separate plot.
   */
  groups?: IndependenceOptions["groups"];
  /**
   * Estimates each variable as a ratio to this column: with the share of each plot that is forest, volume per forested
   * hectare. It must be a response, unless the model is `knn`. Default: none.
   */
  denominator?: string;
}

/** Options of `estimateZones` with tables. */
export interface TableZoneOptions extends ZoneEstimateOptions, TableColumns {}

/** Options of `estimateZones` with a model. */
export interface ModelZoneOptions extends ZoneEstimateOptions, WorkOptions {
  /**
   * What to estimate: responses, the column inside one such as `log(volume)` or, for `knn`, any column. `log1p`,
   * `log10` and `sqrt` are undone like `log`. Default: the responses.
   */
  variables?: string | readonly string[];
  /** One band on the same grid. Where it is 0 or has no data, neither cells nor plots count. Default: none. */
  mask?: Raster;
  /**
   * The plots' x and y columns, in the raster's CRS. Default: the coordinates of `Points`, else columns such as `x` and
   * `y`.
   */
  coordinates?: IndependenceOptions["coordinates"];
}

/** Options of `estimateZones` with a map that already exists. A `denominator` is corrected too if the map has a band of its name. */
export interface MapZoneOptions extends ZoneEstimateOptions, MapReadingOptions, Pick<ModelZoneOptions, "mask"> {}

/** Options of `estimateZones` with a raster for each year. */
export interface YearlyZoneOptions extends Omit<ModelZoneOptions, "mask"> {
  /** The plots' column of years or dates, or the one year in which all were measured. Default `"year"`. */
  year?: string | number;
  /** A visit whose year has no raster counts in the nearest within this many years; of two, the earlier. Default 0. */
  yearsApart?: number;
  /**
   * Assumes that the map's errors follow one model in all years, so that `eblup` fits its regression and variances to
   * all years, and a year with no plots has errors too. A zone's own effect still comes from one year's measurements.
   * Each plot enters the fit once, by its measurement nearest in time. Default false.
   */
  poolYears?: boolean;
  /** One band on the raster's grid, or one for each year. Where it is 0 or has no data, neither cells nor plots count. Default: none. */
  mask?: Raster | RastersByYear;
}

const rules: Rules<ZoneEstimateOptions> = {
  estimator: is.oneOf(ZONE_ESTIMATORS),
  eblup: is.oneOf(["adjusted", "textbook"]),
  level: is.fraction,
  per: is.oneOf(["hectare", "acre"]),
  groups: independenceRules.groups,
  denominator: is.text,
  ...designRules,
};

const tableRules: Rules<TableZoneOptions> = {
  ...rules,
  variable: is.text,
  by: is.rule("a column's name, or false", (value) => value === false || is.text.test(value)),
};

const modelRules: Rules<ModelZoneOptions> = {
  ...rules,
  ...workRules,
  variables: is.oneOrList(is.text),
  mask: isRaster,
  coordinates: independenceRules.coordinates,
};

const yearRules = { year: is.either(is.text, isYear), yearsApart: is.integer(0), poolYears: is.boolean };

/**
 * Estimates each zone's mean and total, with errors: the model's map of the raster, corrected by the plots that the
 * model was fitted to. `zones` are polygons, or one band of IDs on the raster's grid. It writes no map. A plot counts
 * in every zone that holds it, unless its cell has no data. A zone with no data has no estimate.
 * @example await estimateZones(model, predictors, stands)
 */
export function estimateZones(
  model: Model,
  raster: Raster,
  zones?: Zones | null,
  options?: ModelZoneOptions,
): Promise<ZoneEstimates>;
/** Estimates the mean and total of the whole map, with errors. */
export function estimateZones(model: Model, raster: Raster, options: ModelZoneOptions): Promise<ZoneEstimates>;
/**
 * Estimates each zone in each year: that year's map, corrected by the plots that were measured in it. With polygons,
 * the years may lie on different grids.
 */
export function estimateZones(
  model: Model,
  years: RastersByYear,
  zones?: Zones | null,
  options?: YearlyZoneOptions,
): Promise<YearlyEstimates>;
/** Estimates the whole map in each year. */
export function estimateZones(model: Model, years: RastersByYear, options: YearlyZoneOptions): Promise<YearlyEstimates>;
/**
 * Estimates each zone's mean and total, with errors, from any map: its means, corrected by its errors at plots that did
 * not help to make it. A map of classes gives each class's share.
 * @example await estimateZones(map, plots, stands, { variable: "height" })
 */
export function estimateZones(
  map: Raster,
  plots: TableInput,
  zones?: Zones | null,
  options?: MapZoneOptions,
): Promise<ZoneEstimates>;
/** Estimates the corrected mean and total of any map, as a whole. */
export function estimateZones(map: Raster, plots: TableInput, options: MapZoneOptions): Promise<ZoneEstimates>;
/**
 * Estimates each zone's mean, with errors, from a table of plots and a table of the map's means. With the plots
 * alone, it gives the direct estimates.
 *
 * @example estimateZones({ plots }, { variable: "volume", by: "county", strata: "stratum", strataAreas })
 */
export function estimateZones(tables: ZoneTables, options?: TableZoneOptions): ZoneEstimates;
export function estimateZones(
  first: Model | Raster | ZoneTables,
  second?: Raster | RastersByYear | TableInput | TableZoneOptions,
  third?: Zones | YearlyZoneOptions | MapZoneOptions | null,
  fourth?: YearlyZoneOptions | MapZoneOptions,
): ZoneEstimates | Promise<ZoneEstimates | YearlyEstimates> {
  // Only a plain object is options, so that points or a table given as zones are refused as such.
  const areOptions = fourth === undefined && third?.constructor?.name === "Object";
  const [zones, options] = areOptions ? [undefined, third] : [third ?? undefined, fourth ?? {}];
  if (first instanceof Raster && !(second instanceof Raster) && !(second instanceof Model))
    return fromMap(first, second, zones, options as MapZoneOptions);
  if (first instanceof Points && second instanceof Raster)
    return fromMap(second, first, zones, options as MapZoneOptions);
  if (first instanceof Model || first instanceof Raster || isRaster.test(second))
    return fromModel(first, second, zones, options as YearlyZoneOptions);
  return fromTables(first, (second ?? {}) as TableZoneOptions);
}

function refuseRatioByEblup({ denominator, estimator }: ZoneEstimateOptions): void {
  if (denominator && estimator === "eblup")
    throw new OptionError(
      'estimateZones: a ratio is estimated by "direct" or "difference", not by "eblup". Leave estimator out.',
    );
}

function fromTables(tables: ZoneTables, options: TableZoneOptions): ZoneEstimates {
  const areTables = (value: unknown): boolean => is.object.test(value) && Boolean(tables.plots);
  checkValue("estimateZones", "the first argument", tables, is.either(isModel, is.rule("{ plots, zones }", areTables)));
  checkOptions("estimateZones", tables, { plots: is.present, zones: is.present });
  checkOptions("estimateZones", options, tableRules);
  refuseRatioByEblup(options);
  const survey = surveyOfTables(tables, options);
  if (survey.lacksMap && (options.estimator === "difference" || options.estimator === "eblup"))
    throw new OptionError(
      `estimateZones: the estimator "${options.estimator}" needs ` +
        (tables.zones
          ? 'the map of the denominator too: "predictedDenominator" in plots, and "mapDenominator" in zones'
          : "the table zones, with the map's means") +
        ". Add that, or leave estimator out.",
    );
  const donors = "the two tables do not say which plots made the map. Give estimateZones a knn model and a raster.";
  return estimatesOf(
    { survey, donors, isFromTables: true },
    survey.lacksMap ? { ...options, estimator: "direct" } : options,
  );
}

async function fromMap(map: Raster, plots: unknown, zones: unknown, options: MapZoneOptions): Promise<ZoneEstimates> {
  if (plots === undefined || isZones.test(plots))
    throw new OptionError(
      'estimateZones corrects a map by plots, as in estimateZones(map, plots, zones, { variable: "height" }). For the map\'s own means, use zonal(map, zones).',
    );
  if (zones !== undefined) checkValue("estimateZones", "the zones", zones, isZones);
  checkOptions<MapZoneOptions>("estimateZones", options, { ...rules, ...mapReadingRules, mask: isRaster });
  refuseRatioByEblup(options);
  const source = zones as Zones | undefined;
  const survey = await surveyOfMap(map, toTable(plots, "estimateZones"), source, options);
  if (survey.lacksMap && options.estimator === "difference")
    throw new OptionError(
      'estimateZones: the estimator "difference" needs a map of the denominator too, as a band of that name. Add it with stack, or leave estimator out.',
    );
  const donors =
    "these estimates come from a map, which does not say what plots made it. Give estimateZones a knn model and a raster.";
  return estimatesOf({ survey, donors, source }, survey.lacksMap ? { ...options, estimator: "direct" } : options);
}

async function fromModel(
  model: unknown,
  raster: unknown,
  zones: unknown,
  given: YearlyZoneOptions,
): Promise<ZoneEstimates | YearlyEstimates> {
  checkValue("estimateZones", "the model", model, isModel);
  checkValue("estimateZones", "the raster", raster, isRasterOrYears);
  if (zones !== undefined) checkValue("estimateZones", "the zones", zones, isZones);
  checkOptions("estimateZones", given, {
    ...modelRules,
    ...yearRules,
    mask: isByYear(raster) ? isRasterOrYears : isRaster,
  });
  refuseRatioByEblup(given);
  const source = zones as Zones | undefined;
  if (isByYear(raster)) return new YearlyEstimates(await estimateYears(model as Model, raster, source, given));
  const { year, yearsApart, poolYears } = given;
  if ((year ?? yearsApart ?? poolYears) !== undefined)
    throw new OptionError(
      "estimateZones: year, yearsApart and poolYears need a raster for each year, as in { 2006: a, 2007: b }.",
    );
  const options = given as ModelZoneOptions;
  return estimatesOf({ ...(await surveyOfModel(model as Model, raster as Raster, source, options)), source }, options);
}

/** @internal Warns, as `estimateZones` would, if the plots are not a representative sample of a written map. */
export async function checkSampleOfMap(
  model: Model,
  written: Raster,
  options: ZoneEstimateOptions & WorkOptions,
): Promise<void> {
  const { survey } = await withoutWarnings(() => surveyOfModel(model, written, undefined, { ...options, written }));
  warnOfUnfairSample(survey, []);
}

/**
 * @internal As `estimateZones`, from a map of the model's responses that is already written from the `predictors`. It
 * searches only the zones that hold plots.
 */
export async function estimateFromMap(
  model: Model,
  { written, predictors }: Record<"written" | "predictors", Raster>,
  zones: Zones,
  { isMasked, ...options }: ZoneEstimateOptions & WorkOptions & { isMasked: boolean },
): Promise<ZoneEstimates> {
  const gathered = await surveyOfModel(model, predictors, zones, { ...options, written });
  return estimatesOf({ ...gathered, survey: { ...gathered.survey, isMasked }, source: zones }, options);
}

function estimatesOf(
  gathered: Omit<EstimatesContent, "measures" | "estimator" | "level" | "per">,
  { estimator = "auto", level = 0.95, per }: ZoneEstimateOptions,
): ZoneEstimates {
  const { survey } = gathered;
  const measures = survey.variables.flatMap((variable) => measuresOf(survey, variable, estimator, level));
  warnOfMapAlone(survey, measures, estimator);
  warnOfUnfairSample(survey, measures);
  warnOfPartialZones(survey);
  return new ZoneEstimates({ ...gathered, measures, estimator, level, ...chooseArea(survey, per) });
}
