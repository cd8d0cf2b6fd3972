import { categorical } from "../../common/columns";
import { OptionError } from "../../common/errors";
import { is, type Rules } from "../../common/options";
import type { Estimate, Needs } from "../../estimators/estimator";
import { type Calibration, Calibrator, intervalBound } from "../../estimators/intervals";
import { calibrateSymmetric } from "../../estimators/symmetric-intervals";
import type { Target } from "../../estimators/training-data";
import { clusterCaveat, unitsOf } from "../../holdout/report";
import type { IndependenceOptions } from "../../holdout/holdout";
import { withDefaultRefit, estimateHeldOut, holdoutOf } from "./independent";
import type { Model } from "../model";

/** Options that ask for an interval around each predicted number. */
export interface IntervalOptions extends IndependenceOptions {
  /** Adds `<response>.lower` and `.upper`: a conformal interval at this level, such as 0.9. Default: none. */
  interval?: number;
  /**
   * `"symmetric"` reaches as far below a prediction as above it, even below 0, and holds only on average over low and
   * high predictions. It does not `refit` unless told to. Default `"skewed"`: follows the distribution of the errors at
   * plots with similar predictions.
   */
  intervalMethod?: "skewed" | "symmetric";
}

export const intervalRules: Rules<Omit<IntervalOptions, keyof IndependenceOptions>> = {
  interval: is.fraction,
  intervalMethod: is.oneOf(["skewed", "symmetric"]),
};

/** For each target, the lower and the upper bounds of its rows, or nothing if it has no interval. */
export type Bounds = (Float64Array[] | undefined)[];

/** What the predictions must bring for their intervals. */
export function intervalNeeds({ interval, intervalMethod }: IntervalOptions, caller: string): Needs {
  if (intervalMethod && interval === undefined)
    throw new OptionError(
      `${caller}: intervalMethod applies only to an interval. Give its level, as in interval: 0.9.`,
    );
  return { localScale: intervalMethod === "symmetric" };
}

/** A calibration for each target that is a number. None, unless the options ask for an interval. */
export function calibrationsOf(
  model: Model,
  targets: readonly Target[],
  options: IntervalOptions,
): (Calibration | undefined)[] {
  const level = options.interval;
  if (level === undefined) return [];
  const { independent, calibrator } = heldOut(model, targets, level, options);
  return targets.map((target, i) =>
    target.levels
      ? undefined
      : (calibrator?.curve(target, independent[i]) ?? calibrateSymmetric(target, independent[i], level)),
  );
}

export function boundsOf(estimates: Estimate[], calibrations: (Calibration | undefined)[]): Bounds {
  return calibrations.map((each, i) => each && [0, 1].map((side) => intervalBound(estimates[i], each, side)));
}

/** The bounds of the training rows' own `estimates`. */
export function independentBounds(
  model: Model,
  targets: readonly Target[],
  estimates: Estimate[],
  options: IntervalOptions,
): Bounds {
  if (options.interval === undefined || options.intervalMethod === "symmetric")
    return boundsOf(estimates, calibrationsOf(model, targets, options));
  const { independent, calibrator } = heldOut(model, targets, options.interval, options);
  return targets.map((target, i) =>
    target.levels ? undefined : calibrator!.ownBounds(target, independent[i], estimates[i].values),
  );
}

/** The predictions to calibrate on and, for skewed intervals, what does it. */
function heldOut(
  model: Model,
  targets: readonly Target[],
  level: number,
  options: IntervalOptions,
): { independent: Estimate[]; calibrator?: Calibrator } {
  if (targets.every(({ levels }) => levels))
    throw new OptionError(
      "An interval is for numbers, and only classes are predicted. See predictProbability, or the prob layer.",
    );
  const isSymmetric = options.intervalMethod === "symmetric";
  const holdout = holdoutOf(model, isSymmetric ? withDefaultRefit(model, options) : options);
  clusterCaveat(holdout);
  const independent = estimateHeldOut(model, targets, { localScale: isSymmetric }, { ...holdout, isQuiet: true });
  if (isSymmetric) return { independent };
  const units = unitsOf(holdout);
  const calibrator = new Calibrator(model.training.data, level, units && categorical(units).values);
  calibrator.warnIfFew(targets, independent);
  return { independent, calibrator };
}
