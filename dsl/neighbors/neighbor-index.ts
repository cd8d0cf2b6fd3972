import type { Columns } from "../common/columns";

/** The `k` nearest training rows of each query, nearest first, query after query. */
export interface Neighbors {
  k: number;
  /** Training row positions; −1 for a query with a missing or infinite predictor. */
  rows: Int32Array;
  /** `NaN` where `rows` is −1. */
  distances: Float64Array;
}

/** Exact search among the training rows in some space. Queries are in the predictors' own units. */
export interface NeighborIndex {
  readonly rowCount: number;
  /**
   * Equal distances go to the earlier row, at rank `k` too. `k` is at most `rowCount`. `heldOut[i]` names the training
   * row whose response must not shape query i's distances: a forest then uses only the trees for which that row was
   * out of bag. It excludes no row from the answer, and other spaces ignore it.
   */
  nearest(queries: Columns, k: number, heldOut?: Int32Array): Neighbors;
  /** The distance from each query to the training row beside it, as `nearest` gives it; `NaN` for row −1. */
  distances(queries: Columns, rows: Int32Array): Float64Array;
}
