import { rowsByKey } from "../common/group-by";
import type { WorkOptions } from "../common/work";
import { kindOf } from "../raster/band";
import type { Window } from "../raster/grid";
import { runPass, withWork } from "../raster/pipeline/pass";
import { meanAngle } from "../raster/prepare/angles";
import { widened } from "../raster/prepare/neighborhood";
import { cellAt, ontoGrid, routeOf, windowAround } from "../raster/prepare/placement";
import { summaries, type Summary } from "../raster/prepare/summaries";
import type { Raster } from "../raster/raster";
import { WINDOW_SIDE } from "../raster/windows";
import type { Points } from "../table/points";

/** A point inside the raster. */
export interface Site {
  point: number;
  column: number;
  row: number;
}

/** The points of each tile, tile by tile, with the least window that holds them. */
function sitesByWindow(sites: readonly Site[], margin: number, rasterWidth: number): Map<Window, Site[]> {
  const tileOf = ({ column, row }: Site): number =>
    Math.floor(row / WINDOW_SIDE) * rasterWidth + Math.floor(column / WINDOW_SIDE);
  const tiles = [...rowsByKey(sites.map(tileOf))].sort(([a], [b]) => a - b);
  const groups = tiles.map(([, members]) => members.map((member) => sites[member]));
  const windowOf = (group: Site[]): Window =>
    widened(windowAround(group.map(({ column, row }) => [column + 0.5, row + 0.5])), margin);
  return new Map(groups.map((group) => [windowOf(group), group]));
}

const SUMMARIES = { number: summaries.mean, class: summaries.mode, angle: meanAngle };

/** `found` has room for the square's cells. */
function valueAt(
  values: Float64Array,
  window: Window,
  site: Site,
  margin: number,
  summary: Summary,
  found: Float64Array,
): number {
  const middle = (site.row - window.top) * window.width + site.column - window.left;
  if (Number.isNaN(values[middle])) return NaN;
  let count = 0;
  for (let down = -margin; down <= margin; down++)
    for (let across = -margin; across <= margin; across++) {
      const value = values[middle + down * window.width + across];
      if (!Number.isNaN(value)) found[count++] = value;
    }
  return summary(found, count);
}

/** Those of some points that lie inside a raster. */
export function sitesOn(raster: Raster, points: Points, rows: readonly number[]): Site[] {
  const toCell = ontoGrid(routeOf(points, raster), raster);
  return rows
    .map((point) => {
      const [column, row] = toCell(points.x[point], points.y[point]).map(cellAt);
      return { point, column, row };
    })
    .filter(({ column, row }) => column >= 0 && row >= 0 && column < raster.width && row < raster.height);
}

/** A raster, and the points that take their values from it. */
export interface Reading {
  raster: Raster;
  sites: readonly Site[];
}

/** For each band, the values of `count` points. The rasters have the same bands, and no point is in two readings. */
export async function readSites(
  readings: readonly Reading[],
  count: number,
  options: WorkOptions & { window?: number },
): Promise<Float64Array[]> {
  const { window: side = 1 } = options;
  const passes = readings.map(({ raster, sites }) => ({
    raster,
    groups: sitesByWindow(sites, side >> 1, raster.width),
  }));
  const columns = readings[0].raster.bands.map(() => new Float64Array(count).fill(NaN));
  const found = new Float64Array(side * side);
  const total = passes.reduce((windows, { groups }) => windows + groups.size, 0);
  await withWork(total, { ...options, task: "Extracting" }, async (work) => {
    for (const { raster, groups } of passes) {
      const summaryOf = raster.bandInfo.map((band) => SUMMARIES[kindOf(band)]);
      await runPass<Float64Array>(
        { recipe: raster.recipe, windows: [...groups.keys()], work, options },
        (window, { bands }) => {
          for (const site of groups.get(window)!)
            bands.forEach(
              (values, band) =>
                (columns[band][site.point] = valueAt(values, window, site, side >> 1, summaryOf[band], found)),
            );
        },
      );
    }
  });
  return columns;
}
