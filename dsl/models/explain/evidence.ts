import { cellsOf, type Column, type Columns, type Label, pick, range } from "../../common/columns";
import { DataError } from "../../common/errors";
import type { Estimates } from "../../estimators/estimator";
import type { Target } from "../../estimators/training-data";
import { type Aggregate, type Aggregation, Aggregator } from "../../neighbors/aggregate";
import type { Neighbors } from "../../neighbors/neighbor-index";
import { standardDeviation } from "../../numeric/statistics";
import type { Evidence } from "./explanation";
import type { KnnModel } from "../kinds/knn-model";

export const cellsAt = ({ values, levels }: Column, rows: ArrayLike<number>): (Label | null)[] =>
  cellsOf({ values: pick(values, rows), levels });

/** What the estimator's own answer says of the row `query` of `x`. */
export function evidenceOf(
  { estimator: { data, aggregation } }: KnnModel,
  { subject, x, query }: { subject: string; x: Columns; query: number },
  targets: Target[],
  { estimates, neighbors: all }: Estimates,
): Evidence {
  const [start, end] = [query * all!.k, (query + 1) * all!.k];
  const neighbors = { k: all!.k, rows: all!.rows.slice(start, end), distances: all!.distances.slice(start, end) };
  const rows = [...neighbors.rows.subarray(0, aggregation.k)].filter((row) => row >= 0);
  const { aggregate, aggregateFactors } = aggregation;
  const [hasNumbers, hasClasses] = [targets.some(({ levels }) => !levels), targets.some(({ levels }) => levels)];
  const sharesBy = (how: Aggregate): number[] => sharesOf(neighbors, rows, { ...aggregation, aggregateFactors: how });
  const weights = sharesBy(hasClasses && !hasNumbers ? aggregateFactors : aggregate);
  const votes = hasClasses ? sharesBy(aggregateFactors) : weights;
  if (!rows.length || weights.some(Number.isNaN))
    throw new DataError(
      `explain: ${subject} has no prediction, as no training row may serve it or none has any weight.`,
    );
  const shown = targets.map((target, i) => ({
    name: target.name,
    predicted: cellsAt(estimates[i], [query])[0],
    values: cellsAt(target, rows),
  }));
  return {
    subject,
    ids: rows.map((row) => data.ids[row]),
    distances: [...neighbors.distances.subarray(0, rows.length)],
    weights,
    votes: votes.some((vote, rank) => vote !== weights[rank]) ? votes : undefined,
    targets: shown,
    predictors: data.predictors.map(({ name, levels }, j) => {
      const [own, spread] = [x[j][query], standardDeviation(data.x[j])];
      return {
        name,
        own: levels?.[own] ?? own,
        isCategory: Boolean(levels),
        values: cellsAt({ values: data.x[j], levels }, rows) as Label[],
        gaps: rows.map((row) => (levels ? Number(data.x[j][row] !== own) : (data.x[j][row] - own) / spread)),
      };
    }),
    notes: [
      data.donors && `Only plots ${data.donors.wording} may serve.`,
      hasNumbers && aggregate === "median" && "Numbers are the neighbours' median, not their mean.",
      targets.some(({ values }) => rows.some((row) => Number.isNaN(values[row]))) &&
        "A neighbour that lacks a value has no say in it.",
    ].filter((note): note is string => Boolean(note)),
  };
}

/** Each neighbour's share of a vote in which each is a class of its own, and so the very weight that it had. */
function sharesOf(neighbors: Neighbors, rows: number[], how: Aggregation): number[] {
  const values = new Float64Array(Math.max(0, ...rows) + 1).fill(NaN);
  rows.forEach((row, rank) => (values[row] = rank));
  const { probabilities } = new Aggregator(neighbors, how).vote({ values, levels: range(rows.length) }, true);
  return probabilities!.map(([share]) => share);
}
