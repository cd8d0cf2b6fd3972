import { Random } from "../common/random";
import type { WorkOptions } from "../common/work";
import { mean } from "../numeric/statistics";
import { bagAt, outOfBag } from "./bags";
import { completeRows, type Predictors, type Target } from "./data";
import type { Forest } from "./fitted";
import { type Tree, treeAt, treeCount } from "./flat-trees";
import { defineJob } from "./threads/job";
import { runJob } from "./threads/run-job";
import { withWalker } from "./walker";

export interface ImportanceSettings extends WorkOptions {
  seed: number;
}

interface Params {
  forests: readonly Forest[];
  x: Predictors;
  targets: readonly Target[];
  seed: number;
  /** Each task's forest and tree. */
  tasks: [number, number][];
}

/** Each task gives one tree's rise in loss for each predictor, or nothing if the tree drew every row. */
export const importanceJob = defineJob(__filename, "importanceJob", (params: Params, tick) => {
  const { forests, x, targets, seed, tasks } = params;
  const allRows = completeRows(x);
  return (task): number[] => {
    const [part, index] = tasks[task];
    const tree = treeAt(forests[part].trees, index);
    const rows = outOfBag(bagAt(forests[part], index), allRows);
    // Streams from 0 up drew the bags.
    const random = new Random(seed, -2 - task);
    const used = new Set(tree.predictors);
    const rises = withWalker(x.levelCounts, (walker) => {
      if (!rows.length) return [];
      const loss = (): number => meanLoss(tree, walker.leaves(tree), targets[part], rows);
      walker.load(x.columns, rows);
      const intact = loss();
      return x.columns.map((values, predictor) => {
        if (!used.has(predictor)) return 0;
        tick(0);
        walker.replace(predictor, values, random.shuffle(rows.slice()));
        const rise = loss() - intact;
        walker.replace(predictor, values, rows);
        return rise;
      });
    });
    tick(1);
    return rises;
  };
});

/**
 * For each predictor, the mean over trees of the rise in out-of-bag loss when it is shuffled among those rows. The
 * loss is the mean squared error, or the share of wrong classes.
 */
export function forestImportance(forest: Forest, x: Predictors, y: Target, settings: ImportanceSettings): Float64Array {
  return importanceOfForests([forest], x, [y], settings)[0];
}

export function importanceOfForests(
  forests: readonly Forest[],
  x: Predictors,
  targets: readonly Target[],
  settings: ImportanceSettings,
): Float64Array[] {
  const tasks = forests.flatMap(({ trees }, part) =>
    Array.from({ length: treeCount(trees) }, (_, index): [number, number] => [part, index]),
  );
  const plan = { title: "Measuring importance", taskCount: tasks.length, stepCount: tasks.length };
  const results = runJob(importanceJob, { forests, x, targets, seed: settings.seed, tasks }, plan, settings);
  return forests.map(({ trees }) => {
    const tested = results.splice(0, treeCount(trees)).filter((rises) => rises.length);
    return Float64Array.from(x.columns, (_, predictor) => mean(tested.map((rises) => rises[predictor])));
  });
}

function meanLoss({ values }: Tree, leaves: Int32Array, y: Target, rows: Int32Array): number {
  let total = 0;
  for (let i = 0; i < rows.length; i++) {
    const error = values[leaves[i]] - y.values[rows[i]];
    total += y.classCount ? +(error !== 0) : error * error;
  }
  return total / rows.length;
}
