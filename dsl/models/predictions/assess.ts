import { type BreakdownOptions, breakdownRules } from "../../accuracy/breakdown";
import { Importance } from "../../accuracy/importance";
import { type AccuracyReport, accuracyReport } from "../../accuracy/report";
import { matchedDistances } from "../../accuracy/validation-distances";
import { repeatsCaveats } from "../../checks/faults";
import { checkOptions, is, type Rules } from "../../common/options";
import { type WorkOptions, workRules } from "../../common/work";
import { type DesignOptions, designRules, readDesign } from "../../design/options";
import { excludesOthers } from "../../estimators/independence";
import { kindOf } from "../../estimators/methods";
import { refitFolds } from "../../estimators/refitted-neighbors";
import { type TableInput, toTable } from "../../table/table";
import { clusterCaveat, revisitNote, unitsOf } from "../../holdout/report";
import { type Holdout, type IndependenceOptions, resolveHoldout, independenceRules } from "../../holdout/holdout";
import { estimateHeldOut, holdoutOf, refuseIndependence, treesOf } from "./independent";
import type { Model } from "../model";
import { estimateTable } from "./predict";
import { observedIn, targetsOf } from "../targets";

/** Options of a model's `accuracy` and `scoreIndependent`. */
export interface AssessOptions extends IndependenceOptions, DesignOptions, BreakdownOptions {
  /** What to score: responses or, for `knn`, any columns of the training table. Default: the responses. */
  variables?: string | readonly string[];
}

export const assessRules: Rules<AssessOptions> = {
  ...independenceRules,
  ...designRules,
  ...breakdownRules,
  variables: is.oneOrList(is.text),
};

/** The accuracy on a table's rows. */
export function assessOn(model: Model, input: TableInput, options: AssessOptions, caller: string): AccuracyReport {
  checkOptions(caller, options, assessRules);
  const targets = targetsOf(model, options.variables, caller);
  refuseIndependence(options, caller);
  const table = toTable(input, caller);
  const observed = observedIn(model.training, table, targets);
  const estimates = estimateTable(model, table, targets, {}, options);
  const variables = targets.map(({ name }, i) => ({
    name,
    unit: model.training.table.unitOf(name),
    observed: observed[i],
    predicted: estimates[i],
  }));
  const { responses } = model.training;
  return accuracyReport(variables, {
    by: options.by,
    bins: options.bins,
    rows: table,
    responses,
    design: readDesign(caller, table, options),
    units: resolveHoldout({}, { table, responses }).groups,
  });
}

/** The accuracy of the independent predictions. */
export function assessIndependent(model: Model, options: AssessOptions, caller: string): AccuracyReport {
  checkOptions(caller, options, assessRules);
  const targets = targetsOf(model, options.variables, caller);
  const design = readDesign(caller, model.training.table, options, model.training.dropped.rows);
  const holdout = holdoutOf(model, options);
  const estimates = estimateHeldOut(model, targets, {}, holdout);
  const variables = targets.map((target, i) => ({ name: target.name, observed: target, predicted: estimates[i] }));
  const isTold = options.groups !== undefined || holdout.coordinates;
  const repeats = isTold ? [] : repeatsCaveats(model.training.table, model.formula);
  const inFolds = model.type === "randomForest" || treesOf(model) === "boosted";
  const scheme = schemeOf(model, holdout);
  return accuracyReport(variables, {
    title: `Independent accuracy (${[scheme, ...leftOutOf(options, holdout)].join("; ")})`,
    scheme: { name: scheme, inFolds },
    caveats: [...caveatsOf(model, holdout), ...repeats],
    by: options.by,
    bins: options.bins,
    rows: model.training.table,
    responses: model.training.responses,
    units: unitsOf(holdout),
    design,
    distances: matchedDistances(holdout, inFolds ? holdout.matching?.folds(10, seedOf(model)) : undefined),
  });
}

/** Options of a model's `importance`. */
export interface ImportanceOptions extends WorkOptions {
  /** `false` lets a `knn` model predict a row from its plot's other visits. Default: they are held out with it. */
  groups?: false;
}

const importanceRules: Rules<ImportanceOptions> = {
  ...workRules,
  groups: is.rule("false", (value) => value === false),
};

export function importance(model: Model, options: ImportanceOptions): Importance {
  checkOptions("importance", options, importanceRules);
  targetsOf(model, undefined, "importance");
  const { measure, predictors, byResponse } = model.estimator.importance(options, holdoutOf(model, options).groups);
  return new Importance(measure, predictors, byResponse);
}

const seedOf = ({ fitted }: Model): number => (fitted.options as { seed?: number }).seed ?? 1;

const usesAllTrees = (model: Model, { allTrees }: Holdout): boolean => Boolean(allTrees && treesOf(model));

function schemeOf(model: Model, holdout: Holdout): string {
  const trees = treesOf(model);
  const { fitted, training } = model;
  let scheme = "leave-one-out";
  if (trees === "forest") scheme = "out-of-bag trees";
  if (fitted.kind === "knn" && refitFolds(training.data, fitted.options, holdout))
    scheme = "leave-one-out, space refitted in folds";
  if (trees === "boosted" || (model.type === "randomForest" && excludesOthers(holdout))) scheme = "ten folds";
  return usesAllTrees(model, holdout) ? "all trees" : scheme;
}

function leftOutOf({ groups, buffer, like }: IndependenceOptions, holdout: Holdout): string[] {
  const excluded = [
    groups ? "its group" : holdout.revisits && "its plot's other measurements",
    buffer !== undefined && `rows within ${buffer}`,
  ].filter(Boolean);
  const without = excluded.length ? [`each row without ${excluded.join(" or ")}`] : [];
  return like ? [...without, "at distances matched to the raster's"] : without;
}

/** What qualifies the accuracy of a model's independent predictions. It warns of the gravest. */
export function caveatsOf(model: Model, holdout: Holdout): string[] {
  const { fitted, specification } = model;
  const kind = fitted.kind === "knn" ? kindOf(fitted.options) : undefined;
  const sawResponses = Boolean(kind?.refitFolds) || (kind?.trees === "forest" && excludesOthers(holdout));
  const ofSpace = usesAllTrees(model, holdout)
    ? "These trees were fitted with each row's own response, so the figures are optimistic."
    : sawResponses &&
      !holdout.refit &&
      "The space was fitted with the responses that are held out, so the figures may be optimistic. { refit: true } refits it.";
  return [
    ...revisitNote(holdout),
    ...clusterCaveat(holdout),
    ...[ofSpace, specification.choice].filter((text): text is string => Boolean(text)),
  ];
}
