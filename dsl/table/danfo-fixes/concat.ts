// Danfo's concat passes a column's cells as the arguments of one call, which overflows the stack for a long table.
import { concat as danfoConcat, DataFrame, Series } from "#danfo";
import { OptionError } from "../../common/errors";
import { frameContents, isFrame, isSeries } from "../describe-frame";

type Part = DataFrame | Series;

/**
 * Stacks tables, matching their columns by name.
 * @example concat([plots.data, plots.data])
 */
export function concat(tables: readonly DataFrame[]): DataFrame;
/** Danfo's form, in which `axis: 1` puts the tables side by side. */
export function concat(options: { dfList: (DataFrame | Series)[]; axis: 0 | 1 }): DataFrame | Series;
export function concat(given: readonly DataFrame[] | { dfList: Part[]; axis: 0 | 1 }): Part {
  const isList = Array.isArray(given);
  const { dfList, axis } = (isList ? { dfList: given, axis: 0 } : { ...given }) as { dfList: Part[]; axis: 0 | 1 };
  if (!Array.isArray(dfList) || !dfList.every((part) => isFrame(part) || isSeries(part)))
    throw new OptionError(
      "concat takes a list of tables, as in concat([a, b]). For points or polygons, give their data.",
    );
  if (axis === 1) return danfoConcat({ dfList, axis });
  const parts = dfList.map(frameContents);
  const stacked = (name: string): unknown[] =>
    parts.flatMap(({ names, ids, cells }) => (names.includes(name) ? cells(names.indexOf(name)) : ids.map(() => NaN)));
  const columns = [...new Set(parts.flatMap(({ names }) => names))].map((name) => [name, stacked(name)] as const);
  return columns.length === 1 && !isList ? new Series(columns[0][1]) : new DataFrame(Object.fromEntries(columns));
}
