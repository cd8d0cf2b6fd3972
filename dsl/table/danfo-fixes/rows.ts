// Sorting and choosing rows. Danfo's own sorts stop at a blank, and its masks and samples take IDs for positions.
import type { DataFrame, Series } from "#danfo";
import { isMissing, range } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { noteUnseededDraw } from "../../common/repeated-draws";
import { counted, quote } from "../../common/wording";
import { isSeries } from "../describe-frame";
import { drawRows } from "./draw-rows";
import {
  framePrototype,
  mend,
  positionOf,
  rowsOf,
  seriesPrototype,
  take,
  unnamed,
  type Data,
  type MethodOptions,
} from "./parts";

/** Numbers by size, then text by letter whatever its case; blanks always last. Equal values keep their order. */
function sorted(data: Data, values: readonly unknown[], options: MethodOptions = {}): Data | undefined {
  const sign = options.ascending === false ? -1 : 1;
  const keys = values.map((value) => (typeof value === "string" ? value.toUpperCase() : Number(value ?? NaN)));
  const order = range(keys.length).sort((first, second) => {
    const [a, b] = [keys[first], keys[second]];
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
    if (typeof a !== typeof b) return typeof a === "string" ? sign : -sign;
    return a < b ? -sign : a > b ? sign : 0;
  });
  return unnamed(take(data, order, options.inplace));
}

mend(framePrototype, "sortValues", (frame: DataFrame, _, name: string, options?: MethodOptions) => {
  const column = positionOf(frame, name, "sortValues: the table");
  return sorted(
    frame,
    rowsOf(frame).map((row) => row[column]),
    options,
  );
});
mend(framePrototype, "sortIndex", (frame: DataFrame, _, options?: MethodOptions) =>
  sorted(frame, frame.index, options),
);
mend(seriesPrototype, "sortValues", (series: Series, _, options?: MethodOptions) =>
  // Danfo takes a Series of digits held as text for numbers.
  sorted(
    series,
    (series.values as unknown[]).map((cell) => (series.dtype === "string" ? cell : Number(cell ?? NaN))),
    options,
  ),
);

const positionsById = ({ index }: Data): Map<unknown, number> => new Map(index.map((id, row) => [id, row]));

/** The positions that a mask of true and false picks; `undefined` for anything else. */
function picked(data: Data, rows: unknown): number[] | undefined {
  const mask: unknown = isSeries(rows) ? rows.values : rows;
  if (!Array.isArray(mask) || !mask.some((value) => typeof value === "boolean")) return undefined;
  if (mask.length !== data.index.length)
    throw new OptionError(
      `The condition has ${counted(mask.length, "value")} for ${counted(data.index.length, "row")}.`,
    );
  return range(mask.length).filter((row) => mask[row] === true);
}

mend(seriesPrototype, "iloc", (series: Series, iloc, rows: unknown) => iloc(picked(series, rows) ?? rows));
mend(framePrototype, "iloc", (frame: DataFrame, iloc, wanted: { rows?: unknown }) =>
  iloc({ ...wanted, rows: picked(frame, wanted.rows) ?? wanted.rows }),
);
mend(framePrototype, "query", (frame: DataFrame, query, condition: unknown, options?: MethodOptions) =>
  query(picked(frame, condition) ?? condition, options),
);

// Danfo searches the whole index for each row. It is given a view of the data whose index looks IDs up instead.
for (const prototype of [framePrototype, seriesPrototype]) {
  const { loc } = prototype;
  mend(prototype, "loc", (data: Data, original, wanted?: { rows?: unknown }) => {
    const rows = isSeries(data) ? wanted : wanted?.rows;
    if (Array.isArray(rows) && rows.length < 20 && !String(rows[0]).includes(":")) return original(wanted);
    const positions = positionsById(data);
    const index = Object.assign([...data.index], { indexOf: (id: unknown) => positions.get(id) ?? -1 });
    return loc.call(Object.create(data, { index: { value: index } }), wanted);
  });
}

mend(
  framePrototype,
  "drop",
  (frame: DataFrame, drop, options?: MethodOptions & { index?: unknown; columns?: unknown }) => {
    if (!Array.isArray(options?.index) || options.columns) return drop(options);
    const kept = positionsById(frame);
    for (const id of new Set(options.index))
      if (!kept.delete(id)) throw new OptionError(`drop: no row has the index ${quote(id)}.`);
    return take(frame, [...kept.values()], options.inplace);
  },
);

// One unknown name gave a column of blanks.
mend(framePrototype, "loc", (frame: DataFrame, loc, wanted: { columns?: string[] }) => {
  if (wanted.columns?.length === 1 && !String(wanted.columns[0]).includes(":"))
    positionOf(frame, wanted.columns[0], "loc: the table");
  return loc(wanted);
});

for (const prototype of [framePrototype, seriesPrototype]) {
  // Danfo shuffles only as many rows as it draws, so that later rows are never drawn. `allRows: false` repeats such a draw.
  mend(
    prototype,
    "sample",
    async (data: Data, original, count: number = 5, options?: { allRows?: boolean; seed?: number }) => {
      const all = data.index.length;
      if (count > 0 && count < 1)
        throw new OptionError(`sample takes a number of rows, not a share. Write sample(${Math.round(count * all)}).`);
      const isRefused = count > all || (count < 1 && !(count === -1 && isSeries(data)));
      if (isRefused || options?.allRows === false) return original(count, options);
      const drawn = take(data, drawRows(all, count < 0 ? all : Math.trunc(count), `${{ seed: 1, ...options }.seed}`))!;
      if (options?.seed === undefined) noteUnseededDraw([all, count, drawn.columns, drawn.values.slice(0, 5)]);
      return drawn;
    },
  );
}

// Danfo's only throws, and so did JSON.stringify.
framePrototype.toJSON = function (this: DataFrame): object[] {
  return (this.values as unknown[][]).map((row) => Object.fromEntries(this.columns.map((name, at) => [name, row[at]])));
};

// Danfo's takes quadratic time, and reverses the Series that it is called on.
mend(seriesPrototype, "dropDuplicates", (series: Series, original, options: MethodOptions & { keep?: string } = {}) => {
  const { keep = "first" } = options;
  if (keep !== "first" && keep !== "last") return original(options);
  const rows = new Map<unknown, number>();
  for (const [row, value] of series.values.entries()) if (keep === "last" || !rows.has(value)) rows.set(value, row);
  return take(
    series,
    [...rows.values()].sort((a, b) => a - b),
    options.inplace,
  );
});
