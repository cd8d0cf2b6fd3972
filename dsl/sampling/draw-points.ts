import { range } from "../common/columns";
import type { WorkOptions } from "../common/work";
import { sum } from "../numeric/statistics";
import { cellToMap } from "../raster/prepare/placement";
import type { Raster } from "../raster/raster";
import { randomCells } from "../raster/random-cells";

export interface Point {
  x: number;
  y: number;
}

/** Most cells that one pass holds, unless the sample itself is larger. */
const MOST_CANDIDATES = 2 ** 20;

/** Shares `n` in proportion to some sizes, by largest remainder. Of equal remainders, the earlier comes first. */
export function proportionalShares(n: number, sizes: readonly number[]): number[] {
  const total = BigInt(sum(sizes));
  const products = sizes.map((size) => BigInt(n) * BigInt(size));
  const shares = products.map((product) => Number(product / total));
  const byRemainder = range(sizes.length).sort((a, b) => Number((products[b] % total) - (products[a] % total)));
  for (const stratum of byRemainder.slice(0, n - sum(shares))) shares[stratum]++;
  return shares;
}

/** Takes a point unless it is too near one already taken. Those lie in squares, so only nine squares are searched. */
function spacer(mindist: number): (point: Point) => boolean {
  const squares = new Map<number, Map<number, Point[]>>();
  return (point) => {
    // A tiny mindist would number the squares beyond the whole numbers that are exact.
    const [column, row] = [point.x, point.y].map((value) => Math.floor(value / Math.max(mindist, 1e-6)));
    const isNear = ({ x, y }: Point): boolean => Math.hypot(x - point.x, y - point.y) < mindist;
    for (const across of [0, -1, 1]) {
      const strip = squares.get(column + across);
      for (const down of [0, -1, 1]) if (strip?.get(row + down)?.some(isNear)) return false;
    }
    const strip = squares.get(column) ?? new Map<number, Point[]>();
    squares.set(column, strip.set(row, [...(strip.get(row) ?? []), point]));
    return true;
  };
}

/**
 * Draws each stratum's share of cell centres, or as many as it can. All strata draw from one random order of the
 * cells, so that none has first claim on the space that `mindist` leaves.
 */
export async function drawPoints(
  clusterMap: Raster,
  shares: readonly number[],
  options: WorkOptions & { mindist: number; maxIter: number; seed: number },
): Promise<Point[][]> {
  const { mindist, maxIter } = options;
  const [toMap, hasRoom] = [cellToMap(clusterMap.transform), spacer(mindist)];
  const taken = shares.map((): Point[] => []);
  const drawsLeft = shares.map((share) => share * maxIter);
  const isOpen = (stratum: number): boolean => taken[stratum].length < shares[stratum] && drawsLeft[stratum] > 0;
  const count = Math.max(2 * sum(shares) + 1000, mindist ? Math.min(sum(drawsLeft), MOST_CANDIDATES) : 0);
  const accept = (cluster: number): boolean => isOpen(cluster - 1);
  for (let after = -1, more = true; more && shares.some((_, stratum) => isOpen(stratum));) {
    const { keys, columns, rows, bands } = await randomCells(clusterMap, {
      ...options,
      task: "Drawing points",
      count,
      stream: 1,
      after,
      accept,
    });
    bands[0].forEach((cluster, cell) => {
      if (!accept(cluster)) return;
      drawsLeft[cluster - 1]--;
      const [x, y] = toMap(columns[cell] + 0.5, rows[cell] + 0.5);
      if (!mindist || hasRoom({ x, y })) taken[cluster - 1].push({ x, y });
    });
    [after, more] = [keys[keys.length - 1], keys.length >= count];
  }
  return taken;
}
