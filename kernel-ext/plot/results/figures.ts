import type { RowId } from "../../../dsl/common/columns";
import type { DataFrame } from "../../../dsl/table/danfo";
import { toTable } from "../../../dsl/table/table";

/** Some columns of numbers from a result's table, and its row names. */
export function figuresOf<Name extends string>(
  frame: DataFrame,
  ...names: Name[]
): Record<Name, number[]> & { labels: RowId[] } {
  const table = toTable(frame, "plot");
  const columns = Object.fromEntries(names.map((name) => [name, [...table.column(name).values]]));
  return { ...(columns as Record<Name, number[]>), labels: table.ids };
}
