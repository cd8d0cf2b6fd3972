import type { Columns } from "../../common/columns";
import { DataError } from "../../common/errors";
import { bareOption } from "../../common/message";
import { warn } from "../../common/warn";
import { fUpperTail } from "../../numeric/distributions";
import { combine, crossProduct, orthonormalBasis, singularValues } from "../../numeric/linear-algebra";
import { axisCount } from "./axis-count";
import { type LinearSpaceFit, rotatedSpace, standardise } from "./linear";

export interface MsnOptions {
  nComponents?: number;
  pVal?: number;
}

/** Most similar neighbour (Moeur and Stage 1995): canonical variates, weighted by their correlation. */
export function msnSpace(x: Columns, y: Columns, options: MsnOptions): LinearSpaceFit {
  return canonicalSpace(x, y, options, (r) => r);
}

/** As `msnSpace`, but each variate is weighted by its correlation over its unexplained spread. */
export function msn2Space(x: Columns, y: Columns, options: MsnOptions): LinearSpaceFit {
  return canonicalSpace(x, y, options, (r) => r / Math.sqrt(1 - r * r));
}

const PERFECT = 1 - 1e-10;

function canonicalSpace(x: Columns, y: Columns, options: MsnOptions, weight: (r: number) => number): LinearSpaceFit {
  const rowCount = x[0].length;
  const standardised = standardise(x);
  const xBasis = orthonormalBasis(standardised.z);
  const yBasis = orthonormalBasis(standardise(y).z);
  const { values, left } = singularValues(crossProduct(xBasis.vectors, yBasis.vectors));
  const correlations = values.map((r) => (r > PERFECT ? 1 : r));
  if (correlations[0] === 1) reportPerfectFit(Number.isFinite(weight(1)));

  const { nComponents, pVal = 0.05 } = options;
  const count = nComponents
    ? axisCount(nComponents, correlations.length)
    : significantVariates(correlations, rowCount, yBasis.vectors.length, xBasis.vectors.length, pVal);
  const axes = left.map((vector) => combine(xBasis.weights, vector));
  const stretch = correlations.slice(0, count).map((r) => weight(r) * Math.sqrt(rowCount - 1));
  return { space: rotatedSpace(standardised, axes, stretch), collinear: xBasis.redundant };
}

function reportPerfectFit(usable: boolean): void {
  const cause =
    "The predictors fit the responses exactly (a canonical correlation of 1): there are too few rows for so many " +
    "variables, or a response is made from the predictors.";
  if (!usable)
    throw new DataError({
      code: "infinite-axis",
      text: `${cause} "msn2" would give that axis infinite weight.`,
      advice: 'Use fewer variables, or "euclidean".',
    });
  warn({
    code: "exact-fit",
    text: `${cause} Independent accuracy will be too high in this space.`,
    advice: "Check it with crossValidate.",
  });
}

/** Rao's F test of each variate together with all the weaker ones. At least one variate is kept. */
function significantVariates(
  correlations: number[],
  rowCount: number,
  yRank: number,
  xRank: number,
  pVal: number,
): number {
  const size = rowCount - correlations.length - 1 - (Math.abs(yRank - xRank) + 1) / 2;
  let count = 0;
  for (let i = 0; i < correlations.length; i++) {
    const [a, b] = [yRank - i, xRank - i];
    const lambda = correlations.slice(i).reduce((product, r) => product * (1 - r * r), 1);
    const denominator = a * a + b * b - 5;
    const t = denominator > 0 ? Math.sqrt((a * a * b * b - 4) / denominator) : 1;
    const [d1, d2] = [a * b, size * t - (a * b - 2) / 2];
    if (d2 < 1) break;
    const root = lambda ** (1 / t);
    if (root > 0 && fUpperTail((((1 - root) / root) * d2) / d1, d1, d2) > pVal) continue;
    // yaImpute makes no test where that denominator is not positive, which can only be at the last variate.
    if (denominator > 0) count++;
    else if (i > 0)
      warn({
        code: "last-axis",
        text: `The last axis is left out untested, as in yaImpute, though its correlation is ${correlations[i].toFixed(2)}. To keep it, give ${bareOption({ nComponents: i + 1 })}.`,
      });
  }
  return Math.max(count, 1);
}
