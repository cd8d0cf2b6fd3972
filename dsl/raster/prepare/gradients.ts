import type { Grid, Window } from "../grid";
import { unitLengths, type MapScale } from "../map-scale";
import { scratch } from "../scratch";
import { cellToMap } from "./placement";

/** The exports of ../assembly/terrain.ts. */
interface Loops {
  gradients(z: number, width: number, east: number, north: number, ...terms: number[]): void;
  slopes(count: number, east: number, north: number, out: number, isPercent: boolean): void;
}

/** The rise for each unit east and north, for each cell of a window. All these arrays lie in `scratch`. */
export interface Gradients {
  east: Float64Array;
  north: Float64Array;
  slopes(unit: "degrees" | "percent"): Float64Array;
}

export const RADIANS = Math.PI / 180;

/** `heights` have a margin of one cell. `zFactor` turns them into metres on a `globe`, and else into the map's unit. */
export function gradientsOf(
  heights: Float64Array,
  { top, width, height }: Window,
  grid: Grid,
  zFactor: number,
  { unit, globe }: MapScale,
): Gradients {
  const [east, north, out, end] = [1, 2, 3, 4].map((place) => place * heights.byteLength);
  const { loops, buffer } = scratch<Loops>(end);
  new Float64Array(buffer).set(heights);
  const t = grid.transform;
  const scale = zFactor / (8 * (t[1] * t[5] - t[2] * t[4]));
  for (let row = 0; row < height; row++) {
    const [x, y] = globe ? unitLengths(unit, globe, cellToMap(t)(grid.width / 2, top + row + 0.5)[1]) : [1, 1];
    const at = 8 * row * width;
    loops.gradients(at + 16 * row, width, east + at, north + at, t[1], t[2], t[4], t[5], scale, x, y);
  }
  const cellsAt = (start: number): Float64Array => new Float64Array(buffer, start, width * height);
  return {
    east: cellsAt(east),
    north: cellsAt(north),
    slopes(unit) {
      loops.slopes(width * height, east, north, out, unit === "percent");
      return cellsAt(out);
    },
  };
}
