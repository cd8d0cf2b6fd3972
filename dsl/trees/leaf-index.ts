import type { Columns } from "../common/columns";
import type { NeighborIndex, Neighbors } from "../neighbors/neighbor-index";
import { sum } from "../numeric/statistics";
import { isInBag } from "./bags";
import { completeRows } from "./data";
import type { LeafSpace } from "./fitted";
import { Kernel } from "./kernel";
import { BLOCK_ROWS, blocksOf, Walker, withWalker } from "./walker";
import { type WeightedTree, weightedTrees, weightRuns } from "./weighted-trees";

/** Queries times trees in one block, at 8 bytes each. */
const MOST_SPANS = 2 ** 21;
/** The kernel copies lists of rows 32 bytes at a time. */
const READ_AHEAD = 32;

/**
 * Exact search in a space of leaves. A query visits only the rows that share a leaf with it; all others lie at 1. A
 * held-out row that every tree drew has no distances, and so is missing.
 */
export function leafIndex(space: LeafSpace, training: Columns): NeighborIndex {
  return new LeafIndex(space, training);
}

class LeafIndex implements NeighborIndex {
  readonly rowCount: number;
  private readonly levelCounts: number[];
  private readonly trees: WeightedTree[];
  private readonly totalWeight: number;
  private readonly kernel = new Kernel();
  private readonly runsAt: number;
  /** The address of each tree's directory. */
  private readonly directories: number[];
  private readonly walker: Walker;

  constructor(
    space: LeafSpace,
    private readonly training: Columns,
  ) {
    const { kernel } = this;
    this.rowCount = training[0].length;
    this.levelCounts = space.parts[0].model.trees.levelCounts;
    this.trees = weightedTrees(space);
    this.totalWeight = sum(this.trees.map(({ weight }) => weight));
    kernel.code.setUp(kernel.reserve(kernel.code.tallyRoom(this.rowCount)), this.rowCount);
    this.runsAt = kernel.put(weightRuns(this.trees));
    this.directories = this.fileTrainingRows();
    kernel.reserve(READ_AHEAD);
    this.walker = new Walker(kernel, this.levelCounts);
  }

  nearest(queries: Columns, k: number, heldOut?: Int32Array): Neighbors {
    const { kernel, trees, levelCounts } = this;
    const rows = new Int32Array(queries[0].length * k).fill(-1);
    const distances = new Float64Array(rows.length).fill(NaN);
    const blockRows = Math.min(BLOCK_ROWS, 8 * Math.ceil(MOST_SPANS / 8 / trees.length));
    for (const block of blocksOf(completeRows({ columns: queries, levelCounts }), blockRows)) {
      this.walker.load(queries, block);
      const spansAt = kernel.reserve(Math.ceil(block.length / 8) * 64 * trees.length);
      const [rowsAt, scoresAt] = [kernel.reserve(4 * k), kernel.reserve(8 * k)];
      const totals = this.noteSpans(block, spansAt, heldOut);
      const [bestRows, bestScores] = [kernel.integers(rowsAt, k), kernel.floats(scoresAt, k)];
      for (let i = 0; i < block.length; i++) {
        if (!totals[i]) continue;
        kernel.code.scoreRows(spansAt, i, trees.length, this.runsAt);
        kernel.code.takeBest(k, rowsAt, scoresAt);
        for (let rank = 0; rank < k; rank++) {
          rows[block[i] * k + rank] = bestRows[rank];
          distances[block[i] * k + rank] = (totals[i] - bestScores[rank]) / totals[i];
        }
      }
    }
    return { k, rows, distances };
  }

  distances(queries: Columns, rows: Int32Array): Float64Array {
    const { walker, levelCounts } = this;
    const distances = new Float64Array(rows.length).fill(NaN);
    const paired = completeRows({ columns: queries, levelCounts }).filter((query) => rows[query] >= 0);
    withWalker(levelCounts, (trainingWalker) => {
      for (const block of blocksOf(paired)) {
        // Nearby pixels name the same few training rows.
        const distinct = Int32Array.from(new Set(block.map((query) => rows[query])));
        const positions = new Map(Array.from(distinct, (row, position) => [row, position]));
        const partners = block.map((query) => positions.get(rows[query])!);
        walker.load(queries, block);
        trainingWalker.load(this.training, distinct);
        const apart = new Float64Array(block.length);
        for (const { tree, weight } of this.trees) {
          const [ours, theirs] = [walker.leaves(tree), trainingWalker.leaves(tree)];
          for (let i = 0; i < block.length; i++) apart[i] += weight * +(ours[i] !== theirs[partners[i]]);
        }
        block.forEach((query, i) => (distances[query] = apart[i] / this.totalWeight));
      }
    });
    return distances;
  }

  private fileTrainingRows(): number[] {
    const { kernel, rowCount, training, levelCounts } = this;
    const leavesAt = kernel.reserve(4 * rowCount);
    return withWalker(levelCounts, (walker) => {
      walker.load(
        training,
        new Int32Array(rowCount).map((_, row) => row),
      );
      return this.trees.map(({ tree }) => {
        const directory = kernel.reserve(4 * (tree.values.length + 2 + rowCount));
        kernel.integers(leavesAt, rowCount).set(walker.leaves(tree));
        const used = kernel.code.fileTree(leavesAt, tree.values.length, directory);
        kernel.top = directory;
        return kernel.reserve(used);
      });
    });
  }

  /** Finds each loaded query's leaves, and gives the weight of the trees that count for it. */
  private noteSpans(block: Int32Array, spansAt: number, heldOut: Int32Array | undefined): Float64Array {
    const { kernel, walker, trees, directories } = this;
    const totals = new Float64Array(block.length).fill(this.totalWeight);
    trees.forEach(({ tree, weight, bag }, index) => {
      const leaves = walker.leaves(tree);
      for (let i = 0; heldOut && bag && i < block.length; i++) {
        if (!isInBag(bag, heldOut[block[i]])) continue;
        leaves[i] = tree.values.length;
        totals[i] -= weight;
      }
      kernel.code.noteSpans(walker.leavesAt, block.length, directories[index], spansAt, index, trees.length);
    });
    return totals;
  }
}
