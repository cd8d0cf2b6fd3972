import type { Random } from "../common/random";

/** Distinct cells, each as likely as any other. */
export function scatteredCells(size: number, count: number, random: Random): number[] {
  const cells = new Set<number>();
  while (cells.size < count) cells.add(random.below(size * size));
  return [...cells];
}

/** Distinct cells, dealt in turn to clusters about random centres. */
export function clusteredCells(size: number, count: number, clusters: number, random: Random): number[] {
  const centres = scatteredCells(size, clusters, random);
  const cells = new Set<number>();
  const tightest = Math.max(1.5, 0.5 * Math.sqrt(count / clusters));
  for (let misses = 0; cells.size < count;) {
    const centre = centres[cells.size % clusters];
    // A crowded cluster spreads until it finds room.
    const spread = Math.min(size, tightest * 1.05 ** misses);
    const column = Math.round((centre % size) + spread * random.normal());
    const row = Math.round(Math.floor(centre / size) + spread * random.normal());
    const isFree = column >= 0 && column < size && row >= 0 && row < size && !cells.has(row * size + column);
    if (isFree) cells.add(row * size + column);
    misses = isFree ? 0 : misses + 1;
  }
  return [...cells];
}
