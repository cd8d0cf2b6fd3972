import { type Columns, range } from "../common/columns";
import { DataError } from "../common/errors";
import { bareOption } from "../common/message";
import { counted } from "../common/wording";
import { runWork, type WorkOptions } from "../common/work";
import { type Aggregation, Aggregator } from "../neighbors/aggregate";
import { emptyNeighbors, nearestExcluding } from "../neighbors/exclusion";
import type { NeighborIndex, Neighbors, Search } from "../neighbors/neighbor-index";
import { restrictedSearch } from "../neighbors/restricted/restricted-search";
import { searchDepth } from "../neighbors/weights";
import { standardDeviation } from "../numeric/statistics";
import { leafSpaceImportance } from "../trees/leaves/leaf-space";
import { eachBatch } from "./batches";
import { asQueries, ShortLists } from "./donors";
import type { Estimate, Estimates, Estimator, ImportanceValues, Needs } from "./estimator";
import { exclusionOf, type Independence } from "./independence";
import { aggregationOf, type NeighborOptions } from "./knn-options";
import { indexOf, type Space } from "./knn-spaces";
import { kindOf } from "./methods";
import { lossName, permutationImportance } from "./permutation";
import { BOOSTING_MEASURE } from "./boosted-estimator";
import { refitFolds, refittedNeighbors } from "./refitted-neighbors";
import { shapingResponses } from "./shaping";
import { type Target, type TrainingData, treePredictors, treeTarget } from "./training-data";

/** A local scale comes from at least this many neighbours: the spread of one or two says little. */
const SCALE_NEIGHBORS = 10;

/** Search in a space, then aggregation. */
export class KnnEstimator implements Estimator {
  readonly aggregation: Aggregation;
  private builtIndex?: NeighborIndex;
  private builtSearch?: Search;

  constructor(
    readonly data: TrainingData,
    readonly space: Space,
    private readonly options: NeighborOptions,
  ) {
    this.aggregation = aggregationOf(options);
  }

  /** Of the space alone. It knows nothing of donors, so only `search` may find neighbours. */
  get index(): NeighborIndex {
    return (this.builtIndex ??= indexOf(this.space, this.data.x));
  }

  private get search(): Search {
    return (this.builtSearch ??= restrictedSearch(this.index, this.data.x.length, this.data.donors));
  }

  estimate(x: Columns, targets: readonly Target[], needs: Needs = {}): Estimates {
    return this.aggregate(this.neighbors(x, this.depth(needs)), targets, needs);
  }

  independent(targets: readonly Target[], independence: Independence, needs: Needs = {}): Estimates {
    return this.aggregate(
      this.independentNeighbors(this.depth(needs), independence, this.aggregation.k),
      targets,
      needs,
    );
  }

  neighbors(x: Columns, k: number): Neighbors {
    requireRows(k, this.data.ids.length);
    return this.search.nearest(x, k);
  }

  /** As `neighbors`, for a table of any length: with progress, and open to an interrupt. It warns of rows with fewer than `wanted`. */
  neighborsOfTable(x: Columns, k: number, options: WorkOptions, wanted = k): Neighbors {
    requireRows(k, this.data.ids.length);
    const all = emptyNeighbors(x[0].length, k);
    eachBatch("Finding neighbours", x, options, (batch, start) => {
      const { rows, distances } = this.search.nearest(batch, k);
      all.rows.set(rows, start * k);
      all.distances.set(distances, start * k);
    });
    new ShortLists(this.data.donors, wanted).add(x, all).warn("row");
    return all;
  }

  /** It warns of rows that a restriction leaves with fewer than `wanted`, and fails if it leaves every row with none. */
  independentNeighbors(k: number, independence: Independence, wanted = k): Neighbors {
    const { ids, donors } = this.data;
    const queries = asQueries(this.data);
    const found = this.neighborsHoldingOut(queries, Int32Array.from(range(ids.length)), k, independence);
    if (donors && found.rows.every((row) => row < 0))
      throw new DataError(
        `No training row has a donor: each lacks another plot ${donors.wording} that is not held out with it. ` +
          `Use ${donors.reach ? "a larger maxDistance" : "broader classes"}, or hold out less.`,
      );
    if (!independence.isQuiet) new ShortLists(donors, wanted).add(queries, found).warn("training row");
    return found;
  }

  /** The neighbours of queries that each stand for a training row, `heldOut`, which is excluded from the search. */
  neighborsHoldingOut(x: Columns, heldOut: Int32Array, k: number, independence: Independence): Neighbors {
    const { allTrees, work: options = {} } = independence;
    if (refitFolds(this.data, this.options, independence))
      return refittedNeighbors(this.data, this.options, { x, heldOut, k }, independence);
    const { search } = this;
    const { rowCount, mayRunShort } = search;
    // A search that is not told which rows are held out uses every tree.
    const searcher = allTrees
      ? { rowCount, mayRunShort, nearest: (queries: Columns, depth: number) => search.nearest(queries, depth) }
      : search;
    const exclusion = exclusionOf(independence, heldOut, this.data.ids, k);
    return runWork("Finding neighbours", heldOut.length, options, (work) =>
      nearestExcluding(searcher, x, k, exclusion, (count) => work.advance(count)),
    );
  }

  aggregate(neighbors: Neighbors, targets: readonly Target[], needs: Needs = {}): Estimates {
    const aggregator = new Aggregator(neighbors, this.aggregation);
    const shared = aggregator.sharedValues(targets);
    const estimates = targets.map((target): Estimate => {
      const { values, levels } = target;
      if (levels && (needs.confidence || needs.probabilities))
        return { ...aggregator.vote(target, needs.probabilities), levels };
      if (levels) return { values: aggregator.values(target), levels };
      return {
        values: shared.get(target) ?? aggregator.values(target),
        spread: needs.spread ? aggregator.spread(values, this.aggregation.k) : undefined,
        localScale: needs.localScale ? this.localScale(aggregator, values) : undefined,
      };
    });
    aggregator.releaseWeights();
    return { estimates, neighbors };
  }

  /** How many neighbours a prediction needs to find. */
  depth({ localScale }: Needs = {}): number {
    const { k, weights } = this.aggregation;
    return Math.max(searchDepth(k, weights), localScale ? this.scaleDepth : 0);
  }

  importance(work: WorkOptions, groups?: Float64Array): ImportanceValues {
    const { data, space, options } = this;
    const { seed = 1 } = options;
    const predictors = data.predictors.map(({ name }) => name);
    const weights = this.predictorWeights;
    if (weights) {
      const responses = shapingResponses(data.responses, options).map(({ name }) => name);
      return { measure: "Weight in the space", predictors, byResponse: [[responses.join(" + "), weights]] };
    }
    // The trees' own measure knows nothing of donors. Boosted trees keep it, as each shuffle would refit them in folds.
    if (space.kind !== "leaves" || (data.donors && kindOf(options).trees === "forest")) {
      const heldOut = Int32Array.from(range(data.ids.length));
      const quietly = { groups, work: { ...work, onProgress: () => {} } };
      const predict = (x: Columns): Estimate[] =>
        this.aggregate(this.neighborsHoldingOut(asQueries(data, x), heldOut, this.depth(), quietly), data.responses)
          .estimates;
      return permutationImportance(data, predict, { ...work, seed });
    }
    const shaping = shapingResponses(data.responses, options);
    const values = leafSpaceImportance(space, treePredictors(data), shaping.map(treeTarget), { ...work, seed });
    const forestLoss = options.rfMode === "buildClasses" ? "error rate" : lossName(shaping);
    return {
      measure:
        kindOf(options).trees === "boosted" ? BOOSTING_MEASURE : `Increase in out-of-bag ${forestLoss} when permuted`,
      predictors,
      byResponse: shaping.map(({ name }, i) => [name, values[i]]),
    };
  }

  /** The weight of each standardised predictor, if the method fits such weights. */
  get predictorWeights(): Float64Array | undefined {
    return this.space.kind === "linear" ? kindOf(this.options).weights?.(this.space, this.data.x) : undefined;
  }

  /** A lone donor has no spread, which must not pass for certainty. */
  private localScale(aggregator: Aggregator, values: Float64Array): Float64Array {
    const scales = aggregator.spread(values, this.scaleDepth);
    if (!this.data.donors) return scales;
    const overall = standardDeviation(values.filter(Number.isFinite));
    return scales.map((scale) => (Number.isNaN(scale) ? overall : scale));
  }

  private get scaleDepth(): number {
    return Math.max(this.aggregation.k, Math.min(SCALE_NEIGHBORS, this.data.ids.length >> 1));
  }
}

export function requireRows(k: number, rowCount: number): void {
  if (k > rowCount)
    throw new DataError(
      `${counted(k, "neighbour")} are needed, but the model has only ${counted(rowCount, "training row")}. ` +
        `Use a smaller ${bareOption("k")}. (Kernel weights need one neighbour more than k.)`,
    );
}
