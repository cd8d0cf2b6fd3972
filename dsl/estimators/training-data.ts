import { type Column, type Columns, pick, type RowId } from "../common/columns";
import type { Predictors, Target as TreeTarget } from "../trees/data";
import type { Donors } from "./donors";

/** A named column of the training rows that can be predicted. */
export interface Target extends Column {
  name: string;
}

/** The training rows as numbers, complete and finite. */
export interface TrainingData {
  ids: readonly RowId[];
  x: Columns;
  /** What each column of `x` is called, the formula term that it comes from, and its levels if it is categorical. */
  predictors: readonly { name: string; term: string; levels?: Column["levels"] }[];
  responses: readonly Target[];
  /** If neighbours are restricted. A query is then its predictors followed by its class and coordinates. */
  donors?: Donors;
}

export function pickRows(x: Columns, rows: ArrayLike<number>): Float64Array[] {
  return x.map((column) => pick(column, rows));
}

/** Some of the rows to fit to, with every level kept. */
export function subset(data: TrainingData, rows: readonly number[]): TrainingData {
  return {
    ids: rows.map((row) => data.ids[row]),
    x: pickRows(data.x, rows),
    predictors: data.predictors,
    responses: data.responses.map((response) => ({ ...response, values: pick(response.values, rows) })),
  };
}

export function treePredictors({ x, predictors }: TrainingData): Predictors {
  return { columns: x, levelCounts: predictors.map(({ levels }) => levels?.length ?? 0) };
}

export function treeTarget({ values, levels }: Column): TreeTarget {
  return { values, classCount: levels?.length ?? 0 };
}
