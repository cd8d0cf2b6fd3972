import type { Columns } from "../common/columns";
import type { Tree } from "./flat-trees";
import { Kernel } from "./kernel";

// These follow assembly/walk.ts.
const LANES = 8;
const NODE_BYTES = 24;

/** Rows whose keys stay in the processor's cache while every tree takes them in turn. */
export const BLOCK_ROWS = 2048;

/**
 * Finds the leaves in which some rows fall. It holds the rows, and takes the trees one at a time from their stored
 * form, so a thread needs no copy of a forest.
 */
export class Walker {
  /** Where the kernel holds the last tree's answer. */
  leavesAt = 0;
  private readonly floor: number;
  private readonly groupBytes: number;
  private count = 0;
  private levelCountsAt = 0;
  private columnAt = 0;
  private keysAt = 0;

  /** `load` frees whatever the kernel has reserved since the walker was made. */
  constructor(
    private readonly kernel: Kernel,
    private readonly levelCounts: readonly number[],
  ) {
    this.floor = kernel.top;
    this.groupBytes = levelCounts.length * LANES * 8;
  }

  /** Takes some complete rows. */
  load(columns: Columns, rows: Int32Array): void {
    const { kernel, levelCounts } = this;
    const groups = Math.ceil(rows.length / LANES);
    kernel.top = this.floor;
    this.count = rows.length;
    this.levelCountsAt = kernel.put(Int32Array.from(levelCounts));
    this.columnAt = kernel.reserve(rows.length * 8);
    this.keysAt = kernel.reserve(groups * this.groupBytes);
    this.leavesAt = kernel.reserve(groups * LANES * 4);
    columns.forEach((values, predictor) => this.replace(predictor, values, rows));
  }

  /** Gives the loaded rows other values of one predictor: those at `rows`. */
  replace(predictor: number, values: Float64Array, rows: Int32Array): void {
    const { kernel, columnAt, count } = this;
    const column = kernel.floats(columnAt, count);
    for (let i = 0; i < count; i++) column[i] = values[rows[i]];
    const keysAt = this.keysAt + predictor * LANES * 8;
    kernel.code.encode(columnAt, count, this.levelCounts[predictor], keysAt, this.groupBytes);
  }

  /** Each loaded row's leaf, as a position in the tree. The array holds until the kernel is next used. */
  leaves({ predictors, values, subsets }: Tree): Int32Array {
    const { kernel, keysAt, groupBytes, count, leavesAt } = this;
    const { top, code } = kernel;
    const root = kernel.reserve(values.length * NODE_BYTES);
    const stored = [kernel.put(predictors), kernel.put(values), kernel.put(subsets)] as const;
    const hasManyLevels = code.link(...stored, values.length, this.levelCountsAt, root);
    (hasManyLevels ? code.walkSingly : code.walk)(root, keysAt, groupBytes, count, leavesAt);
    kernel.top = top;
    return kernel.integers(leavesAt, count);
  }
}

/** A kernel is costly to make, so one is kept for the next call. A progress callback may call in while it is lent. */
let spare: Kernel | undefined;
const LARGEST_SPARE_BYTES = 16 * 2 ** 20;

export function withWalker<Result>(levelCounts: readonly number[], use: (walker: Walker) => Result): Result {
  const kernel = spare ?? new Kernel();
  const { top } = kernel;
  spare = undefined;
  try {
    return use(new Walker(kernel, levelCounts));
  } finally {
    kernel.top = top;
    if (kernel.size <= LARGEST_SPARE_BYTES) spare = kernel;
  }
}

export function blocksOf(rows: Int32Array, size = BLOCK_ROWS): Int32Array[] {
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, i) => rows.subarray(i * size, (i + 1) * size));
}
