import type { Columns } from "../common/columns";
import { blocksOfLikeRows } from "./blocks";
import type { Predictions } from "./data";
import { listTrees, treeCount, type Trees } from "./flat-trees";
import { withKernel } from "./kernel";
import { BLOCK_ROWS, NODE_BYTES, TREES_AT_ONCE, Walker } from "./walker";

/** Some complete rows. */
export interface Block {
  rows: Int32Array;
  /** Zeros, in which to leave the rows' results. */
  results: Predictions;
  /** Calls `visit` for each tree in turn, with the value of each row's leaf. */
  eachTree(visit: (values: Float64Array, tree: number) => void): void;
}

/** Makes `resultCount` numbers for each row from the trees' answers. They are `NaN` for a row with a missing predictor. */
export function eachBlock(
  trees: Trees,
  columns: Columns,
  resultCount: number,
  combine: (block: Block) => void,
): Predictions {
  const outputs = Array.from({ length: resultCount }, () => new Float64Array(columns[0].length).fill(NaN));
  withKernel((kernel) => {
    const walker = new Walker(kernel, trees.levelCounts, listTrees(trees));
    const leavesAt = kernel.reserve(4 * TREES_AT_ONCE * BLOCK_ROWS);
    const leaves = kernel.integers(leavesAt, TREES_AT_ONCE * BLOCK_ROWS);
    const nodes = kernel.floats(0, leavesAt / 8);
    for (const rows of blocksOfLikeRows(trees, columns)) {
      walker.load(columns, rows);
      const values = new Float64Array(rows.length);
      const results = outputs.map(() => new Float64Array(rows.length));
      const eachTree: Block["eachTree"] = (visit) => {
        for (let tree = 0; tree < treeCount(trees); tree++) {
          const slot = tree % TREES_AT_ONCE;
          if (!slot) walker.walk(tree, Math.min(TREES_AT_ONCE, treeCount(trees) - tree), leavesAt, 4 * BLOCK_ROWS);
          gather(nodes, leaves, slot * BLOCK_ROWS, values);
          visit(values, tree);
        }
      };
      combine({ rows, results, eachTree });
      outputs.forEach((output, j) => rows.forEach((row, i) => (output[row] = results[j][i])));
    }
  });
  return outputs;
}

function gather(nodes: Float64Array, leaves: Int32Array, start: number, values: Float64Array): void {
  const floatsPerNode = NODE_BYTES >> 3;
  for (let i = 0; i < values.length; i++) values[i] = nodes[leaves[start + i] * floatsPerNode];
}
