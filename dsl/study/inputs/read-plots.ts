import { namesPlots, namesThings } from "../../checks/ids";
import { isMissing, labelText, type RowId } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { rowsByKey } from "../../common/group-by";
import { columnHints } from "../../common/kinds";
import { option } from "../../common/message";
import { asList } from "../../common/options";
import { withoutWarnings } from "../../common/withheld-warnings";
import { matchName, quote, suggestion } from "../../common/wording";
import { groundDistance, placeOf } from "../../neighbors/place-tree";
import { median } from "../../numeric/statistics";
import { type GroundCoordinates, groundCoordinatesIn } from "../../coordinates/ground";
import type { NamedCells } from "../../table/cells";
import { crsOfFile } from "../../table/read/file-crs";
import { fromUrl, isUrl } from "../../table/read/from-url";
import { readRawTable } from "../../table/read/read-file";
import { settleTable } from "../../table/read/settle";
import { Table, type TableInput, toTable } from "../../table/table";
import { among } from "./open-rasters";
import type { GivenInputs } from "./options";

export interface NamedPlots {
  table: Table;
  /** The column that names the plots. Unless its values repeat, they are now the table's IDs. */
  idColumn?: string;
  repeats: boolean;
}

/** The most rows that a plot has on average, unless the user names the column. */
const MOST_ROWS_A_PLOT = 8;

/** A plot's visits and subplots lie together. Plots that are numbered anew in each stand do not. */
function lieTogether(plots: readonly number[][], places: GroundCoordinates): boolean {
  const typical = (pairs: number[][]): number =>
    median(pairs.map(([a, b]) => groundDistance(places, a, placeOf(places, b))).filter(Number.isFinite));
  const within = typical(plots.filter(({ length }) => length > 1));
  return !(within > 0.1 * typical(plots.map(([row], plot) => [row, plots.at(-1 - plot)![0]])));
}

/** `used` are the formula's names, which are data whatever they are called. */
function findIdColumn(table: Table, used: readonly string[]): string | undefined {
  const isUsed = (name: string): boolean => used.some((each) => each.toLowerCase() === name.toLowerCase());
  const names = table.names.filter((name) => !isUsed(name) && !table.cells(name).some(isMissing));
  const plotsBy = (name: string): number[][] => [...rowsByKey(table.cells(name)).values()];
  const isUnique = (name: string): boolean => plotsBy(name).length === table.rowCount;
  const repeatsAsPlots = (name: string): boolean => {
    const plots = plotsBy(name);
    if (plots.length === table.rowCount || plots.length * MOST_ROWS_A_PLOT < table.rowCount) return false;
    const places = withoutWarnings(() => groundCoordinatesIn(table));
    return !places || lieTogether(plots, places);
  };
  const first = names.filter((name) => name === table.names[0]);
  // Alone, "site" is more often a class or an index than a name.
  const ofPlots = names.filter((name) => namesPlots(name) && (!/^site$/i.test(name) || first.includes(name)));
  return (
    ofPlots.find(repeatsAsPlots) ??
    first.find((name) => /id$/i.test(name) && !/^(?:f|o|object)_?id$/i.test(name) && isUnique(name)) ??
    ofPlots.find(isUnique) ??
    first.find((name) => namesThings(name) && (isUnique(name) || repeatsAsPlots(name)))
  );
}

function requireIdColumn(table: Table, id: string): string {
  const name = matchName(id, table.names);
  if (name === undefined)
    throw new OptionError(`The plots have no column ${quote(id)} for ${option("id")}. ${suggestion(id, table.names)}`);
  const row = table.cells(name).findIndex(isMissing);
  if (row >= 0)
    throw new DataError(
      `Row ${row} (counting from 0) has no ${quote(name)}. Fill it in, or choose another ${option("id")}.`,
    );
  return name;
}

/** `idsIn` gives the IDs that a column spells. */
function named(
  table: Table,
  id: string | undefined,
  used: readonly string[],
  idsIn: (name: string) => RowId[],
): NamedPlots {
  if (!table.rowCount) throw new DataError(`The table of plots has no rows. Check ${option("plots")}.`);
  const idColumn = id === undefined ? findIdColumn(table, used) : requireIdColumn(table, id);
  const repeats = idColumn !== undefined && new Set(table.cells(idColumn)).size < table.rowCount;
  if (idColumn === undefined || repeats) return { table, idColumn, repeats };
  return { table: new Table(table.columns, idsIn(idColumn), table.location), idColumn, repeats };
}

export const idsOfCells = (table: Table, name: string): RowId[] =>
  table.cells(name).map((cell) => (typeof cell === "number" ? cell : String(cell)));

/** For a table that was not read from a file, and so not by `settleTable`. */
function withColumnKinds(table: Table, { factors = [], angles = [] }: GivenInputs): Table {
  const columns = table.names.map((name): NamedCells => {
    const cells = table.cells(name);
    if (among(name, asList(factors))) return [name, cells.map((cell) => (isMissing(cell) ? null : labelText(cell)))];
    if (!among(name, asList(angles))) return [name, cells];
    const copy = [...cells];
    columnHints.set(copy, { kind: "angle" });
    return [name, copy];
  });
  return factors.length || angles.length ? new Table(columns, table.ids, table.location) : table;
}

/** The plots with their IDs and, if their format holds them, their coordinates. */
export async function readPlots(
  source: string | TableInput,
  options: GivenInputs,
  used: readonly string[],
): Promise<NamedPlots> {
  const { id } = options;
  if (typeof source !== "string") {
    const table = withColumnKinds(toTable(source, "readInputs"), options);
    const found = named(table, id, used, (name) => idsOfCells(table, name));
    return table.hasOwnIds && id === undefined && !found.repeats ? { table, repeats: false } : found;
  }
  if (isUrl(source)) return fromUrl(source, options, (file) => readPlots(file, options, used));
  const raw = await readRawTable(source, { ...options, id: undefined }, true);
  // The other names are those of bands.
  const [factors, angles] = [options.factors, options.angles].map((names) => {
    const own = asList(names ?? []).filter((name) =>
      among(
        name,
        raw.columns.map((column) => column.name),
      ),
    );
    return own.length ? own : undefined;
  });
  const reading = { ...options, id: undefined, factors, angles, units: undefined };
  const { columns, ids } = settleTable(source, raw, reading);
  const places = options.x === undefined ? raw.places : undefined;
  const location = places && {
    x: Float64Array.from(places.x),
    y: Float64Array.from(places.y),
    crs: crsOfFile(source, places.crs, options.crs, "readInputs"),
  };
  return named(
    new Table(columns, ids, location),
    id,
    used,
    (name) => settleTable(source, raw, { ...reading, id: name }).ids,
  );
}
