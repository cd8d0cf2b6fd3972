// Finds the plots' coordinates, and brings them into the rasters' CRS.
import { extremes } from "../../common/columns";
import { formatNumber } from "../../common/description-text";
import { OptionError, StandinError } from "../../common/errors";
import { withoutWarnings } from "../../common/withheld-warnings";
import { listOf, quote } from "../../common/wording";
import { crsName, isGeographic, sameCrs } from "../../crs/crs";
import type { Grid } from "../../raster/grid";
import { extentOf } from "../../raster/grids";
import { cellAt, cellToMap, ontoGrid, routeOf } from "../../raster/prepare/placement";
import { coordinatePairs, impliedCrs } from "../../table/coordinate-names";
import { coordinatesOf, type PointsOptions } from "../../table/coordinates";
import type { Location, Table } from "../../table/table";

/** One way to read the plots' places. */
interface Reading {
  given: Location;
  /** None for a format that holds its own. */
  columns?: string[];
}

export interface Located extends Reading {
  /** In the grid's CRS. */
  location: Location;
  isOnGrid: boolean[];
}

function onto(grid: Grid, reading: Reading): Located {
  const { given } = reading;
  const route = routeOf(given, grid);
  const [toCell, toMap] = [ontoGrid(route, grid), cellToMap(grid.transform)];
  const cells = Array.from(given.x, (east, row) => toCell(east, given.y[row]));
  const isOnGrid = cells.map((cell) =>
    cell.map(cellAt).every((at, axis) => at >= 0 && at < (axis ? grid.height : grid.width)),
  );
  const [x, y] = [given.x, given.y].map((own, axis) =>
    route ? Float64Array.from(cells, (cell) => toMap(...cell)[axis]) : own,
  );
  // Plots with no CRS that miss the grid are surely not in its CRS.
  const isShared = route || given.crs || isOnGrid.includes(true);
  return { ...reading, location: { x, y, crs: (isShared && grid.crs) || given.crs }, isOnGrid };
}

const areDegrees = ({ x, y }: Location): boolean =>
  !x.some((east, row) => Math.abs(east) > 360 || Math.abs(y[row]) > 90);

const countOn = (grid: Grid, reading: Reading): number =>
  isGeographic(reading.given.crs) && !areDegrees(reading.given)
    ? 0
    : withoutWarnings(() => onto(grid, reading)).isOnGrid.filter(Boolean).length;

function readingsOf(table: Table, options: PointsOptions, responses: readonly string[]): Reading[] {
  const { x, y, crs } = options;
  if ((x === undefined) !== (y === undefined)) throw new OptionError("Give both { x } and { y }, or neither.");
  if (table.location && !x) return [{ given: coordinatesOf(table, { crs }, "readInputs") }];
  const pairs = x ? [[x, y!]] : coordinatePairs(table.names.filter((name) => !responses.includes(name)));
  const faults: StandinError[] = [];
  const readings = pairs.flatMap((columns): Reading[] => {
    try {
      const named = { x: columns[0], y: columns[1], crs: crs ?? impliedCrs(columns[0]) ?? undefined };
      return [{ given: coordinatesOf(table, named, "readInputs"), columns }];
    } catch (error) {
      if (!(error instanceof StandinError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (faults.length && !readings.length) throw faults[0];
  return readings;
}

/** Of the ways to read a table's places, the one that puts most plots on the grid; `undefined` if there is none. */
export function locate(
  table: Table,
  options: PointsOptions,
  responses: readonly string[],
  grid: Grid,
): Located | undefined {
  const readings = readingsOf(table, options, responses);
  const inDegrees = readings
    .filter(({ given }) => given.crs === null && grid.crs !== null && areDegrees(given))
    .map((reading) => ({ ...reading, given: { ...reading.given, crs: "EPSG:4326" } }));
  const counts = new Map([...readings, ...inDegrees].map((reading) => [reading, countOn(grid, reading)]));
  const [best] = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  if (best && isGeographic(best.given.crs) && !areDegrees(best.given)) {
    const strays = best.given.x.filter((east, row) => Math.abs(east) > 360 || Math.abs(best.given.y[row]) > 90);
    throw new OptionError(
      `The plots' coordinates are not ${strays.length < table.rowCount ? "all " : ""}longitudes and latitudes. ` +
        missAdvice(best, grid),
    );
  }
  return best && onto(grid, best);
}

/** Where the plots and the rasters lie, and what may bring them together. */
export function missAdvice({ given, columns }: Reading, grid: Grid): string {
  const span = (values: ArrayLike<number>): string =>
    extremes(Float64Array.from(values).filter(Number.isFinite)).map(formatNumber).join(" to ");
  const { xmin, xmax, ymin, ymax } = extentOf(grid);
  const places =
    `\n  plots:   x ${span(given.x)}, y ${span(given.y)}, CRS ${crsName(given.crs)}` +
    `\n  rasters: x ${span([xmin, xmax])}, y ${span([ymin, ymax])}, CRS ${crsName(grid.crs)}`;
  if (countOn(grid, { given: { ...given, x: given.y, y: given.x } }))
    return `They fit with x and y swapped${columns ? `: give { x: ${quote(columns[1])}, y: ${quote(columns[0])} }` : ""}.${places}`;
  if (grid.crs === null) return `The rasters have no CRS: set it in a GIS, or give { x, y } in their units.${places}`;
  const verb =
    given.crs === null ? "Name the CRS of their coordinates" : "Correct any stray ones, or name their true CRS";
  return `${verb} with { crs }, as an EPSG code, or choose other columns with { x, y }.${places}`;
}

export function placesText({ given, columns, location }: Located, wasNamed: boolean): string {
  const from = columns ? `Columns ${listOf(columns)}` : "The points' own";
  if (given.crs === null) return `${from}, ${location.crs ? "taken to be in the rasters' CRS" : "in an unknown CRS"}`;
  const moved = sameCrs(given.crs, location.crs) ? "" : ", and reprojected";
  return `${from}, ${columns && !wasNamed ? "taken to be " : ""}in ${crsName(given.crs)}${moved}`;
}
