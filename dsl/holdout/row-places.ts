import { DataError, OptionError } from "../common/errors";
import { is } from "../common/options";
import { matchName } from "../common/wording";
import { rowName } from "../table/column";
import { findLocation } from "../table/coordinates";
import type { Location, Table } from "../table/table";

/** The columns of x and y. */
export type CoordinateNames = readonly [x: string, y: string] | readonly string[] | { x: string; y: string };

const namesIn = (value: unknown): unknown[] =>
  Array.isArray(value)
    ? value
    : is.object.test(value)
      ? [(value as { x: unknown }).x, (value as { y: unknown }).y]
      : [];

export const isCoordinateNames = is.rule('two column names, such as ["easting", "northing"]', (value) => {
  const names = namesIn(value);
  return names.length === 2 && names.every(is.text.test);
});

/** Where every row lies: by the columns named, else as `Points`, else by the columns `x` and `y` or another usual pair. */
export function requireLocation(table: Table, names: CoordinateNames | undefined, wantedBy: string): Location {
  const hasXy = !table.location && ["x", "y"].every((name) => matchName(name, table.names));
  if (names || hasXy) {
    const [x, y] = (namesIn(names ?? ["x", "y"]) as string[]).map((name) => {
      const { values, levels } = table.column(name);
      if (levels) throw new DataError(`The coordinate column "${name}" holds categories, not numbers.`);
      return requireComplete(values, `the coordinate "${name}"`, table);
    });
    return { x, y, crs: null };
  }
  const location = findLocation(table);
  if (!location)
    throw new OptionError(
      `${wantedBy} needs to know where the rows lie. Give coordinates, such as ["easting", "northing"], or use Points.`,
    );
  for (const axis of [location.x, location.y]) requireComplete(axis, "a coordinate", table);
  return location;
}

export function requireComplete(values: Float64Array, what: string, table: Table): Float64Array {
  const row = values.findIndex((value) => !Number.isFinite(value));
  if (row < 0) return values;
  throw new DataError(`Training ${rowName(table.ids, row)} lacks ${what}. Fill it in, or remove the row.`);
}
