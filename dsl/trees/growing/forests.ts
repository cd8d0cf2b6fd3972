import { range } from "../../common/columns";
import { Random } from "../../common/random";
import { warn } from "../../common/warn";
import { counted } from "../../common/wording";
import type { WorkOptions } from "../../common/work";
import { drawBootstrap } from "../stored/bags";
import type { Predictors, Target } from "../data";
import type { Forest } from "../stored/fitted";
import { joinTrees, type Tree } from "../stored/flat-trees";
import { defineJob } from "../threads/job";
import { runJob } from "../threads/run-job";
import { joinShared } from "../threads/shared-arrays";
import { checkSuitsMlEngine, flattenMlTree, trainMlTree } from "./ml-tree";
import { type ForestRecipe, randomTreeGrower, type TreeGrower } from "./random-tree";
import { type RankedPredictors, rankPredictors } from "./ranks";

export interface ForestSettings extends WorkOptions {
  ntree: number;
  /** Default ⌊√p⌋, of the predictors that the forest may use; never more than those. */
  mtry?: number;
  /** Default 5 for a number, and 1 for a class. */
  minNodeSize?: number;
  maxDepth?: number;
  engine?: "native" | "ml-random-forest";
  seed: number;
}

interface Params extends Pick<ForestSettings, "ntree" | "engine" | "seed"> {
  x: RankedPredictors;
  recipes: ForestRecipe[];
}

/** Each task is a tree, with its own stream of random numbers. */
export const forestJob = defineJob(__filename, "forestJob", ({ x, recipes, ntree, engine, seed }: Params, tick) => {
  const weights = new Int32Array(x.columns[0].length);
  const growerFor = (recipe: ForestRecipe): TreeGrower =>
    engine === "ml-random-forest"
      ? (random) => flattenMlTree(trainMlTree(x, recipe, weights, random))
      : randomTreeGrower(x, recipe, weights, () => tick(0));
  let current: { recipe: ForestRecipe; grow: TreeGrower } | undefined;

  return (task): Tree & { bag: Uint8Array } => {
    const recipe = recipes[Math.floor(task / ntree)];
    if (current?.recipe !== recipe) current = { recipe, grow: growerFor(recipe) };
    const random = new Random(seed, task);
    const bag = drawBootstrap(weights, random);
    const tree = current.grow(random);
    tick(1);
    return { ...tree, bag };
  };
});

/** A forest for each target. `subsets` names the predictors that each may use. */
export function growForests(
  x: Predictors,
  targets: readonly Target[],
  settings: ForestSettings & { subsets?: number[][] },
): Forest[] {
  const { ntree, engine, seed, subsets } = settings;
  const rowCount = x.columns[0].length;
  if (engine === "ml-random-forest") checkSuitsMlEngine(x);
  const recipes = targets.map((y, index) => recipeFor(y, subsets?.[index] ?? range(x.columns.length), settings));
  const minNodeSize = Math.max(...recipes.map((recipe) => recipe.minNodeSize));
  if (rowCount <= minNodeSize)
    warn({
      code: "no-splits",
      severity: "serious",
      text:
        `With only ${counted(rowCount, "row")} no tree can split, so the predictors have no effect: ` +
        `a node needs more than minNodeSize (${minNodeSize}) rows.`,
    });

  const params = { x: rankPredictors(x, settings), recipes, ntree, engine, seed };
  const taskCount = ntree * targets.length;
  const grown = runJob(forestJob, params, { title: "Growing trees", taskCount, stepCount: taskCount }, settings);
  return targets.map(({ classCount }) => {
    const trees = grown.splice(0, ntree);
    const bags = joinShared(
      Uint8Array,
      trees.map(({ bag }) => bag),
    );
    return { kind: "forest", classCount, trees: joinTrees(trees, x.levelCounts), rowCount, bags };
  });
}

function recipeFor(y: Target, predictors: number[], settings: ForestSettings): ForestRecipe {
  const { mtry = Math.floor(Math.sqrt(predictors.length)), maxDepth = Infinity } = settings;
  const { minNodeSize = y.classCount ? 1 : 5 } = settings;
  return { y, predictors, mtry: Math.min(mtry, predictors.length), minNodeSize, maxDepth };
}
