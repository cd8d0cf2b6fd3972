import type { Columns } from "../../common/columns";
import type { NeighborIndex } from "../neighbor-index";

/** An index that measures the distance to every training row. */
export function scanIndex(
  rowCount: number,
  measure: (queries: Columns) => (query: number, row: number) => number,
): NeighborIndex {
  const isComplete = (queries: Columns, query: number): boolean => queries.every((c) => Number.isFinite(c[query]));
  return {
    rowCount,
    nearest(queries, k) {
      const distance = measure(queries);
      const count = queries[0].length;
      const rows = new Int32Array(count * k).fill(-1);
      const distances = new Float64Array(count * k).fill(NaN);
      for (let query = 0; query < count; query++) {
        if (!isComplete(queries, query)) continue;
        const first = query * k;
        for (let row = 0; row < rowCount; row++) {
          const found = distance(query, row);
          if (row >= k && !(found < distances[first + k - 1])) continue;
          let place = first + Math.min(row, k - 1);
          for (; place > first && distances[place - 1] > found; place--) {
            distances[place] = distances[place - 1];
            rows[place] = rows[place - 1];
          }
          distances[place] = found;
          rows[place] = row;
        }
      }
      return { k, rows, distances };
    },
    distances(queries, rows) {
      const distance = measure(queries);
      return Float64Array.from(rows, (row, query) =>
        row >= 0 && isComplete(queries, query) ? distance(query, row) : NaN,
      );
    },
  };
}
