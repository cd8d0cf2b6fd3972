import type { Random } from "../common/random";

/** A value for every cell of a square, in row order. */
export type Field = Float64Array;

export const CELL_METRES = 30;

export function fieldOf(size: number, valueAt: (cell: number, column: number, row: number) => number): Field {
  const field = new Float64Array(size * size);
  for (let row = 0, cell = 0; row < size; row++)
    for (let column = 0; column < size; column++, cell++) field[cell] = valueAt(cell, column, row);
  return field;
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export const blend = (from: number, to: number, share: number): number => from + (to - from) * share;

/** Knots along each side of the lattice, after which the noise repeats. */
const KNOTS = 64;
/** The standard deviation of plain gradient noise. */
const SPREAD = 0.25;

const ease = (t: number): number => t * t * t * (t * (6 * t - 15) + 10);

/** Smooth noise of mean 0 and standard deviation about 1, whose features are about `width` cells across. */
export function smoothNoise(width: number, random: Random): (column: number, row: number) => number {
  const angles = Float64Array.from({ length: KNOTS * KNOTS }, () => 2 * Math.PI * random.next());
  const [east, south] = [angles.map(Math.cos), angles.map(Math.sin)];
  // Turning and shifting the lattice hides its rows and columns.
  const turn = 2 * Math.PI * random.next();
  const [cos, sin, shift] = [Math.cos(turn) / width, Math.sin(turn) / width, random.next()];
  const rise = (i: number, j: number, x: number, y: number): number => {
    const knot = (j & (KNOTS - 1)) * KNOTS + (i & (KNOTS - 1));
    return east[knot] * (x - i) + south[knot] * (y - j);
  };
  return (column, row) => {
    const x = column * cos - row * sin + shift;
    const y = column * sin + row * cos + shift;
    const i = Math.floor(x);
    const j = Math.floor(y);
    const across = ease(x - i);
    const upper = blend(rise(i, j, x, y), rise(i + 1, j, x, y), across);
    const lower = blend(rise(i, j + 1, x, y), rise(i + 1, j + 1, x, y), across);
    return blend(upper, lower, ease(y - j)) / SPREAD;
  };
}

/** The value at a column and row, or at the nearest cell inside the square. */
export function valueNear(field: Field, size: number, column: number, row: number): number {
  return field[clamp(row, 0, size - 1) * size + clamp(column, 0, size - 1)];
}

/** Mixes each cell with its four neighbours, which together get `share` of the weight. */
export function blur(field: Field, size: number, share: number): Field {
  return fieldOf(size, (cell, column, row) => {
    const beside = valueNear(field, size, column - 1, row) + valueNear(field, size, column + 1, row);
    const beyond = valueNear(field, size, column, row - 1) + valueNear(field, size, column, row + 1);
    return blend(field[cell], (beside + beyond) / 4, share);
  });
}
