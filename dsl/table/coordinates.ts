import { isMissing, range } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { option } from "../common/message";
import { is } from "../common/options";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { crsName, isGeographic } from "../crs/crs";
import { rowName } from "./column";
import { coordinatePairs, impliedCrs, POINT_COLUMNS } from "./coordinate-names";
import { degreesOf, pointsIn } from "./coordinate-text";
import { numberOf } from "./spelling";
import type { Location, Table } from "./table";
import { inOneZone } from "./utm-zones";

export const crsRule = is.rule(
  `an EPSG code such as "EPSG:26910", WKT or a PROJ string`,
  (value) => is.text.test(value) || is.positive.test(value),
);

/** The columns of x and y. */
export type CoordinateNames = readonly [x: string, y: string] | readonly string[] | { x: string; y: string };

export const isCoordinateNames = is.rule('two column names, such as ["easting", "northing"]', (value) => {
  const { x, y } = Object(value) as { x?: unknown; y?: unknown };
  const names = Array.isArray(value) ? value : [x, y];
  return names.length === 2 && names.every(is.text.test);
});

/** A location, and the columns that it was read from. `Points` need none. */
export interface Coordinates extends Location {
  columns?: readonly string[];
}

export interface CoordinateSearch {
  /** The columns and the CRS that the user named. */
  columns?: CoordinateNames;
  crs?: string;
  /** What a formula predicts, as in `y ~ x`, is a coordinate only if the user names it. */
  responses?: readonly { columns: readonly string[] }[];
  /** The verb or option that cannot do without coordinates, for the error if there are none. */
  neededBy?: string;
  /** Refuses a cell that is not used as a coordinate. Otherwise its row has `NaN`, with a warning. */
  strict?: boolean;
  /** Refuses an empty cell as well. */
  complete?: boolean;
  /** Chooses among the pairs of columns. Default: `firstSound`. */
  choose?: (candidates: Coordinates[]) => Coordinates | undefined;
}

/** A table's coordinates and their CRS: from the columns named, else those of `Points`, else from the usual columns. */
export function findCoordinates(table: Table, search: CoordinateSearch & { neededBy: string }): Coordinates;
export function findCoordinates(table: Table, search?: CoordinateSearch): Coordinates | undefined;
export function findCoordinates(table: Table, search: CoordinateSearch = {}): Coordinates | undefined {
  const found = soundCoordinates(table, search);
  // Points, and the columns that writing them adds, are already in one CRS.
  if (found?.columns?.length !== 2 || found.columns[0] === POINT_COLUMNS[0]) return found;
  return inOneZone(table, found, Boolean(search.neededBy ?? search.choose));
}

function soundCoordinates(table: Table, search: CoordinateSearch): Coordinates | undefined {
  const { columns, neededBy, strict, complete, choose = firstSound } = search;
  const candidates = candidatesIn(table, search);
  const found = choose(candidates) ?? (columns || neededBy ? candidates[0] : undefined);
  if (!found && !neededBy) return undefined;
  if (!found)
    throw new OptionError(
      `${neededBy} needs to know where the table's rows lie. Give it columns such as x and y, or lon and lat, that the ` +
        "formula does not predict, or name them with points(table, { x, y, crs }).",
    );
  const faulty = faultyRows(found);
  if (faulty.length && (strict || complete || !isMostlySound(found)))
    throw new DataError(faultText(table, found, faulty[0]));
  const [empty] = complete ? rowsWithout(found) : [];
  if (empty !== undefined)
    throw new DataError(`Training ${rowName(table.ids, empty)} lacks a coordinate. Fill it in, or remove the row.`);
  if (!faulty.length) return found;
  const others = faulty.slice(1).map((row) => table.ids[row]);
  const rows = others.length
    ? `That row and ${counted(others.length, "other")} (${listOf(others)}) are`
    : "That row is";
  warn(`${faultText(table, found, faulty[0])} ${rows} taken to have no coordinates.`);
  const [x, y] = [found.x.slice(), found.y.slice()];
  for (const row of faulty) x[row] = y[row] = NaN;
  return { ...found, x, y };
}

/** Whether anything in a table is named or written like coordinates, sound or not. */
export const mayHaveCoordinates = (table: Table): boolean => candidatesIn(table, {}).length > 0;

/** The first pair that has no fault or, failing that, has more coordinates than faults. */
export function firstSound(candidates: Coordinates[]): Coordinates | undefined {
  const usable = candidates.filter(isMostlySound);
  return usable.find((each) => !faultyRows(each).length) ?? usable[0];
}

export function isMostlySound(location: Location): boolean {
  return location.x.length - rowsWithout(location).length > 2 * faultyRows(location).length;
}

/** The positions of the rows that have no coordinates. */
export function rowsWithout({ x, y }: Location): number[] {
  return range(x.length).filter((row) => Number.isNaN(x[row] + y[row]));
}

function candidatesIn(table: Table, { columns, crs, responses = [], strict, choose }: CoordinateSearch): Coordinates[] {
  const own = table.location;
  if (own && !columns) return [{ ...own, crs: crs ?? own.crs ?? (choose ? null : crsOfColumns(table, own)) }];
  const predicted = responses.flatMap((response) => response.columns);
  const pairs = columns ? [inOrder(columns)] : coordinatePairs(table.names.filter((name) => !predicted.includes(name)));
  if (!pairs.length)
    return table.names.flatMap((name) => {
      const found = pointsIn(table.cells(name));
      return found ? [{ ...found, crs: crs ?? found.crs, columns: [name] }] : [];
    });
  return pairs.map((pair) => {
    const [x, y] = pair.map((name, axis) => numbersIn(table, name, axis));
    const first = table.cells(pair[0]).find((cell) => !isMissing(cell));
    const hasDegreeSigns = typeof first === "string" && /[°ºEW]/.test(first) && degreesOf(first, 0) !== undefined;
    const implied = impliedCrs(pair[0]) ?? (hasDegreeSigns ? "EPSG:4326" : null);
    const areOwn = own && x.every((east, row) => Object.is(east, own.x[row]) && Object.is(y[row], own.y[row]));
    // Columns called lon and lat sometimes hold metres, and a user who names them vouches for them.
    const areMetres =
      columns && !strict && 2 * x.filter((east, row) => Math.hypot(east, y[row]) > 400).length > x.length;
    return { x, y, crs: crs ?? (areOwn ? own.crs : null) ?? (areMetres ? null : implied), columns: pair };
  });
}

/** For points with no CRS: the one implied by a column of longitudes that they were made from, so that distances are metres. */
function crsOfColumns(table: Table, own: Location): string | null {
  const isSource = (name: string): boolean => numbersIn(table, name, 0).every((x, row) => Object.is(x, own.x[row]));
  const source = table.names.find((name) => impliedCrs(name) && isSource(name));
  const crs = source === undefined ? null : impliedCrs(source);
  return crs && !faultyRows({ ...own, crs }).length ? crs : null;
}

/** A list may have the latitude first, as people say it. */
function inOrder(names: CoordinateNames): readonly string[] {
  return "x" in names ? [names.x, names.y] : impliedCrs(names[1]) ? [names[1], names[0]] : names;
}

/** Coordinates are numbers even where a leading zero or a text field made them text. A word becomes `Infinity`. */
function numbersIn(table: Table, name: string, axis: number): Float64Array {
  const parse = (text: string): number => numberOf(text) ?? degreesOf(text, axis) ?? Infinity;
  return Float64Array.from(table.cells(name), (cell) =>
    isMissing(cell) ? NaN : typeof cell === "number" ? cell : parse(`${cell}`.trim()),
  );
}

/** The rows that hold a word, or impossible degrees. */
function faultyRows({ x, y, crs }: Location): number[] {
  const [mostX, mostY] = isGeographic(crs) ? [360, 90] : [Number.MAX_VALUE, Number.MAX_VALUE];
  return range(x.length).filter((row) => Math.abs(x[row]) > mostX || Math.abs(y[row]) > mostY);
}

function faultText(table: Table, { x, y, crs, columns }: Coordinates, row: number): string {
  const column = columns?.find((_, axis) => Math.abs([x, y][axis][row]) === Infinity);
  return column === undefined
    ? `The table has x = ${x[row]}, y = ${y[row]} in ${rowName(table.ids, row)}, which is not a longitude and a latitude ` +
        `in ${crsName(crs)}. Check that x and y are not swapped, and give the right ${option("crs")}.`
    : `Column ${quote(table.nameOf(column))} has ${quote(table.cells(column)[row])} in ${rowName(table.ids, row)}, which ` +
        `is not a coordinate. Coordinates must be plain numbers, degrees such as 50°30'09"N, or points in WKT or GeoJSON.`;
}
