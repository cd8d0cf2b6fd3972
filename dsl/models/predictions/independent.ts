import { OptionError } from "../../common/errors";
import { adviceFor } from "../../common/message";
import { warn } from "../../common/warn";
import { withoutWarnings } from "../../common/withheld-warnings";
import { counted, listOf } from "../../common/wording";
import type { Estimate, Needs } from "../../estimators/estimator";
import type { MethodKind } from "../../estimators/method-kind";
import { kindOf } from "../../estimators/methods";
import type { Target } from "../../estimators/training-data";
import { type Holdout, type IndependenceOptions, resolveHoldout } from "../../holdout/holdout";
import type { Model } from "../model";
import { plotsOf } from "../plots-of";

/** How the trees of a model, or of its space, are grown, if it has any. */
export function treesOf({ fitted }: Model): MethodKind["trees"] {
  if (fitted.kind === "knn") return kindOf(fitted.options).trees;
  return "forests" in fitted ? "forest" : "models" in fitted ? "boosted" : undefined;
}

/** How `accuracy` holds a model's rows out: a space that the responses shaped is refitted, unless the options say not. */
export function holdoutOf(model: Model, options: IndependenceOptions): Holdout {
  const holdout = resolveHoldout({ ...options, refit: options.refit ?? true }, model.training);
  return { ...holdout, plots: () => withoutWarnings(() => plotsOf(model.training)) };
}

/**
 * The options with the default of R and Python, which keeps the space that was fitted to all rows. A forest's
 * out-of-bag trees have seen a plot's other visits, so with remeasured plots it is refitted all the same.
 */
export function withDefaultRefit<Options extends IndependenceOptions>(model: Model, options: Options): Options {
  if (options.refit !== undefined) return options;
  if (treesOf(model) !== "forest" || options.groups === false) return { ...options, refit: false };
  // The holdout that is then made from these options gives any warning.
  const { revisits } = withoutWarnings(() => resolveHoldout({ coordinates: options.coordinates }, model.training));
  return { ...options, refit: Boolean(revisits) };
}

/** The predictions of `predictIndependent`. */
export function estimateIndependent(
  model: Model,
  targets: readonly Target[],
  needs: Needs,
  options: IndependenceOptions,
): Estimate[] {
  return estimateHeldOut(model, targets, needs, holdoutOf(model, withDefaultRefit(model, options)));
}

/** Predicts each training row without the rows that the holdout excludes. */
export function estimateHeldOut(model: Model, targets: readonly Target[], needs: Needs, holdout: Holdout): Estimate[] {
  const { estimates, neighbors } = model.estimator.independent(targets, holdout, needs);
  const complete = estimates.filter((_, i) => !targets[i].values.includes(NaN));
  // The search itself warns of rows without a donor.
  const hasDonor = (row: number): boolean => !model.training.data.donors || neighbors!.rows[row * neighbors!.k] >= 0;
  const lacking = model.training.table.ids.filter(
    (_, row) => hasDonor(row) && complete.some(({ values }) => Number.isNaN(values[row])),
  );
  if (lacking.length)
    warn({
      code: "no-independent-prediction",
      text:
        `No independent prediction for ${counted(lacking.length, "row")} (${listOf(lacking)}): ` +
        (model.type === "lm" || model.type === "logit"
          ? "they cannot be predicted from the other rows, as happens to the only row of a category."
          : `they are not out-of-bag for any tree, or no neighbour has any weight. ${adviceFor("never-out-of-bag", "Use more trees, or wider weights.")}`),
    });
  return estimates;
}

/** Options that would be silently of no effect on new rows. */
export function refuseIndependence(options: IndependenceOptions, caller: string): void {
  const names = ["groups", "buffer", "like", "coordinates", "trees", "refit"] as const;
  const given = names.find((name) => options[name] !== undefined);
  if (given)
    throw new OptionError(
      `${caller}: ${given} concerns independent predictions of the training rows, and none is made here. Leave it out.`,
    );
}
