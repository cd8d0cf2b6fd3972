import { GridError } from "../../common/errors";
import { isGeographic } from "../../crs/crs";
import { reversed, routeBetween, transformerAlong, type Places, type Route } from "../../crs/transformer";
import type { Grid, Transform, Window } from "../grid";

/** Leads from one pair of coordinates to another. */
export type Mapping = (x: number, y: number) => [number, number];

/** A position this near to the edge of a cell is on it. */
const EDGE_NOISE = 1e-6;
const SAMPLES_ON_A_SIDE = 32;

/** From column and row, counted from the corner of the grid, to map coordinates. */
export function cellToMap(t: Transform): Mapping {
  return (column, row) => [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]];
}

export function mapToCell(t: Transform): Mapping {
  if (!t[2] && !t[4]) return (x, y) => [(x - t[0]) / t[1], (y - t[3]) / t[5]];
  const area = t[1] * t[5] - t[2] * t[4];
  return (x, y) => [((x - t[0]) * t[5] - (y - t[3]) * t[2]) / area, ((y - t[3]) * t[1] - (x - t[0]) * t[4]) / area];
}

/** The column or row that holds a position. One on an edge belongs to the later cell, whatever the rounding. */
export const cellAt = (position: number): number => Math.floor(position + 1e-9);

/** How two things that have a CRS meet. An unknown CRS is taken to be the other's. */
export function routeOf(from: Pick<Grid, "crs"> | Grid | (Pick<Grid, "crs"> & Places), to: Pick<Grid, "crs">): Route {
  if (from.crs === null || to.crs === null) return null;
  return routeBetween(from.crs, to.crs, "transform" in from ? placesOn(from) : "x" in from ? from : undefined);
}

/** A grid's corners, the middles of its sides, and its centre. */
function placesOn({ transform, width, height }: Grid): Places {
  const shares = [0, 0.5, 1];
  const places = shares.flatMap((down) => shares.map((across) => cellToMap(transform)(across * width, down * height)));
  return { x: places.map(([x]) => x), y: places.map(([, y]) => y) };
}

/** From coordinates at the start of a route to the columns and rows of a grid at its end. */
export function ontoGrid(route: Route, grid: Grid, wraps = isGeographic(grid.crs)): Mapping {
  const [move, toCell] = [transformerAlong(route), mapToCell(grid.transform)];
  if (!wraps) return (x, y) => toCell(...move(x, y));
  // A grid may run past 180°, as from 0 to 360°, where longitudes start again.
  const [middle] = cellToMap(grid.transform)(grid.width / 2, grid.height / 2);
  return (x, y) => {
    const [longitude, latitude] = move(x, y);
    return toCell(longitude - 360 * Math.round((longitude - middle) / 360), latitude);
  };
}

/** From the columns and rows of one grid to those of another. */
export function betweenGrids(from: Grid, route: Route, to: Grid): Mapping {
  // Within one CRS, a grid's two edges must not be brought together.
  const [toMap, onto] = [cellToMap(from.transform), ontoGrid(route, to, !!route && isGeographic(to.crs))];
  return (column, row) => onto(...toMap(column, row));
}

/** The smallest window that covers some positions. It is empty if none is finite. */
export function windowAround(positions: Iterable<readonly [number, number]>): Window {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [column, row] of positions) {
    if (!Number.isFinite(column + row)) continue;
    [left, right] = [Math.min(left, Math.floor(column + EDGE_NOISE)), Math.max(right, Math.ceil(column - EDGE_NOISE))];
    [top, bottom] = [Math.min(top, Math.floor(row + EDGE_NOISE)), Math.max(bottom, Math.ceil(row - EDGE_NOISE))];
  }
  return left > right
    ? { left: 0, top: 0, width: 0, height: 0 }
    : { left, top, width: right - left, height: bottom - top };
}

/** The cells of `to`, continued past its edges, that cover `from`. */
export function windowCovering(from: Grid, route: Route, to: Grid): Window {
  const mapping = betweenGrids(from, route, to);
  const steps = route ? SAMPLES_ON_A_SIDE : 1;
  const shares = Array.from({ length: steps + 1 }, (_, step) => step / steps);
  return windowAround(
    shares.flatMap((down) => shares.map((across) => mapping(across * from.width, down * from.height))),
  );
}

/** Refuses grids with no ground in common. Either may be too large to have a shape in the other's CRS. */
export function requireOverlap(a: Grid, route: Route, b: Grid, caller: string): void {
  const meets = ({ left, top, width, height }: Window, grid: Grid): boolean =>
    left < grid.width && top < grid.height && left + width > 0 && top + height > 0;
  if (meets(windowCovering(a, route, b), b) || meets(windowCovering(b, reversed(route), a), a)) return;
  throw new GridError(`${caller}: the raster and the reference do not overlap. Check the extent and the CRS of each.`);
}

/** A window of a grid, as a grid. */
export function gridOfWindow({ transform: t, crs }: Grid, { left, top, width, height }: Window): Grid {
  const [x, y] = cellToMap(t)(left, top);
  return { width, height, transform: [x, t[1], t[2], y, t[4], t[5]], crs };
}
