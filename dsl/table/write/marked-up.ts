import { isMissing } from "../../common/columns";
import { formatNumber } from "../../common/description-text";
import { OptionError } from "../../common/errors";
import { type Markup, tableMarkup } from "../../common/markup";
import type { Cell, NamedCells } from "../cells";

/** Numbers with up to this many decimals have been rounded or measured, and keep them all. */
const EXACT_DECIMALS = 8;

/** A column's numbers have the same count of decimals if they are rounded, and else about five significant digits. */
function textOf(cells: readonly Cell[]): string[] {
  const numbers = cells.filter((cell): cell is number => Number.isFinite(cell));
  let decimals = 0;
  while (decimals <= EXACT_DECIMALS && numbers.some((value) => Number(value.toFixed(decimals)) !== value)) decimals++;
  return cells.map((cell) => {
    if (isMissing(cell)) return "NA";
    if (typeof cell !== "number") return String(cell);
    return decimals > EXACT_DECIMALS ? formatNumber(cell) : cell.toFixed(decimals);
  });
}

/** Every row of some columns, as a table in Markdown or LaTeX. */
export function markedUp(markup: Markup, columns: readonly NamedCells[]): string {
  if (!columns.length) throw new OptionError(`${markup.method}: the table has no columns.`);
  return tableMarkup(
    markup,
    columns.map(([name, list]) => {
      const cells = Array.from<Cell>(list);
      return {
        cells: [name, ...textOf(cells)],
        numeric: cells.every((cell) => cell === null || typeof cell === "number"),
      };
    }),
  );
}
