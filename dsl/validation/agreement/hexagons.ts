import { extremes } from "../../common/columns";
import { rowsByKey } from "../../common/group-by";

/** The points in each occupied hexagon, where neighbouring hexagons' centres are `size` apart and one is at (0, 0). */
export function hexagonMembers(x: Float64Array, y: Float64Array, size: number): number[][] {
  // The centres make two rectangular grids, one shifted by half a cell. A point belongs to the nearer one's centre.
  const keys = Array.from(x, (_, point) => {
    const [u, v] = [x[point] / size, y[point] / (size * Math.sqrt(3))];
    const [plain, shifted] = [0, 0.5].map((shift) => {
      const [column, row] = [Math.round(u - shift) + shift, Math.round(v - shift) + shift];
      return { key: `${column} ${row}`, distance: (u - column) ** 2 + 3 * (v - row) ** 2 };
    });
    return (plain.distance <= shifted.distance ? plain : shifted).key;
  });
  return [...rowsByKey(keys).values()];
}

const leastHexagons = 8;

/** Up to three sizes, each twice the last, from one that holds about four evenly spread points. */
export function hexagonSizes(x: Float64Array, y: Float64Array): number[] {
  const [width, height] = [x, y].map((axis) => extremes(axis)).map(([low, high]) => high - low);
  const spacing = Math.sqrt((width * height) / x.length) || Math.max(width, height) / x.length;
  const smallest = Number((2.15 * spacing).toPrecision(2));
  if (!(smallest > 0)) return [];
  return [smallest, 2 * smallest, 4 * smallest].filter((size) => hexagonMembers(x, y, size).length >= leastHexagons);
}
