import { PointSet } from "../geometry/point-set";
import { partsOf } from "../geometry/shapes";
import { snapped } from "../raster/prepare/place-polygons";
import { cellAt, ontoGrid, routeOf } from "../raster/prepare/placement";
import { WINDOW_SIDE } from "../raster/windows";
import type { Zoning } from "./zoning";

/** For each location, the positions of the zones that hold it. One on an edge that two zones share is in one of them. */
export async function zonesAt(
  { ids, grid, shapes, band }: Zoning,
  places: { x: ArrayLike<number>; y: ArrayLike<number>; crs: string | null },
): Promise<number[][]> {
  const onto = ontoGrid(routeOf(places, grid), grid);
  const positions = Array.from(places.x, (x, place) => onto(x, places.y[place]));
  const found = positions.map((): number[] => []);
  if (shapes) {
    const [columns, rows] = [0, 1].map((axis) => positions.map((position) => snapped(position[axis])));
    const set = new PointSet(columns, rows);
    for (const zone of ids.keys())
      for (const part of partsOf(shapes, zone))
        for (const place of set.within(part)) if (found[place].at(-1) !== zone) found[place].push(zone);
    return found;
  }
  const zoneOf = new Map(Array.from(band?.values ?? [], (value, zone) => [value, zone]));
  const square = (cell: number): number => Math.floor(cell / WINDOW_SIDE);
  const cells = positions
    .map(([column, row], place) => ({ place, left: cellAt(column), top: cellAt(row) }))
    .filter(({ left, top }) => left >= 0 && top >= 0 && left < grid.width && top < grid.height)
    // Window by window, so that each tile of a file is decoded once.
    .sort((a, b) => square(a.top) - square(b.top) || square(a.left) - square(b.left));
  for (const { place, left, top } of cells) {
    const zone = band ? zoneOf.get((await band.raster.read({ left, top, width: 1, height: 1 }))[0][0]) : 0;
    if (zone !== undefined) found[place].push(zone);
  }
  return found;
}
