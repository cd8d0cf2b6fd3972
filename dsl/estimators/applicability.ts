import { type Columns, range } from "../common/columns";
import { DataError } from "../common/errors";
import { Random } from "../common/random";
import { distancesAtRank } from "../neighbors/aggregate";
import { project } from "../neighbors/search/project";
import { gowerSpace } from "../neighbors/spaces/gower";
import { euclideanSpace, rawSpace } from "../neighbors/spaces/linear";
import { quantile, standardDeviation, sum } from "../numeric/statistics";
import type { Estimator } from "./estimator";
import type { Independence } from "./independence";
import { KnnEstimator } from "./knn-estimator";
import { indexOf, type Space } from "./knn-spaces";
import { treePredictors } from "./training-data";

/** The area of applicability (Meyer and Pebesma 2021). */
export interface Applicability {
  /** Distances over this are dissimilarities. */
  meanDistance: number;
  /** The greatest dissimilarity that is applicable. */
  threshold: number;
}

/** The model itself if it has a space; else its training rows in standardised predictors (Gower's, with categories). */
export function spaceEstimator(estimator: Estimator): KnnEstimator {
  if (estimator instanceof KnnEstimator) return estimator;
  const { data } = estimator;
  const { levelCounts } = treePredictors(data);
  const space = levelCounts.some(Boolean) ? gowerSpace(data.x, levelCounts) : euclideanSpace(data.x);
  // A regression's intercept has no spread to divide by.
  if (space.kind === "linear") space.scale = Float64Array.from(data.x, (column) => standardDeviation(column) || 1);
  return new KnnEstimator(data, space, {});
}

export function applicabilityOf(knn: KnnEstimator, independence: Independence): Applicability {
  const nearest = distancesAtRank(knn.independentNeighbors(1, independence), 0).filter(Number.isFinite);
  const meanDistance = meanPairDistance(knn.space, knn.data.x);
  if (!meanDistance)
    throw new DataError("The training rows all lie at one point of the space, so dissimilarity has no scale.");
  const [lower, upper] = [quantile(nearest, 0.25), quantile(nearest, 0.75)];
  return { meanDistance, threshold: (upper + 1.5 * (upper - lower)) / meanDistance };
}

/** Over all pairs of rows or, where they are too many, over a seeded sample. */
function meanPairDistance(space: Space, x: Columns): number {
  const rowCount = x[0].length;
  const rows = space.kind === "linear" ? project(space, x) : x;
  const index = indexOf(space.kind === "linear" ? rawSpace(rows.length) : space, rows);
  const mostPairs = space.kind === "leaves" ? 60_000 : 12_500_000;
  const random = new Random(1);
  const order = random.shuffle(range(rowCount));
  const partners = new Int32Array(rowCount);
  // Pairing each row with the one `shift` places on, for shifts up to half the count, meets every pair.
  const shifts = range(rowCount >> 1).slice(0, Math.ceil(mostPairs / rowCount));
  let [total, pairs] = [0, 0];
  for (const shift of shifts.map((position) => position + 1)) {
    order.forEach((row, position) => (partners[row] = order[(position + shift) % rowCount]));
    const share = 2 * shift === rowCount ? 0.5 : 1;
    total += share * sum(index.distances(rows, partners));
    pairs += share * rowCount;
  }
  return total / pairs;
}
