import { cellsOf } from "../../common/columns";
import { checkOptions, checkValue } from "../../common/options";
import type { DataFrame, Series } from "../../table/danfo";
import { toFrame, toSeries } from "../../table/frame";
import { isModel, type Model } from "../model";
import { type IndependenceOptions, independenceRules } from "../../holdout/holdout";
import { estimateIndependent, refuseIndependence } from "./independent";
import { estimateTable } from "./predict";
import { targetsOf } from "../targets";

/**
 * The fitted values as R's packages give them: leave-one-out for `knn`, out-of-bag for forests, and in-sample for `gbm`,
 * `lm` and `logit`. A Series, or a DataFrame for several responses.
 * @example getFitted(model)
 */
export function getFitted(model: Model, options: IndependenceOptions = {}): Series | DataFrame {
  checkValue("getFitted", "the model", model, isModel);
  checkOptions("getFitted", options, independenceRules);
  const { table } = model.training;
  const targets = targetsOf(model, undefined, "getFitted");
  const isIndependent = model.type === "knn" || model.type === "randomForest";
  if (!isIndependent) refuseIndependence(options, "getFitted");
  const estimates = isIndependent
    ? estimateIndependent(model, targets, {}, options)
    : estimateTable(model, table, targets, {}, options);
  const columns = targets.map(({ name }, i) => [name, cellsOf(estimates[i])] as const);
  return columns.length === 1 ? toSeries(...columns[0], table.ids) : toFrame(columns, table.ids);
}
