import { type Columns, range } from "../common/columns";
import { distancesAtRank } from "../neighbors/aggregate";
import type { LinearSpace } from "../neighbors/space";
import { mean, standardDeviation } from "../numeric/statistics";
import { BATCH_ROWS, batchesOf } from "./batches";
import { KnnEstimator } from "./knn-estimator";
import type { TrainingData } from "./training-data";

/**
 * Euclidean distance in the standardised predictors, each times its weight. A category is a column of 0 and 1 for each
 * level, so that two levels lie √2 apart, as two rows do in a standardised number (as a root mean square).
 */
export class PredictorSpace {
  /** Searches among the training rows, whose categories it holds as such columns. */
  readonly knn: KnnEstimator;

  constructor(
    private readonly data: TrainingData,
    weights?: Float64Array,
  ) {
    const x = this.expanded(data.x);
    const scale = data.predictors.flatMap(({ levels }, j) =>
      // A regression's intercept has no spread to divide by.
      (levels?.map(() => 1) ?? [standardDeviation(data.x[j]) || 1]).map((spread) => spread / (weights?.[j] ?? 1)),
    );
    const space: LinearSpace = {
      kind: "linear",
      center: Float64Array.from(x, (column) => mean(column)),
      scale: Float64Array.from(scale),
      rotation: null,
      dimensions: x.length,
    };
    this.knn = new KnnEstimator({ ...data, x }, space, {});
  }

  /** Each row's nearest training row (−1 if it lacks a predictor), and how far that is. */
  nearest(x: Columns): { rows: Int32Array; distances: Float64Array } {
    const [rows, distances] = [new Int32Array(x[0].length), new Float64Array(x[0].length)];
    this.inBatches(x, (batch, start) => {
      const found = this.knn.neighbors(batch, 1);
      rows.set(found.rows, start);
      distances.set(distancesAtRank(found, 0), start);
    });
    return { rows, distances };
  }

  /** How far each row lies from the training row named for it: `NaN` for −1. */
  distancesTo(x: Columns, rows: Int32Array): Float64Array {
    const distances = new Float64Array(rows.length);
    this.inBatches(x, (batch, start) =>
      distances.set(
        this.knn.index.distances(batch.slice(0, this.knn.data.x.length), rows.subarray(start, start + batch[0].length)),
        start,
      ),
    );
    return distances;
  }

  /** Hundreds of levels in a whole window would take gigabytes. */
  private inBatches(x: Columns, visit: (batch: Columns, start: number) => void): void {
    batchesOf(x, BATCH_ROWS).forEach((batch, position) => visit(this.expanded(batch), position * BATCH_ROWS));
  }

  /** A query's class and coordinates, which follow its predictors, stay as they are. */
  private expanded(x: Columns): Columns {
    const predictors = this.data.predictors.flatMap(({ levels }, j) =>
      levels
        ? range(levels.length).map((level) => x[j].map((code) => (Number.isNaN(code) ? NaN : Number(code === level))))
        : [x[j]],
    );
    return [...predictors, ...x.slice(this.data.predictors.length)];
  }
}
