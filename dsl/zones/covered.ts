import { areaWithin, outlineOf } from "../geometry/outline";
import { partsOf } from "../geometry/shapes";
import type { ZoneSums } from "./sums";
import type { Zoning } from "./zoning";

/** For each zone, the share of it that has data, and the share that lies beyond the raster's edges. */
export function coveredShares({ shapes, grid }: Zoning, sums: ZoneSums): Record<"covered" | "offRaster", Float64Array> {
  const wholes = sums.cellsOnGrid.map((cells, zone) => {
    if (!shapes) return cells;
    const [left, top, right, bottom] = shapes.boxes.subarray(4 * zone, 4 * zone + 4);
    const isWithin = left >= 0 && top >= 0 && right <= grid.width && bottom <= grid.height;
    return isWithin || !cells ? cells : areaWithin(outlineOf(partsOf(shapes, zone), -Infinity, Infinity));
  });
  const shareOf = (cells: number, zone: number): number =>
    !cells ? 0 : cells > wholes[zone] * (1 - 1e-9) ? 1 : cells / wholes[zone];
  return {
    covered: wholes.map((_, zone) => shareOf(Math.max(...sums.bands.map(({ cells }) => cells[zone])), zone)),
    offRaster: sums.cellsOnGrid.map((cells, zone) => 1 - shareOf(cells, zone)),
  };
}
