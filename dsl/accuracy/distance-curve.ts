import { DataError } from "../common/errors";
import { findBreakpoint } from "../numeric/breakpoint";
import { normalQuantile, tQuantile } from "../numeric/distributions";
import { fitLinear, fitLogistic, logistic, type RegressionFit } from "../numeric/regression";
import { coefficientTests, fitDoubts, type Coefficient } from "./coefficients";

/** The shape of the fit of accuracy to distance: a line, a logistic curve, or two joined lines. */
export type DistanceLink = "linear" | "logit" | "piecewise";

export const distanceLinks: readonly DistanceLink[] = ["linear", "logit", "piecewise"];

/** A fitted curve, before it is kept within the range of what it predicts. */
export interface DistanceCurve {
  terms: string[];
  coefficients: Coefficient[];
  /** Tests the curve against no relation. */
  pValue: number;
  breakpoint?: number;
  doubts: string[];
  at(distance: number): number;
  /** The lower and upper confidence limits. */
  limits(distance: number, level: number): [number, number];
}

export function fitDistanceCurve(distances: Float64Array, y: Float64Array, link: DistanceLink): DistanceCurve {
  if (link === "piecewise") return fitTwoLines(distances, y);
  const fit = (link === "logit" ? fitLogistic : fitLinear)([distances.map(() => 1), distances], y);
  const terms = ["(Intercept)", "distance"];
  const coefficients = coefficientTests(fit);
  const [intercept, slope] = fit.coefficients.map((estimate) => estimate || 0);
  const respond = link === "logit" ? logistic : (value: number) => value;
  return {
    terms,
    coefficients,
    pValue: coefficients[1].pValue,
    doubts: fitDoubts(terms, fit),
    at: (distance) => respond(intercept + slope * distance),
    limits(distance, level) {
      const [middle, margin] = [intercept + slope * distance, marginOf(fit, [1, distance], level)];
      return [respond(middle - margin), respond(middle + margin)];
    },
  };
}

function fitTwoLines(distances: Float64Array, y: Float64Array): DistanceCurve {
  const found = findBreakpoint(distances, y, 1);
  if (!found)
    throw new DataError(
      'distanceAccuracy: too few different distances to place the bend of a piecewise fit. Use link: "linear".',
    );
  const bend = found.at;
  const beyond = (distance: number): number => Math.max(distance - bend, 0);
  const columns = [distances.map(() => 1), distances, distances.map(beyond)];
  const estimates = fitLinear(columns, y).coefficients;
  // Moving the bend acts like a step there, so the covariance with a step added allows for having estimated it.
  const withStep = fitLinear([...columns, columns[2].map(Math.sign)], y);
  const coefficients = coefficientTests({ ...withStep, coefficients: Float64Array.of(...estimates, 0) }).slice(0, 3);
  coefficients[2].pValue = found.bendPValue;
  const [intercept, slope, change] = estimates.map((estimate) => estimate || 0);
  const at = (distance: number): number => intercept + slope * distance + change * beyond(distance);
  return {
    terms: ["(Intercept)", "distance", "pmax(distance - breakpoint, 0)"],
    coefficients,
    pValue: found.pValue,
    breakpoint: bend,
    doubts: [],
    at,
    limits(distance, level) {
      const margin = marginOf(withStep, [1, distance, beyond(distance), Number(distance > bend)], level);
      return [at(distance) - margin, at(distance) + margin];
    },
  };
}

/** Half the width of the confidence interval of the linear predictor at one row of the model matrix. */
function marginOf(fit: RegressionFit, row: readonly number[], level: number): number {
  let variance = 0;
  row.forEach((a, i) => row.forEach((b, j) => (variance += a * b * (fit.covariance[i * row.length + j] || 0))));
  const tail = (1 + level) / 2;
  return Math.sqrt(variance) * (fit.kind === "linear" ? tQuantile(tail, fit.residualDf) : normalQuantile(tail));
}
