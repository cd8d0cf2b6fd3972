import type { Grid, Window } from "./grid";

/** Rasters are computed and stored in squares of this many pixels a side. */
export const WINDOW_SIDE = 256;

type Size = Pick<Grid, "width" | "height">;

export const wholeWindow = ({ width, height }: Size): Window => ({ left: 0, top: 0, width, height });

export const windowCount = ({ width, height }: Size): number =>
  Math.ceil(width / WINDOW_SIDE) * Math.ceil(height / WINDOW_SIDE);

/** The squares that cover a grid, row by row. Those at its right and bottom edges are cut short. */
export function windowsOf({ width, height }: Size): Window[] {
  const windows: Window[] = [];
  for (let top = 0; top < height; top += WINDOW_SIDE)
    for (let left = 0; left < width; left += WINDOW_SIDE)
      windows.push({
        left,
        top,
        width: Math.min(WINDOW_SIDE, width - left),
        height: Math.min(WINDOW_SIDE, height - top),
      });
  return windows;
}

/** A square's position in `windowsOf`. */
export const windowIndex = ({ width }: Size, { left, top }: Window): number =>
  (top / WINDOW_SIDE) * Math.ceil(width / WINDOW_SIDE) + left / WINDOW_SIDE;

/** The cells that two windows share. Its width or height is 0 when there are none. */
export function overlap(a: Window, b: Window): Window {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const width = Math.max(0, Math.min(a.left + a.width, b.left + b.width) - left);
  const height = Math.max(0, Math.min(a.top + a.height, b.top + b.height) - top);
  return { left, top, width, height };
}

interface Cells extends ArrayLike<number> {
  subarray(start: number, end: number): ArrayLike<number>;
  set(values: ArrayLike<number>, offset: number): void;
}

/** Copies the cells that two windows share, from the array of one to the array of the other. */
export function copyOverlap(source: Cells, from: Window, target: Cells, to: Window): void {
  const { left, top, width, height } = overlap(from, to);
  const start = (window: Window, row: number): number => (row - window.top) * window.width + left - window.left;
  const rowsAtOnce = from.width === width && to.width === width ? height : 1;
  for (let row = top; width && row < top + height; row += rowsAtOnce)
    target.set(source.subarray(start(from, row), start(from, row) + width * rowsAtOnce), start(to, row));
}
