import { formatNumber } from "../common/description-text";
import { adviceFor, bareOption } from "../common/message";
import { warn } from "../common/warn";
import { quote } from "../common/wording";
import { mean, standardDeviation } from "../numeric/statistics";
import { differenceEstimate, unitsOf } from "./field-sample";
import { disjointMembers, plotsAt, type Survey } from "./survey";
import type { Measure, ZoneEstimator } from "./zone-means";

const FEWEST_UNITS = 15;
/** A gap must be this many standard errors, and this share of the plots' spread, before it is blamed on their placing. */
const [UNLIKELY, LARGE] = [4.5, 0.25];

/** Warns if the map says one thing at the plots and another of their zones, as it would not of a fair sample. */
export function warnOfUnfairSample(survey: Survey): void {
  const members = disjointMembers(survey);
  for (const variable of survey.variables.filter(({ levels }) => !levels)) {
    const byZone = members.map((rows) => plotsAt(rows, survey, variable, 0));
    const pairs = byZone.flatMap((plots, zone) =>
      plots.map((plot) => ({ ...plot, observed: variable.mapMeans[0][zone] })),
    );
    const { estimate: gap, variance, df } = differenceEstimate(unitsOf(pairs), 0);
    const spread = standardDeviation(byZone.flat().map(({ observed }) => observed));
    if (df + 1 < FEWEST_UNITS || !(Math.abs(gap) > Math.max(UNLIKELY * Math.sqrt(variance), LARGE * spread))) continue;
    const [atPlots, overZones] = (["predicted", "observed"] as const).map((side) =>
      formatNumber(Number(mean(pairs.map((pair) => pair[side])).toPrecision(3))),
    );
    return warn({
      code: "unfair-sample",
      verb: "estimateZones",
      text:
        `the plots are not a fair sample of the zones, so the intervals may miss. ${quote(variable.name)} is ` +
        `predicted to average ${atPlots} at the plots, but ${overZones} over their zones.`,
      advice: `If the plots sample only some of the land, such as forest, ${adviceFor("mask-rest", "mask the rest")}; if they lie in clusters, give ${bareOption("groups")}.`,
    });
  }
}

/** Warns if the map's mean had to stand where a better estimate was wanted. */
export function warnOfMapAlone(
  { members, clusterOf }: Survey,
  measures: readonly Measure[],
  wanted: ZoneEstimator,
): void {
  const units = clusterOf ? "clusters" : "plots";
  if (!members.some(({ length }) => length))
    warn({
      code: "no-plots-in-zones",
      text:
        "no plot lies in any zone, on a cell with data, so nothing corrects the map or gives it an error. " +
        "Check where the plots lie, and their CRS.",
      verb: "estimateZones",
    });
  else if (wanted !== "difference" && measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "map")))
    warn({
      code: "map-mean-only",
      text:
        `zones can borrow from each other only if at least two have two or more ${units}, or ten have one. ` +
        "So some have the map's mean, uncorrected and with no error. Use larger zones, or more of them.",
      verb: "estimateZones",
    });
}
