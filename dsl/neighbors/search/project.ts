import type { Columns } from "../../common/columns";
import type { LinearSpace } from "../space";

/** The coordinates of some rows in a space, one array for each axis. */
export function project({ center, scale, rotation, dimensions }: LinearSpace, columns: Columns): Float64Array[] {
  const scaled = columns.map((column, j) => column.map((value) => (value - center[j]) / scale[j]));
  if (!rotation) return scaled;
  return Array.from({ length: dimensions }, (_, axis) => {
    const sums = new Float64Array(columns[0].length);
    scaled.forEach((values, j) => {
      const weight = rotation[j * dimensions + axis];
      for (let row = 0; row < sums.length; row++) sums[row] += values[row] * weight;
    });
    return sums;
  });
}
