import { compareLabels, type RowId } from "../common/columns";
import { rowsByKey } from "../common/group-by";
import { checkOptions, checkValue, is } from "../common/options";
import { markingRowNumbers } from "../common/row-numbers";
import { independenceRules } from "../holdout/holdout";
import { isKnnModel, type KnnModel, type NeighborsOptions } from "../models/kinds/knn-model";
import { tableOrOptions } from "../models/table-or-options";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import type { TableInput } from "../table/table";

const rules = { ...independenceRules, k: is.integer(1) };

/**
 * How often each training row is among the k neighbours of a table's rows or, without a table, of the other training
 * rows. Gives `value` (the row's ID), `count` and `share`, most used first, as `frequency` does for a map.
 * @example mostUsed(model)
 */
export function mostUsed(model: KnnModel, table?: TableInput, options?: NeighborsOptions): DataFrame;
/** How often each training row is among the k neighbours of the others: `value` (its ID), `count` and `share`. */
export function mostUsed(model: KnnModel, options: NeighborsOptions): DataFrame;
export function mostUsed(model: KnnModel, first?: TableInput | NeighborsOptions, second?: NeighborsOptions): DataFrame {
  checkValue("mostUsed", "the model", model, isKnnModel);
  const [table, options] = tableOrOptions(first, second, rules);
  checkOptions("mostUsed", options, rules);
  const uses = model.neighbors(table, options).ids.flatMap((ids) => ids.filter((id): id is RowId => id !== null));
  const counts = Array.from(rowsByKey(uses), ([id, { length }]) => ({ id, count: length }));
  counts.sort((a, b) => b.count - a.count || compareLabels(a.id, b.id));
  return toFrame([
    [
      "value",
      markingRowNumbers(
        counts.map(({ id }) => id),
        model.training.table.ids,
      ),
    ],
    ["count", counts.map(({ count }) => count)],
    ["share", counts.map(({ count }) => count / uses.length)],
  ]);
}
