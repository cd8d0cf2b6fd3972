import type { Columns } from "../common/columns";
import type { Tree } from "./flat-trees";
import type { Kernel } from "./kernel";

// These repeat constants of assembly/.
export const BLOCK_ROWS = 512;
export const NODE_BYTES = 16;
export const TREES_AT_ONCE = 16;

/** Finds the leaves in which a block of rows falls. It keeps its trees in the kernel. */
export class Walker {
  /** The address of each tree's first node. */
  readonly roots: number[];
  private readonly rootsAt: number;
  private readonly room: number;
  private readonly valuesAt: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly levelCounts: readonly number[],
    trees: readonly Tree[],
  ) {
    this.room = kernel.reserve(kernel.code.walkRoom(levelCounts.length));
    this.valuesAt = kernel.reserve(BLOCK_ROWS * 8);
    const levelCountsAt = kernel.put(Int32Array.from(levelCounts));
    this.roots = trees.map(({ predictors, values, subsets }) => {
      const root = kernel.reserve(values.length * NODE_BYTES);
      const subsetsAt = kernel.put(subsets);
      const { top } = kernel;
      kernel.code.link(kernel.put(predictors), kernel.put(values), subsetsAt, values.length, levelCountsAt, root);
      kernel.top = top;
      return root;
    });
    this.rootsAt = kernel.put(Int32Array.from(this.roots));
  }

  /** Takes a block of complete rows. */
  load(columns: Columns, rows: Int32Array): void {
    const { kernel, room, valuesAt } = this;
    const values = kernel.floats(valuesAt, rows.length);
    columns.forEach((column, predictor) => {
      for (let i = 0; i < rows.length; i++) values[i] = column[rows[i]];
      kernel.code.tabulate(room, predictor, Math.sign(this.levelCounts[predictor]), valuesAt, rows.length);
    });
  }

  /** Writes each loaded row's leaf, as its address over `NODE_BYTES`, for `count` trees that lie `stride` bytes apart. */
  walk(firstTree: number, count: number, leavesAt: number, stride: number): void {
    this.kernel.code.walk(this.room, this.rootsAt + 4 * firstTree, count, leavesAt, stride);
  }

  /** Adds each loaded row to the counters of the training rows in its leaves, which must have been filed. */
  count(): void {
    this.kernel.code.walkAndCount(this.room, this.rootsAt, this.roots.length);
  }
}
