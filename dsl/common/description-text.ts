import type { Block, Description, TableBlock, TableCell } from "./description";
import { counted } from "./wording";

/** A number to about five significant digits; whole numbers in full. */
export function formatNumber(value: number): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(2);
  return String(size >= 1e4 ? Number(value.toFixed(1)) : Number(value.toPrecision(5)));
}

/** Puts commas between the thousands of each number in a text. */
export const withSeparators = (text: string): string =>
  text.replace(/(?<![\d.])\d{4,}/g, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));

export function formatCell(cell: TableCell): string {
  return typeof cell === "number" ? formatNumber(cell) : String(cell ?? null);
}

/** A column's cells as text, its numbers with the same count of decimals so that they line up. */
function formatColumn(cells: readonly TableCell[]): string[] {
  const isPlain = (cell: TableCell): cell is number =>
    typeof cell === "number" && Math.abs(cell) < 1e15 && (cell === 0 || Math.abs(cell) >= 1e-4);
  const numbers = cells.filter(isPlain);
  const decimalsOf = (value: number): number => formatNumber(value).split(".")[1]?.length ?? 0;
  const largest = numbers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const room = Math.max(4, decimalsOf(largest));
  const decimals = numbers.reduce((most, value) => Math.max(most, Math.min(decimalsOf(value), room)), 0);
  return cells.map((cell) => (isPlain(cell) ? cell.toFixed(decimals) : formatCell(cell)));
}

/** A table's text column by column, header first, with the row names as the first column and "…" in the gaps. */
export function formatTable(table: TableBlock): { cells: string[]; numeric: boolean }[] {
  const withGap = <T>(list: T[], gap: number | undefined, filler: T): T[] =>
    gap === undefined ? list : [...list.slice(0, gap), filler, ...list.slice(gap)];
  const column = (head: string, cells: string[], numeric: boolean): { cells: string[]; numeric: boolean } => ({
    cells: [head, ...withGap(cells, table.rowGap, "…")],
    numeric,
  });
  const body = table.columns.map((name, position) => {
    const cells = table.rows.map((row) => row[position]);
    const texts = formatColumn(cells).map((text, row) => {
      const remark = table.remarks?.[row][position];
      return remark ? `${text} (${remark})` : text;
    });
    return column(name, texts, table.rounded ?? cells.some((cell) => typeof cell === "number"));
  });
  const dots = column(
    "…",
    table.rows.map(() => "…"),
    false,
  );
  return [column(table.corner ?? "", table.index.map(String), false), ...withGap(body, table.columnGap, dots)];
}

/** Control characters in users' text would break lines or drive the terminal. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (char) =>
    char === "\n" ? "\\n" : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );

const MOST_SEARCHABLE_ROWS = 20;

function tableLines(whole: TableBlock): string[] {
  const more = whole.searchable ? whole.rows.length - MOST_SEARCHABLE_ROWS : 0;
  const [rows, index] = [whole.rows.slice(0, MOST_SEARCHABLE_ROWS), whole.index.slice(0, MOST_SEARCHABLE_ROWS)];
  const table = more > 0 ? { ...whole, rows, index, footer: `and ${counted(more, "more row")}` } : whole;
  const columns = formatTable(table).map(({ cells, numeric }) => {
    const texts = cells.map(printable);
    const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
    return texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)));
  });
  const lines = columns[0].map((_, row) =>
    columns
      .map((texts) => texts[row])
      .join("  ")
      .trimEnd(),
  );
  return table.footer ? [...lines, printable(table.footer)] : lines;
}

function blockLines(block: Block): string[] {
  if (block.kind === "note") return [printable(block.text)];
  const title = block.title ? [`${printable(block.title)}:`] : [];
  if (block.kind === "table") return [...title, ...tableLines(block)];
  if (block.kind === "prose") return [...title, ...block.paragraphs.flatMap((text) => text.split("\n")).map(printable)];
  const width = Math.max(...block.facts.map(([name]) => name.length));
  return [...title, ...block.facts.map(([name, value]) => printable(`${name.padEnd(width)}  ${formatCell(value)}`))];
}

export function descriptionText({ title, blocks }: Description): string {
  return [printable(title), ...blocks.map((block) => blockLines(block).join("\n"))].filter(Boolean).join("\n\n");
}
