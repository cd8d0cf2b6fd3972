// When to screen like queries together, as ../assembly/lot.ts does. It changes the time taken, never the answer.
import type { Columns } from "../../common/columns";
import type { Contents, Kernel } from "./kernel";

/** Most queries that are sorted into groups at once. */
export const lotSize = 2 ** 14;

/** With fewer queries the groups are too loose, and with fewer rows or a greater k the tree is as quick. */
const leastQueries = 2048;
const leastRows = 256;
const mostK = 16;
/** The tree gives up on a leaf after a few axes, which gains more than groups do where there are many. */
const mostAxes = 40;
/** After a lot whose queries were mostly unlike each other, this many are left to the tree. */
const restingLots = 8;

/** The bytes of a lot's working areas, which repeat constants of ../assembly. */
export function lotAreas(dimensions: number, count: number, k: number): Record<string, number> {
  const pointBytes = 16 * Math.ceil(dimensions / 8);
  return {
    lotCoordinates: count * pointBytes,
    lotOrder: count * 4,
    lotShortlists: count * (k + 4) * 4,
    lotOverflow: count * 4 * 4,
    nearCenter: pointBytes,
    nearBlocks: 64 * 16 * (pointBytes + 8),
  };
}

export class Grouping {
  private resting = 0;

  /** Whether the next lot is to be screened in groups. */
  suits(contents: Contents & { rowCount: number; dimensions: number }, count: number, k: number): boolean {
    if (contents.dimensions > mostAxes) return false;
    if (!contents.coarseLeaves || contents.rowCount < leastRows || count < leastQueries || k > mostK) return false;
    return this.resting-- <= 0;
  }

  screen(kernel: Kernel, lot: Columns, k: number): void {
    kernel.eachBatch(lot, (first, count) => kernel.functions.addToLot(first, count, k));
    this.resting = kernel.functions.screenLot(k) ? 0 : restingLots;
  }
}
