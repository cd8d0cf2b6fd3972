import { labelText } from "../common/columns";
import { type MeanEstimate, withVariance } from "../design/linearised";
import { tQuantile } from "../numeric/distributions";
import { sum } from "../numeric/statistics";
import { partsVariances } from "./eblup";
import { differenceEstimate, directEstimate } from "./field-sample";
import { leastVariances, mapMeanOf, sampleEstimate, usableRows } from "./sample-estimate";
import { smallAreaEstimates } from "./small-area";
import { designIn, disjointMembers, plotsAt, type Survey, type SurveyVariable } from "./survey";

export const ZONE_ESTIMATORS = ["auto", "direct", "difference", "eblup"] as const;

/** How plots and a map make the estimate of a zone. */
export type ZoneEstimator = (typeof ZONE_ESTIMATORS)[number];

/** With this many plots or clusters, a zone's own say enough. */
const ENOUGH_UNITS = 10;
/** With fewer, the scatter of a zone's own plots says too little to stand in for the EBLUP. */
export const LEAST_UNITS = 3;

/** One row of the result. A zone with no estimate has no `estimator`; `"map"` is the map's mean, with no error. */
export interface ZoneMean {
  n: number;
  mapMean: number;
  estimate: number;
  stdError: number;
  lower: number;
  upper: number;
  estimator: Exclude<ZoneEstimator, "auto"> | "map" | null;
  /** The total over the zone's hectares, where it is not their number times the estimate. */
  overHectares?: { estimate: number; stdError: number };
}

/** A number, or the share of one class, in every zone. */
export interface Measure {
  name: string;
  variable: SurveyVariable;
  zones: ZoneMean[];
}

type Found = MeanEstimate & Pick<ZoneMean, "estimator" | "n" | "mapMean"> & { units: number };

const NOTHING: MeanEstimate = { estimate: NaN, variance: NaN, df: 0 };

/** Whether an `eblup` error is only an upper bound. */
export function errorsAreBounds(survey: Survey, measures: readonly Measure[]): boolean {
  if (!measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "eblup"))) return false;
  const members = (survey.pooled ?? [survey]).flatMap(disjointMembers).filter(({ length }) => length > 1);
  return !partsVariances(members.map((rows) => plotsAt(rows, survey, survey.variables[0], 0)));
}

function estimateLevel(survey: Survey, variable: SurveyVariable, level: number, wanted: ZoneEstimator): Found[] {
  const quantity = { variable, level };
  const leastVariance = leastVariances(survey, variable);
  let modelled: { estimates?: MeanEstimate[] } | undefined;
  return survey.members.map((rows, zone) => {
    // Of many stands, most have no plot.
    const plots = rows.length ? plotsAt(usableRows(survey, variable, zone), survey, variable, level) : [];
    const units = plots.length > 1 ? new Set(plots.map(({ cluster }) => cluster)).size : plots.length;
    const mapMean = mapMeanOf(survey, quantity, zone);
    const found = ({ estimate, variance, df }: MeanEstimate, estimator: Found["estimator"]): Found => ({
      estimate,
      variance: estimator === "eblup" && variance > 0 ? variance : Math.max(variance, leastVariance(plots, units)),
      df,
      estimator,
      n: plots.length,
      units,
      mapMean,
    });
    const fromPlots = (estimator: "direct" | "difference"): Found =>
      found(withVariance(designIn(survey), sampleEstimate(survey, quantity, zone, estimator)), estimator);

    if (Number.isNaN(variable.mapMeans[level][zone]) || (wanted === "direct" && !units)) return found(NOTHING, null);
    if (wanted === "direct") return fromPlots(wanted);
    const wantsModel = wanted === "eblup" || (wanted === "auto" && units < ENOUGH_UNITS);
    if (wantsModel && !survey.denominator) {
      modelled ??= { estimates: smallAreaEstimates(survey, quantity) };
      if (modelled.estimates) return found(modelled.estimates[zone], "eblup");
    }
    if (wanted !== "eblup" && units >= (wanted === "auto" ? LEAST_UNITS : 1)) return fromPlots("difference");
    return found({ ...NOTHING, estimate: mapMean }, "map");
  });
}

/**
 * Plots that all agree do not make a share certain. Its variance is at least this, that of one more plot that
 * disagrees, and its interval allows for two.
 */
export const leastShareVariance = (units: number): number => 1 / (units + 2) ** 2;

/** A variable's estimates in every zone, with intervals at the `confidence` level: one measure, or one for each class. */
export function measuresOf(
  survey: Survey,
  variable: SurveyVariable,
  wanted: ZoneEstimator,
  confidence: number,
): Measure[] {
  const { name, levels, observed, mapMeans } = variable;
  const isSigned = !levels && (variable.isTransformed || observed.some((value) => value < 0));
  const { denominator } = survey;
  const isShare = levels && !denominator;
  const bounded = (value: number): number =>
    Math.min(isShare ? 1 : Infinity, Math.max(isSigned ? -Infinity : 0, value));
  const found = mapMeans.map((_, level) => estimateLevel(survey, variable, level, wanted));
  // Shares that were fitted apart, or cut off at 0, are scaled to add up to 1 again.
  const wholes = survey.members.map(
    (_, zone) => (isShare && sum(found.map((each) => bounded(each[zone].estimate)))) || 1,
  );
  const multiples: number[] = [];
  return found.map((zones, level) => ({
    name: (levels ? `${name}.${labelText(levels[level])}` : name) + (denominator ? `/${denominator.name}` : ""),
    variable,
    zones: zones.map(({ estimate: raw, variance, df, estimator, n, units, mapMean }, zone) => {
      const estimate = bounded(raw) / wholes[zone];
      const doubt = levels ? leastShareVariance(estimator === "eblup" ? observed.length : units) : 0;
      const margin = (multiples[df] ??= tQuantile((1 + confidence) / 2, df)) * Math.sqrt(variance + 2 * doubt);
      const [lower, upper] = [bounded(estimate - margin), bounded(estimate + margin)];
      return { n, mapMean, estimate, stdError: Math.sqrt(Math.max(variance, doubt)), lower, upper, estimator };
    }),
  }));
}

/** How many plots lie in the zones, and how many it would take to know their joint mean as well without the map. */
export function worthOf(survey: Survey, variable: SurveyVariable): { plots: number; alone: number } {
  const rows = [...new Set(survey.members.flat())];
  const [design, byLevel] = [
    designIn(survey),
    variable.mapMeans.map((_, level) => plotsAt(rows, survey, variable, level)),
  ];
  const [without, withMap] = [directEstimate, differenceEstimate].map((estimate) =>
    sum(byLevel.map((plots) => withVariance(design, estimate(design, plots, 0)).variance)),
  );
  const plots = byLevel[0].length;
  return { plots, alone: (plots * without) / withMap };
}
