import { type Columns, type Label, labelFinder, type RowId } from "../../common/columns";
import { DataError, OptionError } from "../../common/errors";
import { checkOptions, checkValue, is, type Rules } from "../../common/options";
import { counted, listOf, quote } from "../../common/wording";
import type { Target } from "../../estimators/training-data";
import { type IndependenceOptions, independenceRules } from "../../holdout/holdout";
import { isRaster } from "../../raster/raster";
import { Points } from "../../table/points";
import { isRecord, type TableInput, toTable } from "../../table/table";
import { cellsAt, evidenceOf } from "./evidence";
import { Explanation } from "./explanation";
import { withDefaultRefit, holdoutOf, refuseIndependence } from "../predictions/independent";
import type { KnnModel } from "../kinds/knn-model";
import { predictorsOf, targetsOf } from "../targets";

/** Options of `explain`. All but `variables` say what is left out with a training row, as in `predictIndependent`. */
export interface ExplainOptions extends IndependenceOptions {
  /** What to show: responses, or any columns of the training table. Default: the responses. */
  variables?: string | readonly string[];
}

/** A training row's ID, one row's values by column, or a table of one row. */
export type ExplainedRow = RowId | Readonly<Record<string, Label | null | undefined>> | TableInput;

const isRow = is.rule(
  "a training row's ID, one row's values, or coordinates with a raster",
  (value) =>
    typeof value === "string" ||
    typeof value === "number" ||
    (typeof value === "object" && !!value && !isRaster.test(value)),
);

const rules: Rules<ExplainOptions> = { ...independenceRules, variables: is.oneOrList(is.text) };

export function explainRow(model: KnnModel, row: ExplainedRow, options: ExplainOptions): Explanation {
  const targets = explainedTargets(model, options);
  checkValue("explain", "the row", row, isRow);
  if (typeof row !== "object") return explainTraining(model, row, targets, options);
  if (isOnlyPlace(row, model.training.design.sources))
    throw new OptionError(
      "explain: coordinates need a raster to take predictors from, as in await model.explain([x, y], raster).",
    );
  const isBare = isRecord(row) && Object.values(row).every((cell) => cell === null || typeof cell !== "object");
  const table = toTable(isBare ? [row] : row, "explain");
  if (table.rowCount !== 1)
    throw new DataError(
      `explain takes one row, and the table has ${counted(table.rowCount, "row")}. Give one of them, or a training row's ID.`,
    );
  const subject = table.hasOwnIds ? `row ${quote(table.ids[0])}` : "a new row";
  return explainNew(model, predictorsOf(model.training, table), subject, targets, options);
}

/** A pair of numbers, or an x and a y that are not all the predictors. */
function isOnlyPlace(row: object, sources: readonly string[]): boolean {
  if (Array.isArray(row)) return row.length === 2 && row.every((cell) => typeof cell === "number");
  const names = row instanceof Points ? row.data.columns : Object.keys(row);
  return [...names].sort().join() === "x,y" && sources.some((source) => !names.includes(source));
}

/** Explains the prediction of one new row or cell, whose predictors are `x`. */
export function explainNew(
  model: KnnModel,
  x: Columns,
  subject: string,
  targets: Target[],
  options: ExplainOptions,
): Explanation {
  refuseIndependence(options, "explain");
  const lacking = model.training.design.columns.filter((_, j) => Number.isNaN(x[j][0])).map(({ name }) => name);
  if (lacking.length)
    throw new DataError(
      `explain: ${subject} has no usable value of ${listOf(lacking)}, so it has no prediction to explain.`,
    );
  return new Explanation(evidenceOf(model, { subject, x, query: 0 }, targets, model.estimator.estimate(x, targets)));
}

export function explainedTargets(model: KnnModel, options: ExplainOptions): Target[] {
  checkOptions("explain", options, rules);
  return options.variables === undefined
    ? [...model.training.data.responses]
    : targetsOf(model, options.variables, "explain");
}

/** Explains what `predictIndependent` gives for a training row. */
function explainTraining(model: KnnModel, id: RowId, targets: Target[], options: ExplainOptions): Explanation {
  const { table, data, dropped } = model.training;
  const query = labelFinder(table.ids)(id);
  if (query === undefined) {
    const reason = dropped.rows.find((row) => String(row.id) === String(id))?.reason;
    throw new DataError(
      reason
        ? `explain: row ${quote(id)} was left out of the model (${reason}). Give its values in place of its ID.`
        : `explain: no training row has the ID ${quote(id)}. IDs are the table's index: ${listOf(table.ids, 4)}.`,
    );
  }
  const holdout = holdoutOf(model, withDefaultRefit(model, options));
  const found = model.estimator.independent(targets, { ...holdout, isQuiet: true });
  const evidence = evidenceOf(model, { subject: `row ${quote(table.ids[query])}`, x: data.x, query }, targets, found);
  const fellows = holdout.groups ? holdout.groups.filter((group) => group === holdout.groups![query]).length - 1 : 0;
  const leftOut = [
    "itself",
    fellows &&
      `${counted(fellows, "other row")} ${holdout.hasGivenGroups ? "of its group" : "with the same coordinates"}`,
    holdout.buffer && "the rows within its buffer",
  ];
  return new Explanation({
    ...evidence,
    targets: evidence.targets.map((each, i) => ({ ...each, observed: cellsAt(targets[i], [query])[0] })),
    notes: [`The row is predicted without ${leftOut.filter(Boolean).join(" or ")}.`, ...evidence.notes],
  });
}
