import { cellsOf, labelText, type Column, type Label, type RowId } from "../common/columns";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import type { Assessed } from "./pairs";

/** The test rows of one fold, and what was observed and predicted for them. */
export interface FoldPredictions {
  ids: readonly RowId[];
  variables: readonly Assessed[];
}

/** Classes that are numbers become text, so that `accuracy` knows them however the frame is later filtered or sorted. */
function spelt(column: Column): (Label | null)[] {
  return cellsOf({
    values: column.values,
    levels: column.levels?.map((level) => (typeof level === "number" ? labelText(level) : level)),
  });
}

/** The long table `id`, `variable`, `observed`, `predicted`, `fold` (from 1): fold by fold, then variable by variable. */
export function predictionsFrame(folds: readonly FoldPredictions[]): DataFrame {
  const parts = folds.flatMap(({ ids, variables }, fold) => variables.map((variable) => ({ ids, fold, ...variable })));
  return toFrame([
    ["id", parts.flatMap(({ ids }) => ids)],
    ["variable", parts.flatMap(({ ids, name }) => ids.map(() => name))],
    ["observed", parts.flatMap(({ observed }) => spelt(observed))],
    ["predicted", parts.flatMap(({ predicted }) => spelt(predicted))],
    ["fold", parts.flatMap(({ ids, fold }) => ids.map(() => fold + 1))],
  ]);
}
