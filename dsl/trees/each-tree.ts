import type { Columns } from "../common/columns";
import { completeRows } from "./data";
import { type Tree, treeAt, treeCount, type Trees } from "./flat-trees";
import { blocksOf, withWalker } from "./walker";

/** Some rows, and the leaves of one tree in which they fall. */
export interface Placing {
  index: number;
  tree: Tree;
  rows: Int32Array;
  leaves: Int32Array;
}

/** Sends every complete row down every tree. Each row meets the trees in their order. */
export function eachTree(trees: Trees, columns: Columns, visit: (placing: Placing) => void): void {
  const { levelCounts } = trees;
  withWalker(levelCounts, (walker) => {
    for (const rows of blocksOf(completeRows({ columns, levelCounts }))) {
      walker.load(columns, rows);
      for (let index = 0; index < treeCount(trees); index++) {
        const tree = treeAt(trees, index);
        visit({ index, tree, rows, leaves: walker.leaves(tree) });
      }
    }
  });
}
