import type { Columns } from "../../common/columns";
import type { NeighborIndex } from "../neighbor-index";
import type { GowerSpace } from "../space";
import { scanIndex } from "./scan";

/** Exact search by Gower's distance. */
export function gowerIndex({ ranges }: GowerSpace, training: Columns): NeighborIndex {
  return scanIndex(training[0].length, (queries) => (query, row) => {
    let sum = 0;
    for (let j = 0; j < ranges.length; j++) {
      const gap = Math.abs(queries[j][query] - training[j][row]);
      sum += ranges[j] ? gap / ranges[j] : gap ? 1 : 0;
    }
    return sum / ranges.length;
  });
}
