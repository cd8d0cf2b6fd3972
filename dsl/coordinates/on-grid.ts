import { withoutWarnings } from "../common/withheld-warnings";
import type { Grid } from "../raster/grid";
import { cellAt, cellToMap, ontoGrid, routeOf } from "../raster/prepare/placement";
import { type Coordinates, isMostlySound } from "../table/coordinates";
import type { Location } from "../table/table";

/** Coordinates in a grid's CRS, and which of them fall on it. An unknown CRS is taken to be the grid's. */
export function onGrid(given: Location, grid: Grid): { location: Location; isOnGrid: boolean[] } {
  const route = routeOf(given, grid);
  const [toCell, toMap] = [ontoGrid(route, grid), cellToMap(grid.transform)];
  const cells = Array.from(given.x, (east, row) => toCell(east, given.y[row]));
  const [x, y] = [given.x, given.y].map((own, axis) =>
    route ? Float64Array.from(cells, (cell) => toMap(...cell)[axis]) : own,
  );
  const isOnGrid = cells.map((cell) =>
    cell.map(cellAt).every((at, axis) => at >= 0 && at < (axis ? grid.height : grid.width)),
  );
  return { location: { x, y, crs: grid.crs }, isOnGrid };
}

export function countOnGrid(given: Location, grid: Grid): number {
  return isMostlySound(given) ? withoutWarnings(() => onGrid(given, grid)).isOnGrid.filter(Boolean).length : 0;
}

/** The candidate that puts most rows on a grid. One with no CRS is also tried as longitude and latitude. */
export function bestOnGrid(candidates: Coordinates[], grid: Grid): Coordinates | undefined {
  const inDegrees = candidates.filter(({ crs }) => !crs && grid.crs).map((each) => ({ ...each, crs: "EPSG:4326" }));
  const scored = [...candidates, ...inDegrees].map((each) => ({ each, count: countOnGrid(each, grid) }));
  return scored.sort((a, b) => b.count - a.count || +isMostlySound(b.each) - +isMostlySound(a.each))[0]?.each;
}
