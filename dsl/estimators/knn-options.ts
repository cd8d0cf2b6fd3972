import type { Aggregate, Aggregation } from "../neighbors/aggregate";
import type { Weights } from "../neighbors/weights";
import type { BoostingOptions } from "./boosted-estimator";

/** The space in which neighbours are sought. `"ica"` is another name for `"mahalanobis"`, whose distances it has. */
export type Method =
  "raw" | "euclidean" | "mahalanobis" | "ica" | "msn" | "msn2" | "gnn" | "learned" | "gower" | "randomForest" | "gbm";

/** Options of `knn`. One that does not concern the chosen method is not used. */
export interface NeighborOptions extends Omit<BoostingOptions, "ntree" | "minNodeSize"> {
  /** How many neighbours make each prediction. Default 1. */
  k?: number;
  /** The space in which neighbours are sought. Default `"euclidean"`: standardised predictors. */
  method?: Method;
  /** How the neighbours' numbers become one. Default `"closest"` for k = 1, else `"dstWeighted"`. */
  aggregate?: Aggregate;
  /** How the neighbours' classes become one; `"mean"` and `"median"` are an unweighted vote. Default: as `aggregate`. */
  aggregateFactors?: Aggregate;
  /**
   * The weights of `"dstWeighted"`: `"rank"`, a kernel's name, or a function of distance. A function keeps a map's
   * search on one thread. Default 1/(1 + d).
   */
  weights?: Weights;
  /**
   * Take neighbours only from plots of the same class: the name of a column, and of a band when mapping. It cannot be a
   * response, and `~ .` does not use it. A row whose class is missing, or that no plot has, gets no prediction. Default:
   * any.
   */
  within?: string;
  /**
   * Take neighbours only from plots no further than this on the ground: in the plots' map units, or metres for
   * longitude and latitude. A new row needs coordinates, in any CRS; a cell is at its centre. Default: no limit.
   */
  maxDistance?: number;
  /** Axes to keep, for `msn`, `msn2` and `gnn`. Default: the significant ones, or all for `gnn`. */
  nComponents?: number;
  /** The level at which an axis of `msn` or `msn2` is significant. Default 0.05. */
  pVal?: number;
  /** The responses that shape the space. Default: all of them. */
  fitOn?: string | readonly string[];
  /** Trees for each response, for the `randomForest` and `gbm` methods. Default 500. */
  ntree?: number;
  /** Predictors drawn at each split of a forest. Default ⌊√p⌋. */
  mtry?: number;
  /** In a forest, the largest node that is not split (5, or 1 for classes); in boosting, the smallest leaf (10). */
  minNodeSize?: number;
  /** `"buildClasses"` cuts numeric responses into classes before growing forests. Default `"regression"`, also spelt `""`. */
  rfMode?: "regression" | "" | "buildClasses";
  /** For each response named, the predictors that its trees may use. Default: all of them. */
  rfXsubsets?: Readonly<Record<string, readonly string[]>>;
  /** The weight of each shaping response's trees in the distance, in order or by name. Default: equal. */
  forestWeights?: readonly number[] | Readonly<Record<string, number>>;
}

export function aggregationOf({ k = 1, aggregate, aggregateFactors, weights }: NeighborOptions): Aggregation {
  aggregate ??= k === 1 ? "closest" : "dstWeighted";
  return { k, aggregate, aggregateFactors: aggregateFactors ?? aggregate, weights };
}

export function methodOf({ method = "euclidean" }: NeighborOptions): Method {
  return method;
}
