// What readInputs says of the plots' coordinates.
import { extremes, pick, range } from "../../common/columns";
import { formatNumber } from "../../common/description-text";
import { OptionError } from "../../common/errors";
import { option } from "../../common/message";
import { listOf } from "../../common/wording";
import { clusteringOf } from "../../coordinates/clusters";
import { groundCoordinates, hasCoordinates } from "../../coordinates/ground";
import { bestOnGrid, countOnGrid, onGrid } from "../../coordinates/on-grid";
import { crsName, sameCrs } from "../../crs/crs";
import type { Grid } from "../../raster/grid";
import { extentOf } from "../../raster/grids";
import { type Coordinates, findCoordinates, isMostlySound } from "../../table/coordinates";
import { type PointsOptions, searchOf } from "../../table/points";
import type { Location, Table } from "../../table/table";

export interface Located {
  given: Coordinates;
  /** In the grid's CRS. */
  location: Location;
  isOnGrid: boolean[];
}

/** The coordinates that put most plots on the grid; `undefined` if the table has none. */
export function locate(
  table: Table,
  options: PointsOptions,
  responses: readonly string[],
  grid: Grid,
): Located | undefined {
  const choose = (candidates: Coordinates[]): Coordinates | undefined => {
    const best = bestOnGrid(candidates, grid);
    if (best && !isMostlySound(best) && fitsSwapped(best, grid))
      throw new OptionError(
        `The plots' coordinates are not longitudes and latitudes. ${missAdvice({ given: best }, grid)}`,
      );
    return best;
  };
  const given = findCoordinates(table, {
    ...searchOf(options, "readInputs"),
    responses: [{ columns: responses }],
    choose,
  });
  if (!given) return undefined;
  const { location, isOnGrid } = onGrid(given, grid);
  // Plots with no CRS that miss the grid are surely not in its CRS.
  const crs = ((given.crs || isOnGrid.includes(true)) && grid.crs) || given.crs;
  return { given, location: { ...location, crs }, isOnGrid };
}

/** The rows in use that must go for lack of coordinates, as validation by distance (`like`) needs them of every row. */
export function rowsLackingCoordinates({ location }: Located, isUsed: readonly boolean[], like?: boolean): number[] {
  const ground = groundCoordinates(location);
  const used = range(isUsed.length).filter((row) => isUsed[row]);
  const lacking = used.filter((row) => !hasCoordinates(ground, row));
  return lacking.length && (like ?? clusteringOf(ground.map((axis) => pick(axis, used)))) ? lacking : [];
}

const fitsSwapped = ({ x, y, crs }: Location, grid: Grid): boolean => countOnGrid({ x: y, y: x, crs }, grid) > 0;

/** Where the plots and the rasters lie, and what may bring them together. */
export function missAdvice({ given }: Pick<Located, "given">, grid: Grid): string {
  const { columns } = given;
  const span = (values: ArrayLike<number>): string =>
    extremes(Float64Array.from(values).filter(Number.isFinite)).map(formatNumber).join(" to ");
  const { xmin, xmax, ymin, ymax } = extentOf(grid);
  const places =
    `\n  plots:   x ${span(given.x)}, y ${span(given.y)}, CRS ${crsName(given.crs)}` +
    `\n  rasters: x ${span([xmin, xmax])}, y ${span([ymin, ymax])}, CRS ${crsName(grid.crs)}`;
  if (fitsSwapped(given, grid))
    return `They fit with x and y swapped${columns?.[1] ? `: give ${option({ x: columns[1], y: columns[0] })}` : ""}.${places}`;
  if (grid.crs === null)
    return `The rasters have no CRS: set it in a GIS, or give ${option("x", "y")} in their units.${places}`;
  const verb =
    given.crs === null ? "Name the CRS of their coordinates" : "Correct any that are wrong, or name their true CRS";
  return `${verb} with ${option("crs")}, as an EPSG code, or choose other columns with ${option("x", "y")}.${places}`;
}

export function placesText({ given, location }: Located, wasNamed: boolean): string {
  const { columns } = given;
  const from = columns ? `Columns ${listOf(columns)}` : "The points' own";
  if (given.crs === null) return `${from}, ${location.crs ? "taken to be in the rasters' CRS" : "in an unknown CRS"}`;
  const moved = sameCrs(given.crs, location.crs) ? "" : ", and reprojected";
  return `${from}, ${columns && !wasNamed ? "taken to be " : ""}in ${crsName(given.crs)}${moved}`;
}
