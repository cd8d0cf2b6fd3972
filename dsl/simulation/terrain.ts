import type { Random } from "../common/random";
import { blur, CELL_METRES, fieldOf, smoothNoise, valueNear, type Field } from "./fields";

export interface Terrain {
  /** Metres. */
  elevation: Field;
  /** Degrees. */
  slope: Field;
  /** The cosine of the aspect: 1 faces north, and −1 south. */
  northness: Field;
  /** The logarithm of the area that drains through a cell, over its gradient. */
  wetness: Field;
}

const AROUND = [-1, 0, 1].flatMap((down) =>
  [-1, 0, 1].filter((right) => right || down).map((right) => ({ right, down, length: Math.hypot(right, down) })),
);

/** The size of noise is 0 along winding lines, which become valleys, with ridges between them. */
function elevationOf(size: number, random: Random): Field {
  const [uplands, rivers, streams, gullies, bumps, bendX, bendY] = [190, 105, 38, 15, 5, 35, 35].map((width) =>
    smoothNoise(width, random),
  );
  const valley = (noise: number): number => Math.hypot(noise, 0.15);
  return fieldOf(size, (_, column, row) => {
    const x = column + 3 * bendX(column, row);
    const y = row + 3 * bendY(column, row);
    const aboveRiver = valley(rivers(x, y));
    const relief = 0.3 + Math.tanh(1.5 * aboveRiver ** 2);
    const sideValleys = 52 * valley(streams(x, y)) + 12 * valley(gullies(x, y)) + 1.2 * bumps(x, y);
    return 650 + 80 * uplands(x, y) + 210 * Math.hypot(aboveRiver, 0.2) + relief * sideValleys;
  });
}

/** Cells drained through each cell. From the top down, each shares its water among its lower neighbours. */
function drainage(elevation: Field, size: number): Field {
  const water = new Float64Array(elevation.length).fill(1);
  const falls = new Float64Array(AROUND.length);
  for (const cell of Uint32Array.from(elevation.keys()).sort((a, b) => elevation[b] - elevation[a])) {
    const column = cell % size;
    const row = (cell - column) / size;
    let total = 0;
    for (let way = 0; way < AROUND.length; way++) {
      const { right, down, length } = AROUND[way];
      const isInside = column + right >= 0 && column + right < size && row + down >= 0 && row + down < size;
      total += falls[way] = isInside
        ? Math.max(0, elevation[cell] - elevation[cell + down * size + right]) / length
        : 0;
    }
    for (let way = 0; way < AROUND.length; way++)
      if (falls[way]) water[cell + AROUND[way].down * size + AROUND[way].right] += (water[cell] * falls[way]) / total;
  }
  return water;
}

export function simulateTerrain(size: number, random: Random): Terrain {
  const elevation = elevationOf(size, random);
  const riseTowards = (right: number, down: number): Field =>
    fieldOf(size, (_, column, row) => {
      const along = right ? column : row;
      const steps = along === 0 || along === size - 1 ? 1 : 2;
      const ahead = valueNear(elevation, size, column + right, row + down);
      return (ahead - valueNear(elevation, size, column - right, row - down)) / (steps * CELL_METRES);
    });
  const [east, south] = [riseTowards(1, 0), riseTowards(0, 1)];
  const gradient = east.map((rise, cell) => Math.hypot(rise, south[cell]));
  const wetness = drainage(elevation, size).map((cells, cell) =>
    Math.log((cells * CELL_METRES) / (gradient[cell] + 0.02)),
  );
  return {
    elevation,
    slope: gradient.map((rise) => (Math.atan(rise) * 180) / Math.PI),
    northness: south.map((rise, cell) => rise / (gradient[cell] || 1)),
    wetness: blur(wetness, size, 0.8),
  };
}
