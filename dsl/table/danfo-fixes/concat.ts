// Danfo's concat passes a column's cells as the arguments of one call, which overflows the stack for a long table.
import { concat as danfoConcat, DataFrame, Series } from "#danfo";
import { frameContents } from "../describe-frame";

/**
 * Stacks tables, matching their columns by name, or with `axis: 1` puts them side by side.
 * @example concat({ dfList: [plots.data, plots.data], axis: 0 })
 */
export function concat({ dfList, axis }: { dfList: (DataFrame | Series)[]; axis: 0 | 1 }): DataFrame | Series {
  if (axis === 1) return danfoConcat({ dfList, axis });
  const parts = dfList.map(frameContents);
  const stacked = (name: string): unknown[] =>
    parts.flatMap(({ names, ids, cells }) => (names.includes(name) ? cells(names.indexOf(name)) : ids.map(() => NaN)));
  const columns = [...new Set(parts.flatMap(({ names }) => names))].map((name) => [name, stacked(name)] as const);
  return columns.length === 1 ? new Series(columns[0][1]) : new DataFrame(Object.fromEntries(columns));
}
