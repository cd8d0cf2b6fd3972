import { range, type Column, type RowId } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { keepHints } from "../common/kinds";
import { listOf, quote } from "../common/wording";
import { areDistinct, dtypeOf, repeatedIn, toCells, valuesOfList, type Cell, type NamedCells } from "./cells";
import { DataFrame, Series } from "./danfo";
import { frameContents, isFrame } from "./describe-frame";
import { asCells, groupNames, hasLevelOrder, heldData, type FrameData } from "./held-columns";
import type { Table } from "./table";

function indexOf(index: ArrayLike<RowId> | undefined, rowCount: number): RowId[] {
  if (!index) return range(rowCount);
  const ids = Array.from(index);
  if (!areDistinct(ids))
    throw new DataError(`Each row needs an ID of its own, but these repeat: ${listOf(repeatedIn(ids))}.`);
  return ids;
}

/** A DataFrame of these columns, in this order. The index defaults to 0, 1, 2 and so on. */
export function toFrame(columns: readonly NamedCells[], index?: ArrayLike<RowId>): DataFrame {
  const held = columns.map(([name, cells]) =>
    cells instanceof Float64Array
      ? keepHints(cells, { values: cells.slice() })
      : toCells(cells, `Column ${quote(name)}`),
  );
  const rowCount = index?.length ?? columns[0]?.[1].length ?? 0;
  return frameHolding({
    names: columns.map(([name]) => name),
    columns: held,
    rowCount,
    ids: index && indexOf(index, rowCount),
  });
}

/** A field that is computed when it is first read or set. */
function defineLazily(frame: DataFrame, field: string, compute: () => unknown): void {
  const settle = (value: unknown): unknown => {
    Object.defineProperty(frame, field, { value, writable: true });
    return value;
  };
  Object.defineProperty(frame, field, {
    get: () => settle(compute()),
    set(value: unknown) {
      compute();
      settle(value);
    },
  });
}

/** A DataFrame that holds these columns, which nothing may then change. It builds Danfo's rows only if asked for them. */
export function frameHolding({ names, columns, rowCount, ids, groups }: FrameData): DataFrame {
  const repeated = repeatedIn(names);
  if (repeated.length) throw new DataError(`The table would have more than one column named ${listOf(repeated)}.`);
  const frame = Object.assign(new DataFrame(), { $columns: [...names] });
  heldData.set(frame, { names, columns, rowCount, ids });
  if (groups?.length) groupNames.set(frame, groups);
  let built: { lists: Cell[][]; rows: Cell[][] } | undefined;
  const build = (): NonNullable<typeof built> => {
    if (built) return built;
    const lists = columns.map(asCells);
    heldData.delete(frame);
    return (built = { lists, rows: range(rowCount).map((row) => lists.map((cells) => cells[row])) });
  };
  defineLazily(frame, "$data", () => build().rows);
  defineLazily(frame, "$dataIncolumnFormat", () => build().lists);
  defineLazily(frame, "$dtypes", () =>
    columns.map((column) => dtypeOf(Array.isArray(column) ? column : asCells(column))),
  );
  defineLazily(frame, "$index", () => (ids ? Array.from<RowId>(ids) : range(rowCount)));
  (frame as unknown as { $setInternalColumnDataProperty(): void }).$setInternalColumnDataProperty();
  return frame;
}

/** A frame's columns: those that it holds, at no cost, or else a copy of its rows'. */
export function dataOf(frame: DataFrame): FrameData {
  const [held, groups] = [heldData.get(frame), groupNames.get(frame)];
  // Danfo changes names and IDs in place, without touching the rows.
  const index: RowId[] | undefined = Object.getOwnPropertyDescriptor(frame, "$index")?.value;
  if (held) return { ...held, names: frame.columns.map(String), ids: index?.slice() ?? held.ids, groups };
  const { names, ids, cells } = frameContents(frame);
  const numbers = numberColumns(frame, names.length);
  const columns = names.map((name, at) => numbers[at] ?? toCells(cells(at), `Column ${quote(name)}`));
  return {
    names,
    columns,
    rowCount: ids.length,
    ids: ids.every((id, row) => id === row) ? undefined : [...ids],
    groups,
  };
}

/** The columns of plain numbers, from one pass over Danfo's rows, which is several times faster than a pass for each. */
function numberColumns(frame: DataFrame, width: number): (Column | undefined)[] {
  const { $data: rows, $dataIncolumnFormat: lists } = frame as unknown as Record<string, unknown[][]>;
  if (!Array.isArray(rows[0])) return [];
  const arrays = range(width).map((at) =>
    typeof rows[0][at] === "number" && !hasLevelOrder(lists[at]) ? new Float64Array(rows.length) : undefined,
  );
  for (let row = 0; row < rows.length; row++)
    for (let at = 0; at < width; at++) {
      const cell = rows[row][at] ?? NaN;
      if (typeof cell !== "number") arrays[at] = undefined;
      else if (arrays[at]) arrays[at]![row] = cell;
    }
  return arrays.map((values, at) => values && keepHints(lists[at], { values }));
}

/** A Series with this name. */
export function toSeries(name: string, values: ArrayLike<Cell>, index?: ArrayLike<RowId>): Series {
  const cells = toCells(values, `Column ${quote(name)}`);
  return new Series(cells, { columns: [name], index: indexOf(index, cells.length), dtypes: [dtypeOf(cells)] });
}

/** A table as a new DataFrame. */
export function frameOf(table: Table): DataFrame {
  const { names, rowCount } = table;
  const ids = table.hasOwnIds ? indexOf(table.ids, rowCount) : undefined;
  return frameHolding({ names, columns: names.map((name) => table.held(name)), rowCount, ids });
}

/** The cells of a Series, an array or a typed array. `caller` is the public function's name. */
export function cellsOfList(list: unknown, caller: string): Cell[] {
  const values = valuesOfList(list);
  if (values) return toCells(values, `${caller}: the list`);
  const given = isFrame(list) ? "a table of several columns" : quote(list);
  throw new OptionError(`${caller} needs a list of values (a Series or an array), not ${given}.`);
}
