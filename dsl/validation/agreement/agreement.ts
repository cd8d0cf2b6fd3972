import { accuracy } from "../../accuracy/accuracy";
import { Agreement, hexagonScale, plotScale } from "./report";
import { hexagonSizes } from "./hexagons";
import type { Values } from "../../accuracy/observations";
import { AccuracyReport } from "../../accuracy/report";
import { DataError, OptionError } from "../../common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../common/options";
import { listOf } from "../../common/wording";
import { workRules, type WorkOptions } from "../../common/work";
import { isGeographic } from "../../crs/crs";
import { independenceRules, type IndependenceOptions } from "../../holdout/holdout";
import { Model } from "../../models/model";
import { coordinatePairs } from "../../table/coordinate-names";
import { type Coordinates, findCoordinates, firstSound, rowsWithout } from "../../table/coordinates";
import type { TableInput } from "../../table/table";

export interface AgreementOptions extends WorkOptions {
  /**
   * The sizes of hexagons to average over: the distance between neighbouring centres, in map units. Default: up to
   * three that suit the plots' spacing, or none if their coordinates are unknown.
   */
  hexagons?: number | readonly number[];
  /** A hexagon with fewer plots is left out. Default 1. */
  minPlots?: number;
  /** The x and y columns. They must be projected. Default: those of `Points`, else the usual columns. */
  coordinates?: IndependenceOptions["coordinates"];
}

const rules: Rules<AgreementOptions> = {
  ...workRules,
  hexagons: is.oneOrList(is.positive),
  minPlots: is.integer(1),
  coordinates: independenceRules.coordinates,
};

const isAssessable = is.rule(
  "a fitted model or an accuracy report (or observed values, followed by predicted ones)",
  (value) => value instanceof Model || value instanceof AccuracyReport,
);

/**
 * The agreement of each numeric response, for plots and for means in hexagons (Riemann et al. 2010): of a model's
 * independent predictions, or of those behind a report from `accuracy`, `crossValidate` or `predictFootprints`.
 * @example agreement(model)
 */
export function agreement(source: Model | AccuracyReport, options?: AgreementOptions): Agreement;
/**
 * The agreement of predictions with observations, paired as in `accuracy`. Hexagons need `observed` to have coordinates.
 */
export function agreement(
  observed: Values | TableInput,
  predicted: Values | TableInput,
  options?: AgreementOptions,
): Agreement;
export function agreement(
  first: Model | AccuracyReport | Values | TableInput,
  second?: AgreementOptions | Values | TableInput,
  third?: AgreementOptions,
): Agreement {
  const paired = second !== undefined && !isAssessable.test(first);
  if (!paired) checkValue("agreement", "the source", first, isAssessable);
  const options = (paired ? third : (second as AgreementOptions | undefined)) ?? {};
  checkOptions("agreement", options, rules);
  const { signal, onProgress, threads } = options;
  if (first instanceof Model) return agreementOf(first.accuracy(undefined, { signal, onProgress, threads }), options);
  return agreementOf(first instanceof AccuracyReport ? first : accuracy(first, second as Values), options);
}

function agreementOf(report: AccuracyReport, options: AgreementOptions): Agreement {
  const numbers = report.variables.filter(({ levels }) => !levels);
  if (!numbers.length) throw new DataError("agreement is for numbers, and there are only classes. See accuracy.");
  const classes = report.variables.filter(({ levels }) => levels).map(({ name }) => name);
  const places = projectedCoordinates(report, options);
  const wanted = places ? (options.hexagons ?? hexagonSizes(places.x, places.y)) : [];
  const sizes = [...new Set(asList(wanted))];
  const scales = numbers.flatMap((pairs) =>
    [
      plotScale(pairs),
      ...sizes.map((size) => hexagonScale(pairs, [places!.x, places!.y], size, options.minPlots ?? 1)),
    ].map((scale) => ({ ...scale, unit: pairs.unit })),
  );
  return new Agreement(scales, [
    !places && !options.hexagons && "There are no hexagons, as some or all plots have no projected coordinates.",
    classes.length > 0 && `Left out, as classes: ${listOf(classes)}.`,
    report.missing > 0 && "Pairs that lack an observation or a prediction are left out.",
    ...(report.options.caveats ?? []),
  ]);
}

/** Hexagons need projected coordinates of every row. Only if the options ask for hexagons is their lack an error. */
function projectedCoordinates(report: AccuracyReport, options: AgreementOptions): Coordinates | undefined {
  const { rows, responses } = report.options;
  const complete = asList(options.hexagons ?? []).length > 0;
  // Two tables that both carry coordinates have them among their paired columns.
  const names = report.variables.map(({ name }) => name);
  const paired = names.filter((name) => !coordinatePairs(names).flat().includes(name));
  const choose = (all: Coordinates[]): Coordinates | undefined =>
    firstSound(all.filter(({ crs }) => !isGeographic(crs)));
  const search = { columns: options.coordinates, responses: responses ?? [{ columns: paired }], complete, choose };
  const found = rows && findCoordinates(rows, search);
  if (found && !isGeographic(found.crs) && !rowsWithout(found).length) return found;
  if (!complete) return undefined;
  throw new OptionError(
    "agreement: hexagons need the plots' projected coordinates. Use Points (with toCrs, if they are in degrees), or " +
      'name two columns of the plots with coordinates, such as ["easting", "northing"].',
  );
}
