import { range, type RowId } from "../common/columns";
import type { TableBlock, TableCell } from "../common/description";
import { columnHints } from "../common/kinds";
import { rowNumbersNote } from "../common/row-numbers";
import { counted } from "../common/wording";
import type { DataFrame, Series } from "./danfo";
import { asCells, cellAt, groupNames, heldData, keepLevelOrder } from "./held-columns";

const MOST_COLUMNS = 12;

/** Summaries, of which every row is meant to be read. */
export const shownWhole = new WeakSet<object>();

/** Danfo's own fields. In another copy of Danfo, a column named "values" or "index" hides the public getters. */
interface FrameFields {
  $isSeries: boolean;
  $data: unknown[];
  $dataIncolumnFormat?: unknown[][];
  $columns: unknown[];
  $index: RowId[];
}

function hasFields(value: unknown): value is FrameFields {
  if (heldData.has(value as object)) return true;
  const fields = (value ?? {}) as Partial<FrameFields>;
  return Array.isArray(fields.$data) && Array.isArray(fields.$columns) && Array.isArray(fields.$index);
}

/** Whether a value is a DataFrame, from any copy of Danfo. */
export function isFrame(value: unknown): value is DataFrame {
  return hasFields(value) && !value.$isSeries;
}

/** Whether a value is a Series, from any copy of Danfo. */
export function isSeries(value: unknown): value is Series {
  return hasFields(value) && value.$isSeries;
}

/** The names, row IDs and cells of a DataFrame or Series. */
export function frameContents(frame: DataFrame | Series): {
  names: string[];
  ids: readonly RowId[];
  cell(row: number, column: number): unknown;
  /** One column's cells, in a new list. */
  cells(column: number): unknown[];
} {
  const fields = frame as unknown as FrameFields;
  const [names, ids] = [[fields.$columns].flat().map(String), fields.$index];
  const columns = heldData.get(frame)?.columns;
  if (columns)
    return {
      names,
      ids,
      cell: (row, column) => cellAt(columns[column], row),
      cells: (column) => (columns[column] ? asCells(columns[column]) : []),
    };
  const { $data, $dataIncolumnFormat, $isSeries } = fields;
  // Danfo keeps a frame made from one flat list as a flat list.
  const cell = (row: number, column: number): unknown => {
    const cells = $data[row];
    return Array.isArray(cells) ? cells[column] : cells;
  };
  const cells = (column: number): unknown[] =>
    keepLevelOrder(
      $isSeries ? $data : $dataIncolumnFormat?.[column],
      ids.map((_, row) => cell(row, column)),
    );
  return { names, ids, cell, cells };
}

/** The first and last of `count` positions, and where the gap between them lies. */
function ends(count: number, most: number): { positions: number[]; gap?: number } {
  if (count <= most) return { positions: range(count) };
  const gap = Math.ceil(most / 2);
  return { positions: range(most).map((place) => (place < gap ? place : count - most + place)), gap };
}

function shownCell(value: unknown): TableCell {
  if (value == null || typeof value === "number" || typeof value === "boolean") return value;
  const text = value instanceof Date ? String(value.toJSON()) : String(value);
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

/** A DataFrame or Series to show: whole up to `maxRows` rows, and otherwise its head and tail, with its shape. */
export function frameBlock(
  frame: DataFrame | Series,
  { title, maxRows }: { title?: string; maxRows?: number } = {},
): TableBlock {
  const { names, ids, cell } = frameContents(frame);
  const rows = ends(ids.length, maxRows ?? (shownWhole.has(frame) ? 200 : ids.length > 20 ? 10 : 20));
  const columns = ends(names.length, MOST_COLUMNS);
  const height = counted(ids.length, "row");
  const shape = isSeries(frame) ? `Series of ${height}` : `${height} × ${counted(names.length, "column")}`;
  const grouping = groupNames.has(frame) ? `, grouped by ${groupNames.get(frame)!.join(", ")}` : "";
  const held: readonly object[] =
    heldData.get(frame)?.columns ?? (frame as unknown as FrameFields).$dataIncolumnFormat ?? [];
  const hasRowNumbers = held.some((column) => columnHints.get(column)?.areRowNumbers);
  // A titled table is part of a report, where its shape matters only if something is left out.
  const isWhole = rows.gap === undefined && columns.gap === undefined;
  return {
    kind: "table",
    title,
    columns: columns.positions.map((column) => names[column]),
    index: rows.positions.map((row) => ids[row]),
    rows: rows.positions.map((row) => columns.positions.map((column) => shownCell(cell(row, column)))),
    rowGap: rows.gap,
    columnGap: columns.gap,
    footer: title && isWhole ? undefined : shape + grouping + (hasRowNumbers ? `. ${rowNumbersNote()}` : ""),
  };
}
