// Making and changing cells. Danfo's frames share their rows, so that changing one frame changed others.
import type { DataFrame, Series } from "#danfo";
import { isMissing } from "../../common/columns";
import { warn } from "../../common/warn";
import { isSeries } from "../describe-frame";
import {
  framePrototype,
  mend,
  positionOf,
  rowsOf,
  seriesPrototype,
  withRows,
  type Data,
  type MethodOptions,
} from "./parts";

const CASTS: Record<string, ((cell: unknown) => unknown) | undefined> = {
  float32: Number,
  int32: (cell) => (typeof cell === "string" ? parseInt(cell) : Math.trunc(Number(cell))),
  string: String,
  boolean: Boolean,
};

/** A frame with rows of its own. */
function unshared(frame: DataFrame): DataFrame {
  return Object.assign(frame, { $data: rowsOf(frame) });
}

mend(framePrototype, "$setColumnData", (frame: DataFrame, set, name: string, values: unknown) => {
  unshared(frame);
  return set(name, isSeries(values) ? [...values.values] : values);
});

// Where the column exists, Danfo replaces it in place and returns nothing. Programs may rely on the first.
mend(framePrototype, "addColumn", (frame: DataFrame, add, name: string, values: unknown, options?: MethodOptions) => {
  const added: DataFrame | undefined = add(name, values, options);
  return added ?? (options?.inplace ? undefined : framePrototype.copy.call(frame));
});

const { fillNa } = framePrototype;
mend(framePrototype, "fillNa", (frame: DataFrame, _, values: unknown, options?: MethodOptions) =>
  fillNa.call(unshared(options?.inplace ? frame : framePrototype.copy.call(frame)), values, options),
);

/** One column in another type. Danfo's casts make a blank 0, false or "null". */
function cast(data: Data, column: number, dtype: string, inplace?: boolean): Data | undefined {
  const blank = dtype.endsWith("32") ? NaN : null;
  const [rows, dtypes] = [rowsOf(data), data.dtypes.with(column, dtype)];
  for (const row of rows) row[column] = isMissing(row[column]) ? blank : CASTS[dtype]!(row[column]);
  const result = withRows(data, rows, data.index, inplace);
  (result ?? data).$setDtypes(dtypes);
  return result;
}

mend(framePrototype, "asType", (frame: DataFrame, original, name: string, dtype: string, options?: MethodOptions) =>
  CASTS[dtype]
    ? cast(frame, positionOf(frame, name, "asType: the table"), dtype, options?.inplace)
    : original(name, dtype, options),
);
mend(seriesPrototype, "asType", (series: Series, original, dtype: string, options?: MethodOptions) =>
  CASTS[dtype] ? cast(series, 0, dtype, options?.inplace) : original(dtype, options),
);

// Among columns, Danfo looks only for NaN.
mend(framePrototype, "dropNa", (frame: DataFrame, original, options?: MethodOptions) => {
  if (options?.axis !== 0) return original(options);
  const cells = frame.getColumnData as unknown[][];
  const columns = frame.columns.filter((_, column) => cells[column].some(isMissing));
  return framePrototype.drop.call(frame, { columns, inplace: options.inplace });
});

// Sums over a row rely on this, so it stays, but a function that reads by position would get another column's value.
mend(framePrototype, "apply", (frame: DataFrame, apply, callable: unknown, options?: MethodOptions) => {
  const shifts = (row: unknown[]): boolean => row.some((cell, at) => isMissing(cell) && !isMissing(row[at + 1]));
  if (options?.axis !== 0 && rowsOf(frame).some(shifts))
    warn(
      "apply leaves the blanks out of each row, so later values move up. To keep their places, use frame.values.map().",
    );
  return apply(callable, options);
});

// Danfo reads each record's values in its own order, whatever their names.
mend(framePrototype, "loadObjectIntoNdframe", (_: DataFrame, load, source: { data: unknown }) => {
  if (!Array.isArray(source.data)) return load(source);
  const records = source.data as Record<string, unknown>[];
  const names = [...new Set(records.flatMap(Object.keys))];
  const aligned = records.map((record) => Object.fromEntries(names.map((name) => [name, record[name]])));
  return load({ ...source, data: aligned });
});
