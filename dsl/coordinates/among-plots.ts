import { extremes } from "../common/columns";
import { DataError } from "../common/errors";
import { isGeographic } from "../crs/crs";
import { type Route, transformerAlong } from "../crs/transformer";
import type { Grid, Window } from "../raster/grid";
import { extentOf } from "../raster/grids";
import { cellToMap, routeOf } from "../raster/prepare/placement";
import type { Location } from "../table/table";
import { type GroundCoordinates, groundCoordinates } from "./ground";

// Rows and cells are brought to the plots' CRS, and never the plots to theirs, so that a distance is the same in all.

/** How a raster's cells get their coordinates among the plots. It is plain data, for worker threads. */
export interface CellPlacing {
  transform: Grid["transform"];
  route: Route;
  crs: string | null;
}

/** Whether coordinates could be longitudes and latitudes. */
export function mayBeDegrees({ x, y }: Record<"x" | "y", ArrayLike<number>>): boolean {
  const [[west, east], [south, north]] = [extremes(x), extremes(y)];
  return west >= -360 && east <= 360 && south >= -90 && north <= 90;
}

/** An unknown CRS is taken to be the other's, unless one is then plainly in degrees and the other not. */
function routeToPlots(from: Grid | Location, crs: string | null): Route {
  const what = "transform" in from ? "raster" : "table";
  if (crs === null && isGeographic(from.crs))
    throw new DataError(
      `maxDistance: the ${what} is in longitude and latitude, and the plots have no CRS. ` +
        "Fit the model to points(table, { crs }).",
    );
  if (from.crs === null && isGeographic(crs) && !mayBeDegrees("transform" in from ? cornersOf(from) : from))
    throw new DataError(
      `maxDistance: the plots are in longitude and latitude, and the ${what} is not, but has no CRS. ` +
        (what === "table" ? "Name it with points(table, { crs })." : "Give the raster its CRS."),
    );
  return routeOf(from, { crs });
}

function cornersOf(grid: Grid): Record<"x" | "y", number[]> {
  const { xmin, xmax, ymin, ymax } = extentOf(grid);
  return { x: [xmin, xmax], y: [ymin, ymax] };
}

/** Moves coordinates along a route, in place. */
function mover(route: Route, crs: string | null): (x: Float64Array, y: Float64Array) => GroundCoordinates {
  const move = route && transformerAlong(route);
  return (x, y) => {
    if (move) for (let at = 0; at < x.length; at++) [x[at], y[at]] = move(x[at], y[at]);
    return groundCoordinates({ x, y, crs });
  };
}

/** The coordinates of a table's rows among plots in `crs`. */
export function rowPlacesAmong(location: Location, crs: string | null): GroundCoordinates {
  return mover(routeToPlots(location, crs), crs)(location.x.slice(), location.y.slice());
}

export function cellPlacing(grid: Grid, crs: string | null): CellPlacing {
  return { transform: grid.transform, route: routeToPlots(grid, crs), crs };
}

/**
 * The coordinates of the centres of a window's cells. Those with no data in `band` are spared reprojecting, and have none.
 */
export function cellPlacer({
  transform,
  route,
  crs,
}: CellPlacing): (window: Window, band: Float64Array) => GroundCoordinates {
  const [toMap, move] = [cellToMap(transform), mover(route, crs)];
  return ({ left, top, width, height }, band) => {
    const [x, y] = [0, 1].map(() => new Float64Array(band.length).fill(NaN));
    for (let row = 0, at = 0; row < height; row++)
      for (let column = 0; column < width; column++, at++) {
        if (Number.isNaN(band[at])) continue;
        const centre = toMap(left + column + 0.5, top + row + 0.5);
        x[at] = centre[0];
        y[at] = centre[1];
      }
    return move(x, y);
  };
}
