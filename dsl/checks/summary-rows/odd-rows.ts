import { isMissing } from "../../common/columns";
import { rowsByKey } from "../../common/group-by";
import type { Cell } from "../../table/cells";
import type { Table } from "../../table/table";

/** Missing, a number or a code, or a word. */
function sortOf(cell: Cell): 0 | 1 | 2 {
  if (typeof cell !== "string") return isMissing(cell) ? 0 : 1;
  const last = cell[cell.length - 1];
  return last >= "0" && last <= "9" ? 1 : 2;
}

/**
 * The rows whose cells are of another sort than their columns hold, such as a word among IDs or a blank among labels.
 * Each comes with all the rows that are odd in the same columns.
 */
export function oddRows(table: Table): Map<number, number[]> {
  const oddColumns = new Map<number, string>();
  [table.ids, ...table.names.map((name) => table.cells(name))].forEach((cells: readonly Cell[], position) => {
    const counts = [0, 0, 0];
    for (let row = 0; row < cells.length; row++) counts[sortOf(cells[row])]++;
    const usual = counts.indexOf(Math.max(...counts));
    if (counts[usual] === cells.length || counts[usual] < 0.6 * cells.length) return;
    cells.forEach(
      (cell, row) => sortOf(cell) !== usual && oddColumns.set(row, `${oddColumns.get(row) ?? ""} ${position}`),
    );
  });
  const rows = [...oddColumns.keys()];
  const odd = new Map<number, number[]>();
  for (const members of rowsByKey([...oddColumns.values()]).values()) {
    const alike = members.map((member) => rows[member]);
    for (const row of alike) odd.set(row, alike);
  }
  return odd;
}
