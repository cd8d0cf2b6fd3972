import { isMissing } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { is, type Rules } from "../common/options";
import { listOf, matchName, quote } from "../common/wording";
import { toCrs } from "../crs/crs";
import { rowName } from "./column";
import { numberOf } from "./spelling";
import type { Location, Table } from "./table";

/** Where a table keeps its coordinates. */
export interface PointsOptions {
  /** The column of eastings or longitudes. Default: the one named `x`, `easting`, `longitude`, `lon`, `long` or `lng`. */
  x?: string;
  /** The column of northings or latitudes. Default: the one named `y`, `northing`, `latitude` or `lat`. */
  y?: string;
  /**
   * The CRS that the coordinates are in, as an EPSG code, WKT or a PROJ string. It does not reproject them.
   * Default: the file's; else WGS 84 for columns named as longitude and latitude; else unknown.
   */
  crs?: string | number;
}

export const crsRule = is.rule(
  `an EPSG code such as "EPSG:26910", WKT or a PROJ string`,
  (value) => is.text.test(value) || is.positive.test(value),
);

export const placeRules: Rules<PointsOptions> = { x: is.text, y: is.text, crs: crsRule };

/** The columns that writing adds to points whose columns x and y hold something else. They outrank all others. */
export const POINT_COLUMNS = ["pointX", "pointY"];

const LONGITUDES = ["longitude", "lon", "long", "lng"];
const USUAL_COLUMNS = [
  ["x", "y"],
  ["easting", "northing"],
  ...LONGITUDES.flatMap((x) => ["latitude", "lat"].map((y) => [x, y])),
];

/** The coordinates in a table's columns or, for `Points` with no columns named, their own. */
export function coordinatesOf(table: Table, options: PointsOptions, caller: string): Location {
  const crs = options.crs === undefined ? undefined : toCrs(options.crs, caller);
  if ((options.x === undefined) !== (options.y === undefined))
    throw new OptionError(`${caller} needs both x and y, or neither.`);
  if (table.location && !options.x) return { ...table.location, crs: crs ?? table.location.crs };
  const names = options.x ? [options.x, options.y!] : usualColumns(table, caller);
  const [x, y] = names.map((name) => numbersIn(table, name));
  return { x, y, crs: crs ?? (LONGITUDES.includes(names[0].toLowerCase()) ? "EPSG:4326" : null) };
}

function usualColumns({ names }: Table, caller: string): string[] {
  if (POINT_COLUMNS.every((name) => names.includes(name))) return POINT_COLUMNS;
  const pairs = USUAL_COLUMNS.map((pair) => pair.flatMap((name) => matchName(name, names) ?? [])).filter(
    (pair) => pair.length === 2,
  );
  if (pairs.length === 1) return pairs[0];
  const found = pairs.length
    ? `They could be in ${pairs.map((pair) => listOf(pair)).join(" or in ")}.`
    : `The columns are ${listOf(names, 20)}.`;
  throw new OptionError(`${caller} needs { x, y } to name the columns of coordinates. ${found}`);
}

/** Coordinates are numbers even where a leading zero or a text field made them text. */
function numbersIn(table: Table, name: string): Float64Array {
  return Float64Array.from(table.cells(name), (cell, row) => {
    const value = isMissing(cell) ? NaN : typeof cell === "number" ? cell : numberOf(String(cell));
    if (value !== undefined && Math.abs(value) !== Infinity) return value;
    throw new DataError(
      `Column ${quote(table.nameOf(name))} has ${quote(cell)} in ${rowName(table.ids, row)}, which is not a coordinate. ` +
        `Coordinates must be plain numbers, with degrees in decimals.`,
    );
  });
}
