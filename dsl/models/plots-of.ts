import { repeatedPlots } from "../checks/repeats";
import { Subject } from "../checks/subject";
import { resolveHoldout } from "../holdout/holdout";
import type { Training } from "./training";

/**
 * A code for each training row, which the visits to one plot share, if any plot has several: those with the same
 * coordinates or, failing that, with one label in a column that the checks take for the plots' names.
 */
export function plotsOf(training: Training): Float64Array | undefined {
  const { groups } = resolveHoldout({}, training);
  if (groups) return groups;
  const column = repeatedPlots(new Subject(training.table, []))[0]?.column;
  return column
    ? training.table.categories(column).values.map((code, row) => (code >= 0 ? code : -1 - row))
    : undefined;
}
