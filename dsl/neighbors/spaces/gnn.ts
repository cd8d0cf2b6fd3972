import { type Columns, extremes, pick, range } from "../../common/columns";
import { DataError } from "../../common/errors";
import { combine, crossProduct, orthonormalBasis, singularValues } from "../../numeric/linear-algebra";
import { dot, sum } from "../../numeric/statistics";
import { axisCount } from "./axis-count";
import { type LinearSpaceFit, rotatedSpace, standardise, type Standardised } from "./linear";

/**
 * Gradient nearest neighbour (Ohmann and Gregory 2002): the axes of a canonical correspondence analysis, weighted by
 * their share of the explained inertia. `y` is non-negative, and none of its columns sums to 0. A row that does has no
 * composition, and so no influence on the axes.
 */
export function gnnSpace(x: Columns, y: Columns, { nComponents }: { nComponents?: number }): LinearSpaceFit {
  const occupied = range(x[0].length).filter((row) => y.some((column) => column[row] > 0));
  const [predictors, abundances] = [x, y].map((columns) => columns.map((column) => pick(column, occupied)));
  return ordinate(standardiseVarying(predictors), abundances, nComponents);
}

/** A predictor may vary only among the empty rows. It is then 0 throughout, and gets no weight. */
function standardiseVarying(x: Columns): Standardised {
  const standardised = standardise(x);
  x.map(extremes).forEach(([low, high], j) => {
    if (low < high) return;
    standardised.z[j].fill(0);
    standardised.scale[j] = 1;
  });
  return standardised;
}

function ordinate(standardised: Standardised, y: Columns, nComponents?: number): LinearSpaceFit {
  const total = sum(y.map((column) => sum(column)));
  const rowShares = combine(y, new Float64Array(y.length).fill(1 / total));
  const departures = y.map((column) => {
    const columnShare = sum(column) / total;
    return column.map(
      (value, i) => (value / total - rowShares[i] * columnShare) / Math.sqrt(rowShares[i] * columnShare),
    );
  });

  const basis = orthonormalBasis(
    standardised.z.map((column) => {
      const center = dot(column, rowShares);
      return column.map((value, i) => (value - center) * Math.sqrt(rowShares[i]));
    }),
  );
  const { values, left } = basis.vectors.length
    ? singularValues(crossProduct(basis.vectors, departures))
    : { values: [], left: [] };
  const inertias = values.map((value) => value * value).filter((inertia) => inertia > 1e-8);
  if (!inertias.length)
    throw new DataError(
      '"gnn" found no gradient: it needs two or more responses whose proportions change with the predictors. ' +
        'Add responses, or use "msn".',
    );

  const kept = inertias.slice(0, nComponents ? axisCount(nComponents, inertias.length) : undefined);
  const axes = left.map((vector) => combine(basis.weights, vector));
  const stretch = kept.map((inertia) => Math.sqrt(inertia / sum(inertias)));
  return { space: rotatedSpace(standardised, axes, stretch), collinear: basis.redundant };
}
