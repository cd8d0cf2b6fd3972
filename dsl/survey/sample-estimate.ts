// The design-based estimators: what a zone's own plots say of it, alone or with the map.
import { type Linearised, quotient } from "../design/linearised";
import { mean } from "../numeric/statistics";
import { differenceEstimate, directEstimate, type Plot } from "./field-sample";
import { designIn, plotsAt, type Survey, type SurveyVariable } from "./survey";

/** One number to estimate: a variable or, for a class, the share of one `level`. */
export interface Quantity {
  variable: SurveyVariable;
  level: number;
}

/** A zone's rows that have the variable, and any denominator. */
export function usableRows({ members, denominator }: Survey, variable: SurveyVariable, zone: number): number[] {
  const needed = denominator ? [variable, denominator] : [variable];
  return members[zone].filter((row) => needed.every((each) => !Number.isNaN(each.observed[row] + each.predicted[row])));
}

/** The map's mean in a zone, or the ratio of its two means. */
export function mapMeanOf({ denominator, lacksMap }: Survey, { variable, level }: Quantity, zone: number): number {
  return lacksMap ? NaN : variable.mapMeans[level][zone] / (denominator ? denominator.mapMeans[0][zone] || NaN : 1);
}

/** A zone's mean or, with a denominator, the ratio of its two means. */
export function sampleEstimate(
  survey: Survey,
  quantity: Quantity,
  zone: number,
  estimator: "direct" | "difference",
): Linearised {
  const [design, rows] = [designIn(survey), usableRows(survey, quantity.variable, zone)];
  const meanOf = ({ variable, level }: Quantity): Linearised => {
    const plots = plotsAt(rows, survey, variable, level);
    return estimator === "direct"
      ? directEstimate(design, plots)
      : differenceEstimate(design, plots, variable.mapMeans[level][zone]);
  };
  const { denominator } = survey;
  return denominator ? quotient(meanOf(quantity), meanOf({ variable: denominator, level: 0 })) : meanOf(quantity);
}

/**
 * Plots that are all 0 do not show that their zone has none. Its variance is at least that which one more plot would add,
 * if that had as much as the sample's plots that are not 0. Without any such plot, the variance is unknown.
 */
export function leastVariances(
  { denominator, members }: Survey,
  variable: SurveyVariable,
): (plots: readonly Plot[], units: number) => number {
  // Shares have a rule of their own.
  if (variable.levels) return () => 0;
  const [square, base] = [variable, denominator].map((each) =>
    each ? mean(each.observed.filter(Boolean).map((value) => value ** 2)) : 1,
  );
  // A zone without plots is estimated from those of the other zones.
  const allAreZero = members.every((rows) => rows.every((row) => !variable.observed[row]));
  return (plots, units) =>
    (plots.length ? plots.every(({ observed }) => observed === 0) : allAreZero) ? square / base / (units + 2) ** 2 : 0;
}
