import { type Column, range } from "../common/columns";
import { release } from "../common/release";
import { manyMeans } from "./many-means";
import type { Neighbors } from "./neighbor-index";
import { neighborWeights, type Weights } from "./weights";

export const AGGREGATES = ["closest", "mean", "median", "dstWeighted"] as const;

/** How the neighbours' values become one. Classes are voted on: unweighted for `mean` and `median`. */
export type Aggregate = (typeof AGGREGATES)[number];

export interface Aggregation {
  k: number;
  aggregate: Aggregate;
  aggregateFactors: Aggregate;
  weights?: Weights;
}

/** The outcome of a vote among each query's neighbours. */
export interface Vote {
  values: Float64Array;
  /** The winner's share. */
  confidence: Float64Array;
  /** Each class's share, if asked for. */
  probabilities?: Float64Array[];
}

/** Sums of equal weights may differ in their last bits. */
const TIE = 1e-12;

/** With fewer columns, copying to and from WebAssembly costs about what it saves. */
const LEAST_SHARED = 3;

function allFinite(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (!Number.isFinite(values[row])) return false;
  return true;
}

/**
 * Turns neighbours, of which there may be more or fewer than `k`, into values of training columns. A neighbour that lacks a
 * value is not used for it.
 */
export class Aggregator {
  private readonly queryCount: number;
  private cachedWeights?: Float64Array;

  constructor(
    private readonly neighbors: Neighbors,
    private readonly how: Aggregation,
  ) {
    this.queryCount = neighbors.rows.length / neighbors.k;
  }

  values(column: Column): Float64Array {
    const aggregate = this.aggregateOf(column);
    if (aggregate === "closest") return this.closest(column.values);
    if (column.levels) return this.vote(column).values;
    return aggregate === "median" ? this.median(column.values) : this.mean(column.values, this.weights(aggregate));
  }

  /** The `values` of those columns that are quicker to find together: several means, for many queries. */
  sharedValues(columns: readonly Column[]): Map<Column, Float64Array> {
    const { k, aggregate } = this.how;
    const isMean = aggregate === "mean" || aggregate === "dstWeighted";
    const suits = ({ values, levels }: Column): boolean =>
      !levels && this.queryCount * k > 4 * values.length && allFinite(values);
    const shared = isMean && columns.length >= LEAST_SHARED ? columns.filter(suits) : [];
    if (shared.length < LEAST_SHARED) return new Map();
    const means = manyMeans(
      this.neighbors,
      k,
      this.weights(aggregate),
      shared.map(({ values }) => values),
    );
    return new Map(shared.map((column, position) => [column, means[position]]));
  }

  /** A tie goes to the tied class with the nearest member. */
  vote(column: Column, withProbabilities = false): Vote {
    const { rows, k: depth } = this.neighbors;
    const { values: classes, levels = [] } = column;
    const aggregate = this.aggregateOf(column);
    const k = aggregate === "closest" ? 1 : this.how.k;
    const weights = this.weights(aggregate);
    const [values, confidence] = [this.blank(), this.blank()];
    const probabilities = withProbabilities ? levels.map(() => this.blank()) : undefined;
    const votes = new Float64Array(levels.length);
    const voters = new Int32Array(k);
    for (let query = 0; query < this.queryCount; query++) {
      if (rows[query * depth] < 0) continue;
      let [count, total, best] = [0, 0, 0];
      for (let j = 0; j < k && rows[query * depth + j] >= 0; j++) {
        const code = classes[rows[query * depth + j]];
        if (Number.isNaN(code)) continue;
        const weight = weights ? weights[query * k + j] : 1;
        votes[(voters[count++] = code)] += weight;
        total += weight;
      }
      for (let j = 0; j < count; j++) {
        if (votes[voters[j]] <= best * (1 + TIE)) continue;
        best = votes[voters[j]];
        values[query] = voters[j];
        confidence[query] = best / total;
      }
      probabilities?.forEach((shares, code) => (shares[query] = votes[code] / total));
      for (let j = 0; j < count; j++) votes[voters[j]] = 0;
    }
    return { values, confidence, probabilities };
  }

  /** The sample standard deviation of the first `count` neighbours' values. */
  spread(values: Float64Array, count: number): Float64Array {
    const { rows, k: depth } = this.neighbors;
    return this.blank().map((_, query) => {
      let [seen, mean, squares] = [0, 0, 0];
      for (let at = query * depth; at < query * depth + count && rows[at] >= 0; at++) {
        const step = values[rows[at]] - mean;
        if (Number.isNaN(step)) continue;
        mean += step / ++seen;
        squares += step * (values[rows[at]] - mean);
      }
      return seen > 1 ? Math.sqrt(squares / (seen - 1)) : NaN;
    });
  }

  /** Frees the weights, which for a map would pile up on every thread. */
  releaseWeights(): void {
    if (this.cachedWeights) release(this.cachedWeights);
    this.cachedWeights = undefined;
  }

  private aggregateOf(column: Column): Aggregate {
    return column.levels ? this.how.aggregateFactors : this.how.aggregate;
  }

  private blank(): Float64Array {
    return new Float64Array(this.queryCount).fill(NaN);
  }

  private weights(aggregate: Aggregate): Float64Array | undefined {
    if (aggregate !== "dstWeighted") return undefined;
    return (this.cachedWeights ??= neighborWeights(this.neighbors, this.how.k, this.how.weights));
  }

  private closest(values: Float64Array): Float64Array {
    return valuesAtRank(this.neighbors, 0, values);
  }

  private mean(values: Float64Array, weights: Float64Array | undefined): Float64Array {
    const { rows, k: depth } = this.neighbors;
    const { k } = this.how;
    const means = this.blank();
    for (let query = 0; query < means.length; query++) {
      if (rows[query * depth] < 0) continue;
      let sum = 0;
      let total = 0;
      let differences = 0;
      const first = values[rows[query * depth]];
      for (let j = 0; j < k; j++) {
        const row = rows[query * depth + j];
        if (row < 0) break;
        const value = values[row];
        if (Number.isNaN(value)) continue;
        const weight = weights ? weights[query * k + j] : 1;
        sum += weight * value;
        total += weight;
        differences += Math.abs(value - first);
      }
      // Neighbours that agree give exactly their value, which weighting would round.
      means[query] = differences === 0 && total > 0 ? first : sum / total;
    }
    return means;
  }

  private median(values: Float64Array): Float64Array {
    const { rows, k: depth } = this.neighbors;
    const medians = this.blank();
    const sorted = new Float64Array(this.how.k);
    for (let query = 0; query < medians.length; query++) {
      if (rows[query * depth] < 0) continue;
      let count = 0;
      for (let j = 0; j < sorted.length && rows[query * depth + j] >= 0; j++) {
        const value = values[rows[query * depth + j]];
        if (Number.isNaN(value)) continue;
        let at = count++;
        for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
        sorted[at] = value;
      }
      if (count) medians[query] = (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
    }
    return medians;
  }
}

/**
 * For each of the first k ranks, each query's share of the weight there. It is a vote in which every rank is a class of
 * its own, and so gives the very weights that predictions use.
 */
export function neighborShares(neighbors: Neighbors, how: Aggregation, aggregate: Aggregate): Float64Array[] {
  const rows = neighbors.rows.map((row, at) => (row < 0 ? row : at % neighbors.k));
  const ranks = { values: Float64Array.from(range(how.k)), levels: range(how.k) };
  return new Aggregator({ ...neighbors, rows }, { ...how, aggregateFactors: aggregate }).vote(ranks, true)
    .probabilities!;
}

/** A training column's value at each query's neighbour of some rank, from 0. */
export function valuesAtRank({ rows, k }: Neighbors, rank: number, values: Float64Array): Float64Array {
  const found = new Float64Array(rows.length / k);
  for (let query = 0; query < found.length; query++) {
    const row = rows[query * k + rank];
    found[query] = row < 0 ? Number.NaN : values[row];
  }
  return found;
}

/** Each query's distance to its neighbour of some rank, from 0. */
export function distancesAtRank({ distances, k }: Neighbors, rank: number): Float64Array {
  const found = new Float64Array(distances.length / k);
  for (let query = 0; query < found.length; query++) found[query] = distances[query * k + rank];
  return found;
}
