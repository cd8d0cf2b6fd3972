import { cellsOf, type RowId } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { markUnit } from "../../common/kinds";
import { checkOptions, is, type Rules } from "../../common/options";
import type { WorkOptions } from "../../common/work";
import { BATCH_ROWS, eachBatch } from "../../estimators/batches";
import { ShortLists } from "../../estimators/donors";
import type { Estimate, Needs } from "../../estimators/estimator";
import { aggregationOf } from "../../estimators/knn-options";
import type { Target } from "../../estimators/training-data";
import { isRaster } from "../../raster/raster";
import type { NamedCells } from "../../table/cells";
import type { DataFrame } from "../../table/danfo";
import { toFrame } from "../../table/frame";
import { type Table, type TableInput, toTable } from "../../table/table";
import {
  type Bounds,
  boundsOf,
  calibrationsOf,
  independentBounds,
  intervalNeeds,
  type IntervalOptions,
  intervalRules,
} from "./calibration";
import { independenceRules } from "../../holdout/holdout";
import { estimateIndependent, refuseIndependence } from "./independent";
import type { Model } from "../model";
import { classColumnNames, classTargets, predictorsOf, targetsOf } from "../targets";

/** Options of `predict` and `predictIndependent`. In `predict`, `groups` and `buffer` serve only to calibrate `interval`. */
export interface PredictOptions extends IntervalOptions {
  /**
   * What to predict: responses or, for `knn`, any columns of the training table. `"factor(code)"` votes on numbers. A
   * neighbour that lacks the value is not used, so under `"closest"` the result is missing. Default: the responses.
   */
  variables?: string | readonly string[];
}

export const predictRules: Rules<PredictOptions> = {
  ...independenceRules,
  variables: is.oneOrList(is.text),
  ...intervalRules,
};

export function predict(model: Model, input: TableInput, options: PredictOptions): DataFrame {
  checkOptions("predict", options, predictRules);
  if (options.interval === undefined) refuseIndependence(options, "predict");
  if (isRaster.test(input)) throw new OptionError("predict takes a table. For a raster, use await model.map(raster).");
  const table = toTable(input, "predict");
  const targets = targetsOf(model, options.variables, "predict");
  const needs = intervalNeeds(options, "predict");
  const calibrations = calibrationsOf(model, targets, options);
  const estimates = estimateTable(model, table, targets, needs, options);
  return predictionFrame(model, targets, estimates, table.ids, boundsOf(estimates, calibrations));
}

export function predictIndependent(model: Model, options: PredictOptions): DataFrame {
  checkOptions("predictIndependent", options, predictRules);
  const targets = targetsOf(model, options.variables, "predictIndependent");
  const needs = intervalNeeds(options, "predictIndependent");
  const estimates = estimateIndependent(model, targets, needs, options);
  return predictionFrame(
    model,
    targets,
    estimates,
    model.training.table.ids,
    independentBounds(model, targets, estimates, options),
  );
}

export function predictProbability(
  model: Model,
  input: TableInput | undefined,
  options: Omit<PredictOptions, "interval" | "intervalMethod">,
): DataFrame {
  checkOptions("predictProbability", options, { ...independenceRules, variables: predictRules.variables });
  const targets = classTargets(targetsOf(model, options.variables, "predictProbability"), "predictProbability");
  const table = input === undefined ? undefined : toTable(input, "predictProbability");
  if (table) refuseIndependence(options, "predictProbability");
  const needs = { probabilities: true };
  const estimates = table
    ? estimateTable(model, table, targets, needs, options)
    : estimateIndependent(model, targets, needs, options);
  const columns = targets.flatMap((target, i) =>
    classColumnNames(target, targets.length > 1).map((name, level): NamedCells => [
      name,
      estimates[i].probabilities![level],
    ]),
  );
  return toFrame(columns, (table ?? model.training.table).ids);
}

export function estimateTable(
  model: Model,
  table: Table,
  targets: readonly Target[],
  needs: Needs,
  options: WorkOptions,
): Estimate[] {
  const x = predictorsOf(model.training, table);
  const batches: Estimate[][] = [];
  const short = new ShortLists(model.training.data.donors, aggregationOf(model.fitted.options).k);
  eachBatch("Predicting", x, options, (batch) => {
    const { estimates, neighbors } = model.estimator.estimate(batch, targets, needs);
    batches.push(estimates);
    short.add(batch, neighbors);
  });
  short.warn("row");
  return targets.map(({ levels }, i) => {
    const joined = (part: (estimate: Estimate) => Float64Array): Float64Array => {
      const all = new Float64Array(table.rowCount);
      batches.forEach((batch, position) => all.set(part(batch[i]), position * BATCH_ROWS));
      return all;
    };
    return {
      levels,
      values: joined(({ values }) => values),
      localScale: batches[0][i].localScale && joined(({ localScale }) => localScale!),
      probabilities: batches[0][i].probabilities?.map((_, level) =>
        joined(({ probabilities }) => probabilities![level]),
      ),
    };
  });
}

function predictionFrame(
  model: Model,
  targets: readonly Target[],
  estimates: Estimate[],
  ids: RowId[],
  bounds: Bounds,
): DataFrame {
  const columns = targets.flatMap(({ name, levels }, i): NamedCells[] => {
    const sides = (bounds[i] ?? []).map((values, side): NamedCells => [`${name}.${side ? "upper" : "lower"}`, values]);
    const own: NamedCells[] = [[name, cellsOf(estimates[i])], ...sides];
    if (!levels) for (const [, cells] of own) markUnit(cells, model.training.table.unitOf(name));
    return own;
  });
  return toFrame(columns, ids);
}
