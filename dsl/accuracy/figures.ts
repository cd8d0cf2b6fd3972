import type { Label, RowId } from "../common/columns";
import type { Block, TableBlock } from "../common/description";
import { counted } from "../common/wording";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";

/** A result's table as plain records, from which come both its DataFrame and its printed form. */
export interface Figures {
  /** What a row is. */
  corner?: string;
  index: readonly RowId[];
  columns: readonly string[];
  /** A figure that a row lacks is `NaN`. */
  rows: readonly Readonly<Record<string, Label | null>>[];
}

const mostRowsShown = 60;

const cellOf = (row: Figures["rows"][number], name: string): Label | null =>
  Object.hasOwn(row, name) ? row[name] : NaN;

export function figureFrame({ index, columns, rows }: Figures): DataFrame {
  return toFrame(
    columns.map((name) => [name, rows.map((row) => cellOf(row, name))]),
    [...index],
  );
}

export function figureBlock(
  { corner, index, columns, rows }: Figures,
  title?: string,
  most = mostRowsShown,
): TableBlock {
  return {
    kind: "table",
    title,
    corner,
    columns,
    hasFigures: true,
    index: index.slice(0, most),
    rows: rows.slice(0, most).map((row) => columns.map((name) => cellOf(row, name))),
    footer: rows.length > most ? `and ${counted(rows.length - most, "more row")}` : undefined,
  };
}

/** A note for each sentence that applies. */
export function notes(...texts: (string | false | undefined)[]): Block[] {
  return texts.flatMap((text) => (text ? [{ kind: "note", text }] : []));
}
