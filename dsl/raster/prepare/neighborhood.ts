import type { Window } from "../grid";
import { copyOverlap } from "../windows";

/** A window with a margin on every side. */
export function widened({ left, top, width, height }: Window, across: number, down = across): Window {
  return { left: left - across, top: top - down, width: width + 2 * across, height: height + 2 * down };
}

/**
 * The sum of the square of `side` cells round each cell of a window, from values that have that margin. Rows and then
 * columns are added afresh for each cell, since a running sum's rounding would depend on where the window starts.
 */
export function squareSums(values: Float64Array, { width, height }: Window, side: number): Float64Array {
  const stride = width + side - 1;
  const sums = new Float64Array(width * height);
  const columns = new Float64Array(stride);
  for (let row = 0; row < height; row++) {
    columns.fill(0);
    for (let start = row * stride; start < (row + side) * stride; start += stride)
      for (let column = 0; column < stride; column++) columns[column] += values[start + column];
    for (let column = 0; column < width; column++) {
      let total = 0;
      for (let step = 0; step < side; step++) total += columns[column + step];
      sums[row * width + column] = total;
    }
  }
  return sums;
}

/** The count of cells with no data in each such square. */
export function squareGaps(values: Float64Array, window: Window, side: number): Float64Array {
  const gaps = new Float64Array(values.length);
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) gaps[cell] = 1;
  return squareSums(gaps, window, side);
}

/** The cells of a window, from values that have a margin. */
export function withoutMargin(values: Float64Array, window: Window, withMargin: Window): Float64Array {
  const inner = new Float64Array(window.width * window.height);
  copyOverlap(values, withMargin, inner, window);
  return inner;
}
