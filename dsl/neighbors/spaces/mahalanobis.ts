import type { Columns } from "../../common/columns";
import { orthonormalBasis } from "../../numeric/linear-algebra";
import { type LinearSpaceFit, rotatedSpace, standardise } from "./linear";

/** Standardised predictors, whitened by their covariance. */
export function mahalanobisSpace(x: Columns): LinearSpaceFit {
  const standardised = standardise(x);
  const { weights, redundant } = orthonormalBasis(standardised.z);
  const toUnitVariance = weights.map(() => Math.sqrt(x[0].length - 1));
  return { space: rotatedSpace(standardised, weights, toUnitVariance), collinear: redundant };
}
