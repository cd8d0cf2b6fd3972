import type { Grid, Window } from "../grid";
import { overlap, wholeWindow } from "../windows";
import { cellAt, type Mapping } from "./placement";
import { positionsIn } from "./positions";

export const resampleMethods = ["nearest", "bilinear", "mean", "mode"] as const;

/** How a cell takes its value from the cells of another grid. */
export type ResampleMethod = (typeof resampleMethods)[number];

/** For each cell of a window, the box of source cells that it draws on: its centre, and how far it reaches from that. */
export interface Footprints {
  x: Float64Array;
  y: Float64Array;
  reachX: Float64Array;
  reachY: Float64Array;
}

/** Source columns, and source rows, to one cell of the result. */
export type Ratios = readonly [number, number];

/** A box that only touches a cell, but for rounding, leaves it out. */
const NOISE = 1e-9;

export const firstCell = (centre: number, reach: number): number => cellAt(centre - reach);
export const endCell = (centre: number, reach: number): number =>
  Math.max(Math.ceil(centre + reach - NOISE), cellAt(centre) + 1);

/** The ratios at one cell of the result. */
export function ratiosAt(mapping: Mapping, column: number, row: number): Ratios {
  const [here, right, below] = [mapping(column, row), mapping(column + 1, row), mapping(column, row + 1)];
  const along = (axis: number): number => Math.hypot(right[axis] - here[axis], below[axis] - here[axis]);
  return [along(0), along(1)];
}

/** Half of the box between two opposite corners of each cell, as gdalwarp takes it. */
function reachOf(centres: Float64Array, before: Float64Array, after: Float64Array, ratio: number): Float64Array {
  for (let cell = 0; cell < centres.length; cell++) {
    // The nearer corner is the one to trust at a projection's seam, and a cell turned by 45° would have no width.
    const a = Math.abs(centres[cell] - before[cell]);
    const b = Math.abs(after[cell] - centres[cell]);
    const reach = a < b || Number.isNaN(b) ? a : b;
    before[cell] = reach > ratio / 4 ? reach : ratio / 4;
  }
  return before;
}

export function footprintsOf(window: Window, mapping: Mapping, method: ResampleMethod, ratios: Ratios): Footprints {
  const positions = positionsIn(window, mapping);
  const { columns: x, rows: y } = positions(0.5);
  if (method === "mean" || method === "mode") {
    const [before, after] = [positions(0), positions(1)];
    const reachX = reachOf(x, before.columns, after.columns, ratios[0]);
    return { x, y, reachX, reachY: reachOf(y, before.rows, after.rows, ratios[1]) };
  }
  // When shrinking, bilinear widens so that no source cell is skipped. gdalwarp starts to at the same ratio.
  const shrinks = Math.max(...ratios) > 1 / 0.95;
  const [reachX, reachY] = ratios.map((ratio) =>
    new Float64Array(x.length).fill(method === "nearest" ? 0 : shrinks ? Math.max(1, ratio) : 1),
  );
  return { x, y, reachX, reachY };
}

/** The source cells that a part of a window draws on. `stride` is the window's width. */
export function sourceWindow(
  { x, y, reachX, reachY }: Footprints,
  part: Window,
  stride: number,
  source: Grid,
): Window | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let row = part.top; row < part.top + part.height; row++)
    for (let cell = row * stride + part.left, end = cell + part.width; cell < end; cell++) {
      const x0 = x[cell] - reachX[cell];
      const x1 = x[cell] + reachX[cell];
      const y0 = y[cell] - reachY[cell];
      const y1 = y[cell] + reachY[cell];
      if (!(x1 >= -NOISE && y1 >= -NOISE && x0 < source.width && y0 < source.height)) continue;
      if (x0 < left) left = x0;
      if (y0 < top) top = y0;
      if (x1 > right) right = x1;
      if (y1 > bottom) bottom = y1;
    }
  if (left > right) return undefined;
  [left, top, right, bottom] = [left, top, right, bottom].map(cellAt);
  const window = overlap({ left, top, width: right - left + 1, height: bottom - top + 1 }, wholeWindow(source));
  return window.width && window.height ? window : undefined;
}
