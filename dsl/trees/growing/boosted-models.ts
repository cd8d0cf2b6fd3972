import { range } from "../../common/columns";
import { Random } from "../../common/random";
import { warn } from "../../common/warn";
import { counted } from "../../common/wording";
import type { WorkOptions } from "../../common/work";
import { sum } from "../../numeric/statistics";
import { magnitudeOf, type Predictors, type Target } from "../data";
import { Descent } from "../walking/descent";
import { type Boosted, scoreCount } from "../stored/fitted";
import { joinTrees, LEAF, type Tree } from "../stored/flat-trees";
import { defineJob, type Tick } from "../threads/job";
import { runJob } from "../threads/run-job";
import { growBestFirst } from "./best-first-tree";
import { classLoss, predictionsOf, squaredLoss } from "./losses";
import { drawToFront } from "./random-tree";
import { type RankedPredictors, rankPredictors } from "./ranks";
import { Splitter } from "./splitter";
import { Variance } from "./variance";

export interface BoostingSettings extends WorkOptions {
  /** Rounds. With three classes or more, each round grows a tree for each class. */
  ntree: number;
  splitsPerTree: number;
  shrinkage: number;
  bagFraction: number;
  minNodeSize: number;
  seed: number;
}

interface Params extends Omit<BoostingSettings, "bagFraction" | keyof WorkOptions> {
  x: RankedPredictors;
  targets: readonly Target[];
  subsets: number[][] | undefined;
  bagSize: number;
}

/** Each task is a whole model, as each of its trees needs the one before. */
export const boostingJob = defineJob(
  __filename,
  "boostingJob",
  (params: Params, tick) => (task) => boost(params, task, tick),
);

/** A boosted model for each target. `subsets` names the predictors that each may use. */
export function growBoostedModels(
  x: Predictors,
  targets: readonly Target[],
  settings: BoostingSettings & { subsets?: number[][] },
): Boosted[] {
  const { ntree, splitsPerTree, shrinkage, bagFraction, minNodeSize, seed, subsets } = settings;
  const rowCount = x.columns[0].length;
  // The nudge keeps 0.29 of 100 rows from being 28.
  const bagSize = Math.max(1, Math.floor(bagFraction * rowCount + 1e-9));
  if (bagSize < 2 * minNodeSize)
    warn({
      code: "no-boosted-splits",
      severity: "serious",
      text:
        `No boosted tree can split, so the predictors have no effect: each grows on ${bagSize} of ` +
        `${counted(rowCount, "row")}, and two leaves need ${2 * minNodeSize}. Lower minNodeSize or raise bagFraction.`,
    });
  const ranked = rankPredictors(x, settings);
  const params = { x: ranked, targets, subsets, bagSize, ntree, splitsPerTree, shrinkage, minNodeSize, seed };
  const stepCount = ntree * sum(targets.map(({ classCount }) => scoreCount(classCount)));
  return runJob(boostingJob, params, { title: "Boosting", taskCount: targets.length, stepCount }, settings);
}

function boost(params: Params, task: number, tick: Tick): Boosted {
  const { x, bagSize, splitsPerTree, shrinkage } = params;
  const { values, classCount } = params.targets[task];
  const predictors = params.subsets?.[task] ?? range(x.columns.length);
  const random = new Random(params.seed, task);
  const unit = classCount ? 1 : magnitudeOf(values);
  const loss = classCount ? classLoss({ values, classCount }) : squaredLoss(values.map((value) => value / unit));
  const scores = loss.baseline.map((score) => new Float64Array(values.length).fill(score));

  const residuals = new Float64Array(values.length);
  const criterion = new Variance(residuals, new Int32Array(values.length).fill(1));
  const splitter = new Splitter(x, criterion, params.minNodeSize, () => tick(0));
  const rows = Int32Array.from(values.keys());

  const trees: Tree[] = [];
  const falls: number[] = [];
  const gains = x.columns.map(() => 0);
  const onSplit = (predictor: number, gain: number): void => void (gains[predictor] += gain);
  for (let round = 0; round < params.ntree; round++) {
    splitter.members.set(drawToFront(rows, bagSize, random));
    const expectations = predictionsOf(scores, classCount).slice(-scores.length);
    loss.observed.forEach((observed, score) => {
      const expected = expectations[score];
      for (let row = 0; row < values.length; row++) residuals[row] = observed[row] - expected[row];
      const leafValue = (members: Int32Array): number => shrinkage * loss.step(members, residuals, expected);
      const tree = growBestFirst(splitter, criterion, { bagSize, predictors, splitsPerTree, leafValue, onSplit });
      const descent = new Descent(tree, x);
      let fall = 0;
      for (let row = 0; row < values.length; row++) {
        const step = tree.values[descent.leaf(row)];
        fall += loss.fall(observed[row], expected[row], step);
        scores[score][row] += step;
      }
      trees.push({
        ...tree,
        values: tree.values.map((value, node) => (tree.predictors[node] === LEAF ? value * unit : value)),
      });
      // A tree that only moves every row alike tells no rows apart, and one that raises the loss earns nothing.
      falls.push(tree.values.length > 1 ? Math.max(fall, 0) : 0);
      tick(1);
    });
  }
  return {
    kind: "boosted",
    classCount,
    trees: joinTrees(trees, x.levelCounts),
    baseline: Float64Array.from(loss.baseline, (score) => score * unit),
    treeShares: sharesOf(sum(falls) ? falls : falls.fill(1)),
    predictorShares: sharesOf(gains),
  };
}

function sharesOf(amounts: number[]): Float64Array {
  const total = sum(amounts) || 1;
  return Float64Array.from(amounts, (amount) => amount / total);
}
