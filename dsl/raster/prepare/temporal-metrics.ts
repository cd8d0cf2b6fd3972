import { range } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { counted, listOf } from "../../common/wording";
import { requireSameGrid } from "../grids";
import { defineOperation, derive } from "../operation";
import { isRaster, requireDistinctNames, type Raster } from "../raster";
import { isByYear, type RastersByYear, yearsOf } from "../years";
import { toPixel } from "../recipe/calc";
import { computedBand, requireNumbers } from "./bands";
import { firstOf, summaries, summaryNames, type SummaryName } from "./summaries";

/** A built-in statistic. `"slope"` is the Theil-Sen slope: the median of the slopes between all pairs of times. */
export type TemporalMetricName = SummaryName | "slope";

/** Sums up one pixel of one band, given its values that have data and their times. */
export type TemporalFunction = (values: number[], times: number[]) => number | boolean | null | undefined;

type Metric = TemporalMetricName | TemporalFunction;

export interface TemporalMetricsOptions {
  /**
   * From `"median"`, `"IQR"`, `"slope"`, `"mean"`, `"sum"`, `"min"`, `"max"`, `"sd"` and `"mode"`; or an object of
   * those and of your own functions, by name. Default `["median", "IQR", "slope"]`.
   */
  metrics?:
    | TemporalMetricName
    | readonly TemporalMetricName[]
    | Readonly<Record<string, TemporalMetricName | TemporalFunction>>;
  /** The time of each raster, such as its year, in rising order. A slope is for one unit of these. Default: the years, else 0, 1, 2… */
  times?: readonly number[];
}

const isName = is.oneOf([...summaryNames, "slope"]);
const isMetric = is.either(isName, is.function);
const rules: Rules<TemporalMetricsOptions> = {
  metrics: is.either(
    is.oneOrList(isName),
    is.rule(
      "functions by name, as in { last: (values) => values.at(-1) }",
      (value) => is.object.test(value) && Object.values(value!).every(isMetric.test),
    ),
  ),
  times: is.listOf(is.number),
};

type Measure = (values: Float64Array, times: Float64Array, count: number) => number;

function measureOf(metric: Metric, steps: number): Measure {
  if (typeof metric === "function")
    return (values, times, count) => toPixel(metric(firstOf(values, count), firstOf(times, count)), "temporalMetrics");
  if (metric !== "slope") {
    const summary = summaries[metric];
    return (values, _, count) => summary(values, count);
  }
  const slopes = new Float64Array((steps * (steps - 1)) / 2);
  return (values, times, count) => {
    let pairs = 0;
    for (let later = 1; later < count; later++)
      for (let earlier = 0; earlier < later; earlier++)
        slopes[pairs++] = (values[later] - values[earlier]) / (times[later] - times[earlier]);
    return pairs ? summaries.median(slopes, pairs) : NaN;
  };
}

function measureCells(series: Float64Array[], times: number[], measure: Measure): Float64Array {
  const [values, when] = [new Float64Array(times.length), new Float64Array(times.length)];
  const results = new Float64Array(series[0].length);
  for (let cell = 0; cell < results.length; cell++) {
    let count = 0;
    for (let step = 0; step < series.length; step++) {
      if (Number.isNaN((values[count] = series[step][cell]))) continue;
      when[count++] = times[step];
    }
    results[cell] = count ? measure(values, when, count) : NaN;
  }
  return results;
}

export const temporalOp = defineOperation<{ metrics: Metric[]; times: number[] }>(
  __filename,
  "temporalOp",
  ({ metrics, times }, inputs) => {
    const measures = metrics.map((metric) => measureOf(metric, times.length));
    return async (window, _tally, wanted) => {
      const steps = await Promise.all(inputs.map((input) => input.read(window)));
      const results: Float64Array[] = [];
      for (const band of wanted) {
        const series = steps.map((bands) => bands[Math.floor(band / metrics.length)]);
        results[band] = measureCells(series, times, measures[band % metrics.length]);
      }
      return results;
    };
  },
);

/** Each raster with the first one's bands, in that order. */
function sameBands(rasters: readonly Raster[]): Raster[] {
  const { bands } = rasters[0];
  return rasters.map((raster, position) => {
    if (raster.bands.length !== bands.length || !bands.every((name) => raster.bands.includes(name)))
      throw new DataError(
        `temporalMetrics: bands are matched by name, but raster 0 has ${listOf(bands)} and raster ${position} has ` +
          `${listOf(raster.bands)}. Use rename to give them the same names.`,
      );
    requireNumbers(raster, "temporalMetrics");
    return raster.select(bands);
  });
}

/**
 * Summarises a time series of rasters, earliest first, that share a grid and band names. Each band and metric gives a
 * band such as `NDVI_median`. Times with no data are skipped. Rasters by year have their years as `times`. Lazy.
 * @example temporalMetrics([ndvi2019, ndvi2020, ndvi2021], { metrics: ["median", "slope"] })
 */
export function temporalMetrics(
  series: readonly Raster[] | RastersByYear,
  options: TemporalMetricsOptions = {},
): Raster {
  const years = isByYear(series) && yearsOf(series, "temporalMetrics");
  const rasters = years ? [...years.values()] : (series as readonly Raster[]);
  checkValue("temporalMetrics", "the rasters", rasters, is.listOf(isRaster));
  checkOptions("temporalMetrics", options, rules);
  if (rasters.length < 2) throw new OptionError("temporalMetrics: give at least two rasters, one for each time.");
  const { metrics: given = ["median", "IQR", "slope"] } = options;
  const times = Array.from(options.times ?? (years ? years.keys() : range(rasters.length)));
  if (times.length !== rasters.length || times.some((time, step) => time <= times[step - 1]))
    throw new OptionError(
      `temporalMetrics: times must rise, with one for each of the ${counted(rasters.length, "raster")}.`,
    );
  const named: [string, Metric][] = is.object.test(given)
    ? Object.entries(given)
    : asList(given as TemporalMetricName | TemporalMetricName[]).map((name) => [name, name]);
  if (!named.length) throw new OptionError("temporalMetrics: give at least one metric.");
  const grid = requireSameGrid(rasters, "temporalMetrics");
  const bands = rasters[0].bands.flatMap((band) => named.map(([name]) => computedBand(`${band}_${name}`)));
  requireDistinctNames(
    bands.map((band) => band.name),
    "temporalMetrics",
    "Name each metric once.",
  );
  const params = { metrics: named.map(([, metric]) => metric), times };
  return derive(temporalOp, params, sameBands(rasters), {
    grid,
    bands,
    cost: 0.01 * bands.length * times.length,
    pixelwise: true,
  });
}
