import type { Columns } from "../common/columns";
import { bagAt, isInBag } from "./bags";
import type { Predictions, Predictors, Target } from "./data";
import { eachTree } from "./each-tree";
import type { Forest } from "./fitted";
import { treeCount } from "./flat-trees";
import { type ForestSettings, growForests } from "./growing/forests";

export type { Forest } from "./fitted";
export { forestImportance } from "./forest-importance";

export function growForest(x: Predictors, y: Target, settings: ForestSettings): Forest {
  return growForests(x, [y], settings)[0];
}

/** The mean of the trees, or each class's share of their votes. `NaN` for a row with a missing predictor. */
export function forestPredictor(forest: Forest): (columns: Columns) => Predictions {
  return (columns) => poll(forest, columns, false);
}

/** Each training row's prediction by the trees that did not draw it; `NaN` if all of them did. */
export function predictOutOfBag(forest: Forest, training: Columns): Predictions {
  return poll(forest, training, true);
}

/** The standard deviation (n − 1) of the trees' predictions of a number. */
export function forestSpread(forest: Forest): (columns: Columns) => Float64Array {
  return (columns) => {
    const means = new Float64Array(columns[0].length);
    const squares = new Float64Array(means.length).fill(NaN);
    eachTree(forest.trees, columns, ({ index, tree: { values }, rows, leaves }) => {
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        const gap = values[leaves[i]] - means[row];
        means[row] += gap / (index + 1);
        squares[row] = index ? squares[row] + gap * (values[leaves[i]] - means[row]) : 0;
      }
    });
    return squares.map((total) => Math.sqrt(total / (treeCount(forest.trees) - 1)));
  };
}

function poll(forest: Forest, columns: Columns, outOfBagOnly: boolean): Predictions {
  const { classCount, trees } = forest;
  const voters = new Int32Array(columns[0].length);
  const totals = Array.from({ length: classCount || 1 }, () => new Float64Array(voters.length));
  // Summing the differences from a row's first answer gives exactly that answer where all the trees agree.
  const firsts = new Float64Array(voters.length);
  eachTree(trees, columns, ({ index, tree: { values }, rows, leaves }) => {
    const bag = bagAt(forest, index);
    const [sums] = totals;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (outOfBagOnly && isInBag(bag, row)) continue;
      const value = values[leaves[i]];
      if (classCount) totals[value][row]++;
      else if (voters[row]) sums[row] += value - firsts[row];
      else firsts[row] = value;
      voters[row]++;
    }
  });
  for (const total of totals)
    for (let row = 0; row < voters.length; row++) total[row] = firsts[row] + total[row] / voters[row];
  return totals;
}
