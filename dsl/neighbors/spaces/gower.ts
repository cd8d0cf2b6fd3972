import { type Columns, extremes } from "../../common/columns";
import type { GowerSpace } from "../space";

/** Gower (1971): each number over its range, and each category as a match or not. */
export function gowerSpace(x: Columns, levelCounts: readonly number[]): GowerSpace {
  const ranges = Float64Array.from(x, (column, j) => {
    const [low, high] = extremes(column);
    return levelCounts[j] ? 0 : high - low;
  });
  return { kind: "gower", ranges };
}
