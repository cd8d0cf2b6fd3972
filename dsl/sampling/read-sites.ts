import { rowsByKey } from "../common/group-by";
import type { WorkOptions } from "../common/work";
import { kindOf, type Band } from "../raster/band";
import type { Window } from "../raster/grid";
import { runPass, withWork } from "../raster/pipeline/pass";
import { meanAngle } from "../raster/prepare/angles";
import { summaryOfStat, weightedMean, WeightedValues, type WeightedSummary } from "../raster/prepare/area-stats";
import { cellAt, ontoGrid, routeOf } from "../raster/prepare/placement";
import { Votes } from "../raster/prepare/votes";
import type { Raster } from "../raster/raster";
import { WINDOW_SIDE } from "../raster/windows";
import type { Points } from "../table/points";
import { cuttingBoxes, windowKey } from "./cut-boxes";
import type { PlotShape, PlotShaper } from "./plot-shapes";

/** A point inside the raster, its cell, and the cells that its plot covers. */
export interface Site {
  point: number;
  column: number;
  row: number;
  shape: PlotShape;
}

function windowHolding(sites: readonly Site[]): Window {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { shape } of sites) {
    left = Math.min(left, shape.window.left);
    top = Math.min(top, shape.window.top);
    right = Math.max(right, shape.window.left + shape.window.width);
    bottom = Math.max(bottom, shape.window.top + shape.window.height);
  }
  return { left, top, width: right - left, height: bottom - top };
}

/** The points of each tile, tile by tile, with the least window that holds their plots. */
function sitesByWindow(sites: readonly Site[], rasterWidth: number): Map<Window, Site[]> {
  const tileOf = ({ column, row }: Site): number =>
    Math.floor(row / WINDOW_SIDE) * rasterWidth + Math.floor(column / WINDOW_SIDE);
  const groups = new Map<string, [Window, Site[]]>();
  for (const [, members] of [...rowsByKey(sites.map(tileOf))].sort((a, b) => a[0] - b[0])) {
    const own = members.map((member) => sites[member]);
    const window = windowHolding(own);
    // Circles on the two sides of a tile's edge may have the same window.
    groups.set(windowKey(window), [window, own.concat(groups.get(windowKey(window))?.[1] ?? [])]);
  }
  return new Map(groups.values());
}

const cellCount = ({ width, height }: Window): number => width * height;

/** Whether the plots cover so little of their windows that cutting them out saves time. */
function areSparse(groups: ReadonlyMap<Window, readonly Site[]>): boolean {
  let [read, used] = [0, 0];
  for (const [window, sites] of groups) {
    read += cellCount(window);
    for (const { shape } of sites) used += cellCount(shape.window);
  }
  return used < read / 10;
}

const votes = new Votes();

function largestShare({ values, weights, count }: WeightedValues): number {
  for (let i = 0; i < count; i++) votes.add(values[i], weights[i]);
  return votes.take();
}

const SUMMARIES = { number: weightedMean, class: largestShare, angle: meanAngle };

/**
 * Puts a plot's cells with data in `found`. It stays empty if the centre has none, unless half of a circle has. The
 * cells of `window` begin at `start` in `values`.
 */
function gather(found: WeightedValues, values: Float64Array, start: number, window: Window, site: Site): void {
  const { left, top, width, height } = site.shape.window;
  const origin = start - window.top * window.width - window.left;
  found.clear();
  for (let row = top; row < top + height; row++)
    for (let column = left; column < left + width; column++)
      found.add(values[origin + row * window.width + column], site.shape.weight(column, row));
  const centre = values[origin + site.row * window.width + site.column];
  if (Number.isNaN(centre) && found.total < (site.shape.whole ?? Infinity) / 2) found.clear();
}

/** Those of some points that lie inside a raster. */
export function sitesOn(raster: Raster, points: Points, rows: readonly number[], shapeAt: PlotShaper): Site[] {
  const toCell = ontoGrid(routeOf(points, raster), raster);
  return rows.flatMap((point) => {
    const [across, down] = toCell(points.x[point], points.y[point]);
    const [column, row] = [cellAt(across), cellAt(down)];
    const isInside = column >= 0 && row >= 0 && column < raster.width && row < raster.height;
    return isInside ? [{ point, column, row, shape: shapeAt(across, down, point) }] : [];
  });
}

/** A raster, and the points that take their values from it. */
export interface Reading {
  raster: Raster;
  sites: readonly Site[];
}

/** A circle with data in less than this share of it is counted. */
export const ENOUGH_COVER = 0.9;

/**
 * For each band, a column of `count` points for each of its `stats`, or one column if it has none; and the points whose
 * circles lack much data. The rasters have the same bands, and no point is in two readings.
 */
export async function readSites(
  readings: readonly Reading[],
  count: number,
  stats: readonly (readonly string[] | undefined)[],
  options: WorkOptions,
): Promise<{ columns: Float64Array[][]; partial: Set<number> }> {
  const passes = readings.map(({ raster, sites }) => ({ raster, groups: sitesByWindow(sites, raster.width) }));
  const summariesOf = (band: Band, at: number): WeightedSummary[] =>
    stats[at]?.map((stat) => summaryOfStat(stat)!) ?? [SUMMARIES[kindOf(band)]];
  const columns = readings[0].raster.bandInfo.map((band, at) =>
    summariesOf(band, at).map(() => new Float64Array(count).fill(NaN)),
  );
  const [found, partial] = [new WeightedValues(), new Set<number>()];
  const total = passes.reduce((windows, { groups }) => windows + groups.size, 0);
  await withWork(total, { ...options, task: "Extracting" }, async (work) => {
    for (const { raster, groups } of passes) {
      const summaries = raster.bandInfo.map(summariesOf);
      const isSparse = areSparse(groups);
      const gathering = isSparse ? cuttingBoxes(groups) : undefined;
      await runPass<Float64Array>(
        { recipe: raster.recipe, windows: [...groups.keys()], gathering, isSparse, work, options },
        (window, { bands, gathered }) => {
          let start = 0;
          for (const site of groups.get(window)!) {
            (gathered ?? bands).forEach((values, band) => {
              gather(found, values, start, gathered ? site.shape.window : window, site);
              if (!found.count) return;
              if (found.total < ENOUGH_COVER * (site.shape.whole ?? 0)) partial.add(site.point);
              summaries[band].forEach((summary, at) => (columns[band][at][site.point] = summary(found)));
            });
            if (gathered) start += cellCount(site.shape.window);
          }
        },
      );
    }
  });
  return { columns, partial };
}
