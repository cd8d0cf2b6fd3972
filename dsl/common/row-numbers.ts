// Plots that were read without `id` go by their row numbers, which a reader would take for their own IDs.
import { wholeNumberOf, type Label } from "./columns";
import { columnHints } from "./kinds";
import { option } from "./message";

/** Whether IDs count up from 0. There may be gaps, where rows were left out. */
export function areRowNumbers(ids: readonly Label[]): boolean {
  const numbers = ids.map((id) => wholeNumberOf(id) ?? NaN);
  return numbers[0] === 0 && numbers.every((number, row) => !row || number > numbers[row - 1]);
}

export const rowNumbersNote = (): string =>
  `Plots are identified by their row numbers, counting from 0. To see their own IDs, read the table with ${option("id")}.`;

/** Marks a new column that names plots, if all the plots' `ids` are row numbers. Tables and charts of it then say so. */
export function markingRowNumbers<Cells extends object>(cells: Cells, ids: readonly Label[]): Cells {
  if (areRowNumbers(ids)) columnHints.set(cells, { areRowNumbers: true });
  return cells;
}
