import { hasTag, type Cell } from "./notebook";

/** The level of the heading that opens a Markdown cell, or Infinity. */
function headingLevel({ cell_type, source }: Cell): number {
  return (cell_type === "markdown" && /^\s*(#{1,6}) /.exec(source)?.[1].length) || Infinity;
}

/**
 * The cells' HTML, in which each heading tagged `fold` hides the cells up to the next heading of its level or above.
 * A section starts open if one of its cells `mustBeSeen`.
 */
export function withFoldedSections(cells: Cell[], html: string[], mustBeSeen: (cell: Cell) => boolean): string[] {
  const parts = [...html];
  cells.forEach((cell, start) => {
    const level = headingLevel(cell);
    if (!hasTag(cell, "fold") || level === Infinity) return;
    const next = cells.findIndex(
      (other, at) => at > start && (headingLevel(other) <= level || hasTag(other, "contents")),
    );
    const end = next < 0 ? cells.length : next;
    const open = cells.slice(start, end).some(mustBeSeen) ? " open" : "";
    // The content follows the <details> and is not inside it, so that style alone can show it on paper.
    parts[start] = parts[start].replace(
      /^<section class="prose">(<(h\d)[^]*?<\/\2>)/,
      `<details class="section prose"${open}><summary>$1</summary></details><div class="folded"><section class="prose">`,
    );
    parts[end - 1] += "</div>";
  });
  return parts;
}
