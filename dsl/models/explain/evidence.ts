import { cellsOf, type Column, type Columns, type Label, pick } from "../../common/columns";
import { DataError } from "../../common/errors";
import { areRowNumbers, rowNumbersNote } from "../../common/row-numbers";
import type { Estimates } from "../../estimators/estimator";
import type { Target } from "../../estimators/training-data";
import { type Aggregate, type Aggregation, neighborShares } from "../../neighbors/aggregate";
import { standardDeviation } from "../../numeric/statistics";
import type { Evidence } from "./explanation";
import type { KnnModel } from "../kinds/knn-model";

export const cellsAt = ({ values, levels }: Column, rows: ArrayLike<number>): (Label | null)[] =>
  cellsOf({ values: pick(values, rows), levels });

/** What the estimator's own answer says of the row `query` of `x`. */
export function evidenceOf(
  { estimator: { data, aggregation }, training: { table } }: KnnModel,
  { subject, x, query }: { subject: string; x: Columns; query: number },
  targets: Target[],
  { estimates, neighbors: all }: Estimates,
): Evidence {
  const [start, end] = [query * all!.k, (query + 1) * all!.k];
  const neighbors = { k: all!.k, rows: all!.rows.slice(start, end), distances: all!.distances.slice(start, end) };
  const rows = [...neighbors.rows.subarray(0, aggregation.k)].filter((row) => row >= 0);
  const [weights, votes = weights] = weighingsOf(aggregation, targets).map((aggregate) =>
    neighborShares(neighbors, aggregation, aggregate)
      .slice(0, rows.length)
      .map(([share]) => share),
  );
  if (!rows.length || weights.some(Number.isNaN))
    throw new DataError(
      `explain: ${subject} has no prediction, because no training row can be its donor, or all have a weight of 0.`,
    );
  const shown = targets.map((target, i) => ({
    name: target.name,
    predicted: cellsAt(estimates[i], [query])[0],
    values: cellsAt(target, rows),
  }));
  return {
    subject,
    ids: rows.map((row) => data.ids[row]),
    areRowNumbers: areRowNumbers(table.ids),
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
      areRowNumbers(table.ids) && rowNumbersNote(),
      data.donors && `Only plots ${data.donors.wording} may serve.`,
      targets.some(({ levels }) => !levels) &&
        aggregation.aggregate === "median" &&
        "Numbers are the neighbours' median, not their mean.",
      targets.some(({ values }) => rows.some((row) => Number.isNaN(values[row]))) &&
        "A neighbour with a missing value is not used to predict that variable.",
    ].filter((note): note is string => Boolean(note)),
  };
}

/** How the neighbours are weighted for some targets, and then how in a vote on classes, if that differs. */
export function weighingsOf({ aggregate, aggregateFactors }: Aggregation, targets: readonly Target[]): Aggregate[] {
  const [hasNumbers, hasClasses] = [targets.some(({ levels }) => !levels), targets.some(({ levels }) => levels)];
  if (!hasClasses) return [aggregate];
  return hasNumbers ? [...new Set([aggregate, aggregateFactors])] : [aggregateFactors];
}
