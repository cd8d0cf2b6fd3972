// Small-area estimation: the EBLUP of every zone in a survey.
import type { MeanEstimate } from "../design/linearised";
import { fitEblup, type SampledZone } from "./eblup";
import { differenceEstimate } from "./field-sample";
import type { Quantity } from "./sample-estimate";
import { designIn, disjointMembers, plotsAt, type Survey, type SurveyVariable } from "./survey";

/** Each zone's estimate, or `undefined` if the plots are too few to fit the model. */
export function smallAreaEstimates(survey: Survey, { variable, level }: Quantity): MeanEstimate[] | undefined {
  const { isTextbook, pooled = [survey], zones } = survey;
  const position = survey.variables.indexOf(variable);
  const figuresIn = ({ variables }: Survey): SurveyVariable => ({
    ...variables[position],
    ...(isTextbook ? undefined : variables[position].apart?.()),
  });
  const weights = survey.designColumns && new Float64Array(variable.observed.length).fill(1);
  for (const { design, members } of [...pooled, survey])
    if (design) for (const row of members.flat()) weights![row] = design.weights![row];

  const sampled: SampledZone[] = [];
  for (const year of pooled) {
    const figures = figuresIn(year);
    disjointMembers(year).forEach((rows, zone) => {
      const [plots, mapMean] = [rows.length ? plotsAt(rows, year, figures, level) : [], figures.mapMeans[level][zone]];
      if (plots.length && !Number.isNaN(mapMean)) sampled.push({ plots, mapMean });
    });
  }
  const eblup = fitEblup(sampled, { isTextbook, isShare: Boolean(variable.levels), weights });
  if (!eblup) return undefined;
  const own = figuresIn(survey);
  const estimates = survey.members.map((rows, zone) =>
    eblup(rows.length ? plotsAt(rows, survey, own, level) : [], own.mapMeans[level][zone], zones.cells[zone]),
  );
  return survey.design && !survey.pooled ? benchmarked(estimates, survey, { variable, level }) : estimates;
}

/**
 * A model can be wrong in a way that unequal sampling exposes, and the difference estimate of all the zones cannot. So
 * the zones are moved, each in proportion to its standard error, until their mean is that estimate.
 */
function benchmarked(estimates: MeanEstimate[], survey: Survey, { variable, level }: Quantity): MeanEstimate[] {
  const rows = survey.members.flat();
  const weights = new Set(rows.map((row) => survey.design!.weights![row]));
  // Overlapping zones do not add up to a whole.
  if (weights.size < 2 || new Set(rows).size < rows.length) return estimates;
  const correction = differenceEstimate(designIn(survey), plotsAt(rows, survey, variable, level), 0).estimate;
  let [gap, errors] = [0, 0];
  estimates.forEach(({ estimate, variance }, zone) => {
    if (Number.isNaN(estimate)) return;
    const size = survey.zones.hectares[zone] || survey.zones.cells[zone];
    gap += size * (variable.mapMeans[level][zone] + correction - estimate);
    errors += size * Math.sqrt(variance);
  });
  if (!errors) return estimates;
  return estimates.map((each) => ({ ...each, estimate: each.estimate + (gap / errors) * Math.sqrt(each.variance) }));
}
