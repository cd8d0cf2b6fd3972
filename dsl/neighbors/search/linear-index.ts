import type { Columns } from "../../common/columns";
import type { NeighborIndex } from "../neighbor-index";
import type { LinearSpace } from "../space";
import { project } from "./project";
import { scanIndex } from "./scan";

/** Exact search by Euclidean distance in a linear space. */
export function linearIndex(space: LinearSpace, training: Columns): NeighborIndex {
  const points = project(space, training);
  return scanIndex(training[0].length, (queries) => {
    const axes = project(space, queries);
    return (query, row) => {
      let sum = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const gap = axes[axis][query] - points[axis][row];
        sum += gap * gap;
      }
      return Math.sqrt(sum);
    };
  });
}
