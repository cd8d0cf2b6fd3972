import type { Columns } from "../common/columns";
import { OptionError } from "../common/errors";
import { quote } from "../common/wording";
import { linearIndex } from "../neighbors/search/linear-index";
import { project } from "../neighbors/search/project";
import { rawSpace } from "../neighbors/spaces/linear";
import type { KnnEstimator } from "./knn-estimator";

export const distanceSpaces = ["model", "raw"] as const;

/** `"model"` is the space in which the model seeks neighbours; `"raw"` is the predictors in their own units. */
export type DistanceSpace = (typeof distanceSpaces)[number];

/** A distance between a pixel's coordinates, `a`, and a site's, `b`. */
export type DistanceKernel = (a: number[], b: number[]) => number;

/** Measures from each query to the training row beside it. Row −1, or a missing predictor, gives `NaN`. */
export function pairDistances(
  knn: KnnEstimator,
  space: DistanceSpace,
  kernel?: DistanceKernel,
): (x: Columns, rows: Int32Array) => Float64Array {
  if (kernel) return kernelDistances(knn, space, kernel);
  const category = knn.data.predictors.find(({ levels }) => levels);
  if (space === "raw" && category)
    throw new OptionError(
      `The "raw" space has no distance for the category ${quote(category.name)}. Use the "model" space.`,
    );
  const index = space === "raw" ? linearIndex(rawSpace(knn.data.x.length), knn.data.x) : knn.index;
  return (x, rows) => index.distances(x, rows);
}

/** Gower's space and the trees' have no coordinates, so there a kernel sees the predictors. */
function kernelDistances(
  knn: KnnEstimator,
  name: DistanceSpace,
  kernel: DistanceKernel,
): ReturnType<typeof pairDistances> {
  const { space } = knn;
  const coordinates = (x: Columns): Columns => (name === "model" && space.kind === "linear" ? project(space, x) : x);
  const sites = coordinates(knn.data.x);
  return (x, rows) => {
    const pixels = coordinates(x);
    return Float64Array.from(rows, (row, query) => {
      if (row < 0 || x.some((column) => Number.isNaN(column[query]))) return NaN;
      const distance = kernel(
        pixels.map((axis) => axis[query]),
        sites.map((axis) => axis[row]),
      );
      if (typeof distance === "number") return distance;
      throw new OptionError(`The kernel gave ${quote(distance)}. It must give a number.`);
    });
  };
}
