import { type Label, labelText } from "../common/columns";
import { formatNumber } from "../common/description-text";
import { DataError } from "../common/errors";
import { adviceFor, bareOption, option } from "../common/message";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { clusteringOf } from "../coordinates/clusters";
import { groundCoordinates } from "../coordinates/ground";
import { withVariance } from "../design/linearised";
import { tQuantile } from "../numeric/distributions";
import { mean, standardDeviation } from "../numeric/statistics";
import type { Location } from "../table/table";
import { differenceEstimate, directEstimate } from "./field-sample";
import type { Quantity } from "./sample-estimate";
import { designIn, disjointMembers, plotsAt, type Survey } from "./survey";
import type { Measure, ZoneEstimator } from "./zone-means";

export function checkDenominator(name: string, levels: readonly Label[] | undefined, values: Float64Array): void {
  if (levels || values.some((value) => value < 0))
    throw new DataError(
      `estimateZones: the denominator ${quote(name)} must hold numbers of 0 or more, such as the share of each plot that is forest.`,
    );
}

/** Warns if the plots lie in clusters within the `land` that they sample. Both are in one CRS. */
export function warnOfClusters(plots: Location, land: Location): void {
  const crs = land.crs ?? plots.crs;
  if (clusteringOf(groundCoordinates({ ...plots, crs }), groundCoordinates({ ...land, crs })))
    warn({
      code: "unnamed-clusters",
      verb: "estimateZones",
      text: "the plots lie in clusters, but were treated as a simple random sample, so the intervals are too narrow.",
      advice: `Name the column that identifies their clusters, as in ${option({ groups: "cluster" })}.`,
    });
}

const FEWEST_UNITS = 15;
/**
 * A gap is blamed on the plots' locations if a random sample has no more than this `chance` of it, in any variable, and
 * it is this share of the predictions' `spread`. A design that was given is doubted only on strong evidence.
 */
const EVIDENCE = { assumed: { chance: 0.01, spread: 0.1 }, given: { chance: 1e-5, spread: 0.25 } };

function meanOverZones({ zones: { hectares, cells } }: Survey, means: Float64Array): number {
  let [total, area] = [0, 0];
  means.forEach((value, zone) => {
    if (Number.isNaN(value)) return;
    total += value * (hectares[zone] || cells[zone]);
    area += hectares[zone] || cells[zone];
  });
  return total / area;
}

/** The map's mean at the plots and over the zones, if they differ by more than `chance` explains. */
function clearGap(
  survey: Survey,
  members: Survey["members"],
  { variable, level }: Quantity,
  { chance, spread, isPooled }: { chance: number; spread: number; isPooled: boolean },
): number[] | undefined {
  const [design, means] = [designIn(survey), variable.mapMeans[level]];
  const overall = isPooled ? meanOverZones(survey, means) : undefined;
  const pairs = members.flatMap((rows, zone) =>
    rows.length
      ? plotsAt(rows, survey, variable, level).map((plot) => ({ ...plot, observed: overall ?? means[zone] }))
      : [],
  );
  const { estimate: gap, variance, df } = withVariance(design, differenceEstimate(design, pairs, 0));
  const predictions = pairs.map(({ predicted }) => predicted);
  const [centre, deviation] = [mean(predictions), standardDeviation(predictions)];
  if (df + 1 < FEWEST_UNITS || !(deviation > 0 && Math.abs(gap) > spread * deviation)) return undefined;
  // A sample that misses the few cells of a rare species also understates its variance. The third moment tells by how much.
  const skew = mean(predictions.map((value) => ((value - centre) / deviation) ** 3));
  const widening = 1 + Math.max(0, (skew * gap) / deviation);
  if (!(Math.abs(gap) > tQuantile(1 - chance / 2, df) * Math.sqrt(variance * widening))) return undefined;
  const overZones = directEstimate(design, pairs).estimate;
  return [overZones - gap, overZones];
}

/**
 * Warns if the map says one thing at the plots and another of the zones, as it would not if the design were right. Zones
 * that use only their own plots may be sampled at different rates, so their plots are compared with their own means.
 */
export function warnOfUnfairSample(survey: Survey, measures: readonly Measure[]): void {
  const members = disjointMembers(survey);
  const isPooled =
    measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "eblup")) &&
    members.every((rows, zone) => rows.length === survey.members[zone].length);
  const quantities = survey.variables.flatMap((variable) => variable.mapMeans.map((_, level) => ({ variable, level })));
  const { chance, spread } = EVIDENCE[survey.design ? "given" : "assumed"];
  for (const { variable, level } of quantities) {
    const means = clearGap(
      survey,
      members,
      { variable, level },
      { chance: chance / quantities.length, spread, isPooled },
    );
    if (!means) continue;
    const [atPlots, overZones] = means.map((value) => formatNumber(Number(value.toPrecision(3))));
    const subject = variable.levels ? `The share of ${quote(labelText(variable.levels[level]))} in ` : "";
    const designs = `${bareOption("strata")} and ${bareOption("strataAreas")}, or ${bareOption("sampleWeights")}`;
    return warn({
      code: "unfair-sample",
      verb: "estimateZones",
      text:
        `the plots are not a representative sample of the area${survey.design ? ", even with their weights" : ""}, so the figures may be biased. ` +
        `${subject}${quote(variable.name)} is predicted to average ${atPlots} at the plots, but ${overZones} over the mapped area.`,
      advice:
        (survey.design
          ? `Check ${designs}. `
          : `If some parts were sampled more densely than others, give ${designs}. `) +
        `If the plots sample only some of the land, such as forest, ${adviceFor("mask-rest", "mask the rest")}; if they lie in clusters, give ${bareOption("groups")}.`,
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
      severity: "serious",
      text:
        "no plot lies in any zone, on a cell with data, so the map's mean cannot be corrected and has no standard error. " +
        "Check where the plots lie, and their CRS.",
      verb: "estimateZones",
    });
  else if (wanted !== "difference" && measures.some(({ zones }) => zones.some(({ estimator }) => estimator === "map")))
    warn({
      code: "map-mean-only",
      text: denominator
        ? `a ratio needs three or more ${units} in a zone. So some zones have the map's ratio, uncorrected and with no standard error. Use larger zones.`
        : `small-area estimation (EBLUP) needs at least two zones with two or more ${units}, or ten zones with one. ` +
          "So some zones have the map's mean, uncorrected and with no standard error. Use larger zones, or more of them.",
      verb: "estimateZones",
    });
}
