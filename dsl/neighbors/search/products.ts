// When to screen by a matrix product, as ../assembly/products.ts does. It changes the time taken, never the answer.
import { type Columns, pick, range } from "../../common/columns";
import type { Kernel } from "./kernel";

/** Fewer queries would not repay the trial and the copying of the leaves. */
export const leastProductQueries = 2048;
const trialQueries = 16;
/** Steps of this share of a lot do not keep to the same few columns of a window. */
const GOLDEN_RATIO = 0.6180339887;
/** What the tree spends on a run of a leaf, and the product on a leaf beyond its words, in units of one of those words. */
const [runCost, leafCost] = [12, 4];

/**
 * Tries the tree on a few of a lot's queries. Gives the number of words, of two axes each, that the product should cover,
 * or 0 if the tree is quicker. The product stops about where the tree gave up on its average leaf.
 */
export function productWords(kernel: Kernel, lot: Columns, k: number, leafCount: number, dimensions: number): number {
  const sample = range(trialQueries).map((i) => Math.floor(((i * GOLDEN_RATIO) % 1) * lot[0].length));
  const work = kernel.int32("treeWork", 3).fill(0);
  kernel.eachBatch(
    lot.map((column) => pick(column, sample)),
    (_, count) => kernel.functions.tryTree(count, k),
  );
  const [walks, leaves, laterRuns] = work;
  const runs = leaves + laterRuns;
  const words = Math.min(Math.round((4 * runs) / leaves), Math.ceil(dimensions / 2));
  return runs * runCost > walks * leafCount * (words + leafCost) ? words : 0;
}

/** The bytes of the product's working areas. */
export function productAreas(leafCount: number, dimensions: number, words: number): Record<string, number> {
  return {
    productPoints: leafCount * 16 * 16 * Math.ceil(dimensions / 8),
    productBlocks: leafCount * (words + 1) * 64,
    productBounds: 8 * Math.ceil(leafCount / 4) * 128,
  };
}
