import { formatNumber } from "../common/description-text";
import { adviceFor, bareOption } from "../common/message";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { withVariance } from "../design/linearised";
import { standardDeviation } from "../numeric/statistics";
import { differenceEstimate, directEstimate } from "./field-sample";
import { designIn, disjointMembers, plotsAt, type Survey } from "./survey";
import type { Measure, ZoneEstimator } from "./zone-means";

const FEWEST_UNITS = 15;
/** A gap must be this many standard errors, and this share of the plots' spread, before it is blamed on their placing. */
const [UNLIKELY, LARGE] = [4.5, 0.25];

/** Warns if the map says one thing at the plots and another of their zones, as it would not of a fair sample. */
export function warnOfUnfairSample(survey: Survey): void {
  const [members, design] = [disjointMembers(survey), designIn(survey)];
  for (const variable of survey.variables.filter(({ levels }) => !levels)) {
    const byZone = members.map((rows) => plotsAt(rows, survey, variable, 0));
    const pairs = byZone.flatMap((plots, zone) =>
      plots.map((plot) => ({ ...plot, observed: variable.mapMeans[0][zone] })),
    );
    const { estimate: gap, variance, df } = withVariance(design, differenceEstimate(design, pairs, 0));
    const spread = standardDeviation(byZone.flat().map(({ observed }) => observed));
    if (df + 1 < FEWEST_UNITS || !(Math.abs(gap) > Math.max(UNLIKELY * Math.sqrt(variance), LARGE * spread))) continue;
    const [atPlots, overZones] = [gap, 0].map((less) =>
      formatNumber(Number((directEstimate(design, pairs).estimate - less).toPrecision(3))),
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

/** A zone may have this share of its area beyond the raster's edges without a warning. */
const MOST_OFF_RASTER = 0.05;

/** Warns of zones whose estimates are of only a part of them. A zone that is wholly off the raster has no estimate. */
export function warnOfPartialZones({ zones: { ids, cells, covered, offRaster } }: Survey): void {
  if (!covered || !offRaster) return;
  const partial = [...ids.keys()]
    .filter((zone) => cells[zone] > 0 && offRaster[zone] > MOST_OFF_RASTER)
    .sort((a, b) => covered[a] - covered[b]);
  if (!partial.length) return;
  const others = partial.slice(1).map((zone) => ids[zone]);
  warn({
    code: "partial-zones",
    verb: "estimateZones",
    text:
      `${counted(partial.length, "zone runs", "zones run")} off the raster: only ${Number((100 * covered[partial[0]]).toPrecision(2))}% of zone ` +
      `${quote(ids[partial[0]])} has data${others.length ? ` (also ${listOf(others, 4)})` : ""}. The means and totals are of the part with data, not of the whole zone.`,
    advice: 'The column "covered" has that share for each zone. For whole zones, use rasters that cover them.',
  });
}

/** Warns if the map's mean had to stand where a better estimate was wanted. */
export function warnOfMapAlone(
  { members, clusterOf, denominator }: Survey,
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
      text: denominator
        ? `a ratio needs three or more ${units} in a zone. So some zones have the map's ratio, uncorrected and with no error. Use larger zones.`
        : `zones can borrow from each other only if at least two have two or more ${units}, or ten have one. ` +
          "So some have the map's mean, uncorrected and with no error. Use larger zones, or more of them.",
      verb: "estimateZones",
    });
}
