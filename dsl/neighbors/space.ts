/**
 * A space in which distance is Euclidean. With z[j] = (x[j] − center[j]) / scale[j], a row's coordinates are z itself,
 * or with `rotation` the sums over j, in order, of z[j] · rotation[j · dimensions + axis].
 */
export interface LinearSpace {
  kind: "linear";
  center: Float64Array;
  scale: Float64Array;
  rotation: Float64Array | null;
  dimensions: number;
}

/** Distance is the mean over predictors of |a − b| / range, or of 0 and 1 where the predictor is a category. */
export interface GowerSpace {
  kind: "gower";
  /** Each predictor's training range; 0 marks a category. */
  ranges: Float64Array;
}
