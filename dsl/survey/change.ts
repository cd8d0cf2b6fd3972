// The change in each zone between two years. A remeasured plot's two errors mostly cancel, which the variance allows for.
import { samplingDesign } from "../design/design";
import { combination, withVariance } from "../design/linearised";
import { tQuantile } from "../numeric/distributions";
import { leastVariances, mapMeanOf, type Quantity, sampleEstimate, usableRows } from "./sample-estimate";
import { designIn, plotsAt, type Survey } from "./survey";
import type { EstimatesContent } from "./zone-figures";
import { LEAST_UNITS, leastShareVariance, type ZoneMean } from "./zone-means";

/** The two years' rows as one sample, in the later year's zones. */
function joined(before: Survey, after: Survey): Survey {
  const { designColumns, plotOf, clusterOf } = after;
  const rows = [...before.year!.rows, ...after.year!.rows];
  const weights = (after.design ?? before.design)?.weights;
  return {
    ...after,
    members: after.members.map((own, zone) => [...before.members[zone], ...own]),
    year: { ...after.year!, rows },
    // Only its strata are used: each year's own weights make that year's estimate.
    design: weights && samplingDesign(weights, designColumns!.strata?.values, { rows, plotOf, clusterOf }),
    pooled: undefined,
  };
}

function changeIn(
  [before, after]: readonly Survey[],
  { survey: both, estimator: wanted, level: confidence }: Omit<EstimatesContent, "measures">,
  [position, level]: [variable: number, level: number],
  zone: number,
  leastVariance: ReturnType<typeof leastVariances>,
): ZoneMean {
  const quantityOf = ({ variables }: Survey): Quantity => ({ variable: variables[position], level });
  const estimator = wanted === "direct" ? wanted : "difference";
  const [first, second] = [before, after].map((year) => sampleEstimate(year, quantityOf(year), zone, estimator));
  const [mapFirst, mapSecond] = [before, after].map((year) => mapMeanOf(year, quantityOf(year), zone));
  const [areaFirst, areaSecond] = [before, after].map(({ zones }) => zones.hectares[zone]);
  const { variable } = quantityOf(after);
  const plots = plotsAt(usableRows(both, variable, zone), both, variable, level);
  const n = plots.length;
  const mapMean = mapSecond - mapFirst;

  const units = Math.min(first.totals.size, second.totals.size);
  if (units < (wanted === estimator ? 1 : LEAST_UNITS)) {
    const none = { n, mapMean, estimate: NaN, stdError: NaN, lower: NaN, upper: NaN, estimator: null };
    if (estimator === "direct" || Number.isNaN(mapMean)) return none;
    const overHectares = { estimate: areaSecond * mapSecond - areaFirst * mapFirst, stdError: NaN };
    return { ...none, estimate: mapMean, estimator: "map", overHectares };
  }
  const change = withVariance(designIn(both), combination([1, second], [-1, first]));
  const total = withVariance(designIn(both), combination([areaSecond, second], [-areaFirst, first]));
  // One plot says nothing of its year's variance, whatever the other year has.
  const least = units < 2 ? NaN : variable.levels ? leastShareVariance(units) : leastVariance(plots, units);
  const { estimate, variance, df } = change;
  const margin = tQuantile((1 + confidence) / 2, df) * Math.sqrt(variance + 2 * least);
  return {
    ...{ n, mapMean, estimate, estimator, lower: estimate - margin, upper: estimate + margin },
    stdError: Math.sqrt(Math.max(variance, least)),
    overHectares: { estimate: total.estimate, stdError: Math.sqrt(Math.max(total.variance, least * areaSecond ** 2)) },
  };
}

/** The second year's estimates less the first's. */
export function changeOf(from: EstimatesContent, to: EstimatesContent): EstimatesContent {
  const surveys = [from.survey, to.survey];
  const [first, second] = surveys.map(({ members, plotOf }) => new Set(members.flat().map((row) => plotOf[row])));
  const remeasured = [...first].filter((plot) => second.has(plot)).length;
  const content = {
    ...to,
    survey: joined(from.survey, to.survey),
    change: { from: from.survey.year!.value, to: to.survey.year!.value, remeasured },
    donors: "a change has no plot weights. Choose one year with inYear.",
  };
  const quantities = to.survey.variables.flatMap(({ mapMeans }, position) =>
    mapMeans.map((_, level): [number, number] => [position, level]),
  );
  const measures = to.measures.map((measure, at) => {
    const least = leastVariances(content.survey, measure.variable);
    return {
      ...measure,
      zones: measure.zones.map((_, zone) => changeIn(surveys, content, quantities[at], zone, least)),
    };
  });
  return { ...content, measures };
}
