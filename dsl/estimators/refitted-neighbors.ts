import { type Columns, pick, range } from "../common/columns";
import { DataError } from "../common/errors";
import { withoutWarnings } from "../common/withheld-warnings";
import { emptyNeighbors, nearestExcluding } from "../neighbors/exclusion";
import type { Neighbors, Search } from "../neighbors/neighbor-index";
import { restrictedSearch } from "../neighbors/restricted/restricted-search";
import { standardDeviation } from "../numeric/statistics";
import { BOOSTING_FOLDS } from "./boosted-estimator";
import { makeFolds } from "./folds";
import { excludesOthers, exclusionOf, type Independence } from "./independence";
import type { NeighborOptions } from "./knn-options";
import { fitSpace, indexOf } from "./knn-spaces";
import type { SpaceOptions } from "./method-kind";
import { kindOf } from "./methods";
import { runFolds } from "./run-folds";
import { LEAST_SPREAD } from "./shaping";
import { pickRows, subset, type TrainingData } from "./training-data";

/** In how many folds a model's space must be refitted to keep each row's response out of it; 0 if in none. */
export function refitFolds(data: TrainingData, options: NeighborOptions, independence: Independence): number {
  const { allTrees, refit } = independence;
  const { trees, refitFolds: folds = 0 } = kindOf(options);
  if (!trees) return refit ? folds : 0;
  // Boosted trees have no out-of-bag rows, and no tree of a forest is likely to have missed a whole group.
  const sawOthers = refit && data.responses.length > 0 && excludesOthers(independence);
  return (trees === "boosted" || sawOthers) && !allTrees ? BOOSTING_FOLDS : 0;
}

/** The neighbours of queries that each stand for a training row, in a space that was fitted without that row's fold. */
export function refittedNeighbors(
  data: TrainingData,
  options: NeighborOptions,
  { x, heldOut, k }: { x: Columns; heldOut: Int32Array; k: number },
  independence: Independence,
): Neighbors {
  const count = refitFolds(data, options, independence);
  const folds = makeFolds(independence, data.ids, { count, seed: options.seed });
  let plots: { codes?: Float64Array } | undefined;
  const plotsAmong = (rows: number[]): Float64Array | undefined => {
    const { codes } = (plots ??= { codes: independence.plots?.() });
    return codes && pick(codes, rows);
  };
  const answer = emptyNeighbors(heldOut.length, k);
  runFolds(folds, independence.work ?? {}, ({ train, test }, work) => {
    const [trained, tested] = [new Set(train), new Set(test)];
    const queries = range(heldOut.length).filter((query) => tested.has(heldOut[query]));
    const own = Int32Array.from(queries, (query) => heldOut[query]);
    const exclusion = exclusionOf(independence, own, data.ids, k);
    // Boosted trees know only their own fold's rows as neighbours. In other spaces, the fold's rows may serve each other.
    const excludes =
      kindOf(options).trees === "boosted" ? (_: number, row: number): boolean => !trained.has(row) : exclusion.excludes;
    const index = foldIndex(data, train, { ...options, ...work, plots: () => plotsAmong(train) });
    const found = nearestExcluding(index, pickRows(x, queries), k, { ...exclusion, excludes });
    queries.forEach((query, i) => {
      answer.rows.set(found.rows.subarray(i * k, (i + 1) * k), query * k);
      answer.distances.set(found.distances.subarray(i * k, (i + 1) * k), query * k);
    });
  });
  return answer;
}

/** All the rows, in a space that only the rows `train` shaped. */
function foldIndex(data: TrainingData, train: number[], options: SpaceOptions): Search {
  const rest = subset(data, train);
  const isLinear = kindOf(options).space === "linear";
  const varies = rest.x.map((column) => !isLinear || standardDeviation(column) >= LEAST_SPREAD);
  // A query's class and coordinates, which follow its predictors, are kept too.
  const kept = <T>(list: readonly T[]): T[] => list.filter((_, position) => varies[position] !== false);
  const shaping = { ...rest, x: kept(rest.x), predictors: kept(rest.predictors) };
  const { space } = isLinear ? linearFit(shaping, options) : fitSpace(shaping, options);
  const search = restrictedSearch(indexOf(space, kept(data.x)), shaping.x.length, data.donors);
  const { rowCount, mayRunShort } = search;
  return { rowCount, mayRunShort, nearest: (queries, depth) => search.nearest(kept(queries), depth) };
}

/** A fold that cannot shape the space, as when it lacks the only plot of a species, takes the standardised predictors. */
function linearFit(data: TrainingData, options: SpaceOptions): ReturnType<typeof fitSpace> {
  // Whatever there is to say of the space was said when it was fitted to all rows.
  return withoutWarnings(() => {
    try {
      return fitSpace(data, options);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      return fitSpace(data, { method: "euclidean" });
    }
  });
}
