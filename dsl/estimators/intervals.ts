import { pick, range } from "../common/columns";
import { DataError } from "../common/errors";
import { groupBy } from "../common/group-by";
import { bareOption } from "../common/message";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import { median } from "../numeric/statistics";
import { type BoundsCurve, boundOnCurve } from "./bounds-curve";
import type { Estimate } from "./estimator";
import { makeFolds } from "./folds";
import { boundsCurve, type Evidence, evidenceAt, independentRows, rowsNeeded } from "./skewed-intervals";
import { type SymmetricCalibration, symmetricBound } from "./symmetric-intervals";
import type { Target, TrainingData } from "./training-data";

/** What turns one target's predictions into conformal intervals. It is plain data, for worker threads. */
export type Calibration = BoundsCurve | SymmetricCalibration;

/** One bound of each prediction: `side` is 0 for the lower and 1 for the upper. */
export function intervalBound(estimate: Estimate, calibration: Calibration, side: number): Float64Array {
  return calibration.kind === "skewed"
    ? boundOnCurve(estimate.values, calibration, side)
    : symmetricBound(estimate, calibration, side);
}

/** The training rows' own intervals are calibrated in this many folds. */
const FOLDS = 20;
/** Rows with the same predictors share a prediction once they are so many that none sways it. */
const LEAST_TWINS = 20;

/** Calibrates skewed intervals on the training rows' independent predictions. Errors within a group may be correlated. */
export class Calibrator {
  private readonly twins: number[][];

  constructor(
    private readonly data: TrainingData,
    private readonly level: number,
    private readonly groups?: Float64Array,
  ) {
    const byPredictors = groupBy(range(data.ids.length), (row) => data.x.map((column) => column[row]).join());
    this.twins = byPredictors.filter((rows) => rows.length >= LEAST_TWINS);
  }

  /** For new rows. */
  curve(target: Target, independent: Estimate, rows = range(this.data.ids.length)): BoundsCurve {
    const least = target.values.some((value) => value < 0) ? -Infinity : 0;
    return boundsCurve(this.evidence(target, independent, rows), this.level, least);
  }

  /** Both bounds of the training rows' `predicted` values, none helped by the errors of its own row or group. */
  ownBounds(target: Target, independent: Estimate, predicted: Float64Array): Float64Array[] {
    const bounds = [predicted.slice(), predicted.slice()];
    for (const { train, test } of makeFolds({ groups: this.groups }, this.data.ids, { count: FOLDS })) {
      const curve = this.curve(target, independent, train);
      bounds.forEach((all, side) =>
        boundOnCurve(pick(predicted, test), curve, side).forEach((bound, i) => (all[test[i]] = bound)),
      );
    }
    return bounds;
  }

  /** Says which targets have too few rows for the level. */
  warnIfFew(targets: readonly Target[], independent: readonly Estimate[]): void {
    const [needed, rows] = [rowsNeeded(this.level), range(this.data.ids.length)];
    const few = targets.filter(
      (target, i) => !target.levels && independentRows(this.evidence(target, independent[i], rows)) < needed,
    );
    if (few.length)
      warn({
        code: "few-plots-for-interval",
        text:
          `An interval at level ${this.level} needs ${counted(needed, "independent plot")}, and ` +
          `${listOf(few.map(({ name }) => name))} has fewer${this.groups ? ", because errors within a group are correlated" : ""}. ` +
          `So the interval spans the whole observed range, and its coverage may still be too low. Use a lower ${bareOption("level")}, or more plots.`,
      });
  }

  private evidence({ name, values: observed }: Target, independent: Estimate, rows: number[]): Evidence {
    const predicted = independent.values.slice();
    const isKnown = (row: number): boolean => Number.isFinite(observed[row] - independent.values[row]);
    // Such rows' predictions differ only by the row left out, so the nearest would be those with the least errors.
    for (const twins of this.twins.map((all) => all.filter(isKnown))) {
      const shared = median(pick(predicted, twins));
      for (const row of twins) predicted[row] = shared;
    }
    const known = rows.filter(isKnown);
    if (known.length) return evidenceAt({ observed, predicted, groups: this.groups }, known);
    throw new DataError(
      `An interval for ${quote(name)} needs training rows with both a value and an independent prediction, and ` +
        "there are too few. Fill in more of its values, or leave interval out.",
    );
  }
}
