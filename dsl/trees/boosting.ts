import type { Columns } from "../common/columns";
import type { Predictions, Predictors, Target } from "./data";
import { eachTree } from "./each-tree";
import type { Boosted } from "./fitted";
import { type BoostingSettings, growBoostedModels } from "./growing/boosted-models";
import { predictionsOf } from "./growing/losses";

export type { Boosted } from "./fitted";

export function growBoosted(x: Predictors, y: Target, settings: BoostingSettings): Boosted {
  return growBoostedModels(x, [y], settings)[0];
}

/** The number, or each class's probability. `NaN` for a row with a missing predictor. */
export function boostedPredictor({ trees, baseline, classCount }: Boosted): (columns: Columns) => Predictions {
  return (columns) => {
    const scores = Array.from(baseline, () => new Float64Array(columns[0].length).fill(NaN));
    eachTree(trees, columns, ({ index, tree: { values }, rows, leaves }) => {
      const score = scores[index % scores.length];
      if (index < scores.length) for (const row of rows) score[row] = baseline[index];
      for (let i = 0; i < rows.length; i++) score[rows[i]] += values[leaves[i]];
    });
    return predictionsOf(scores, classCount);
  };
}

/** Each predictor's share of the gain from all splits. All are 0 if no tree split. */
export function boostedImportance(model: Boosted): Float64Array {
  return model.predictorShares.slice();
}
