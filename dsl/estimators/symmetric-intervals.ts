import { pick, range } from "../common/columns";
import { DataError } from "../common/errors";
import { bareOption } from "../common/message";
import { counted, quote } from "../common/wording";
import { mean } from "../numeric/statistics";
import type { Estimate } from "./estimator";
import { rowsNeeded } from "./skewed-intervals";
import type { Target } from "./training-data";

/** Conformal intervals that reach as far below a prediction as above it. */
export interface SymmetricCalibration {
  kind: "symmetric";
  /** The half-width, in units of the local scale. */
  multiple: number;
  /** Added to every local scale, to keep it above zero. */
  floor: number;
  /** The mean absolute error at some predicted values: the local scale of a model that has none of its own. */
  curve: { predicted: number[]; error: number[] };
}

/** As a share of the mean scale. Without it, a few look-alike neighbours would claim certainty. */
const FLOOR_SHARE = 0.25;
const MOST_BINS = 10;
const LEAST_BIN_SIZE = 50;

/** Calibrates on a target's independent predictions. */
export function calibrateSymmetric(target: Target, independent: Estimate, level: number): SymmetricCalibration {
  const errors = target.values.map((value, row) => Math.abs(value - independent.values[row]));
  const rows = range(errors.length).filter((row) => !Number.isNaN(errors[row]));
  // Rounding must not push a whole product, such as 20 × 0.95, to the next rank.
  const rank = Math.ceil((rows.length + 1) * level - 1e-9);
  if (rank > rows.length)
    throw new DataError(
      `An interval at level ${level} for ${quote(target.name)} needs ${counted(rowsNeeded(level), "training row")}, ` +
        `and there are ${rows.length}. Use a lower ${bareOption("level")}.`,
    );
  const curve = errorCurve(independent.values, errors, rows);
  const scales = pick(localScales(independent, curve), rows);
  const floor = FLOOR_SHARE * mean(scales) || 1;
  const scores = scales.map((scale, i) => errors[rows[i]] / (scale + floor)).sort();
  return { kind: "symmetric", multiple: scores[rank - 1], floor, curve };
}

export function symmetricBound(estimate: Estimate, calibration: SymmetricCalibration, side: number): Float64Array {
  const { multiple, floor, curve } = calibration;
  const signed = side ? multiple : -multiple;
  return localScales(estimate, curve).map((scale, row) => estimate.values[row] + signed * (scale + floor));
}

function errorCurve(predicted: Float64Array, errors: Float64Array, rows: number[]): SymmetricCalibration["curve"] {
  const sorted = [...rows].sort((a, b) => predicted[a] - predicted[b]);
  const count = Math.max(1, Math.min(MOST_BINS, Math.floor(rows.length / LEAST_BIN_SIZE)));
  const edge = (bin: number): number => Math.round((bin * rows.length) / count);
  const bins = range(count).map((bin) => sorted.slice(edge(bin), edge(bin + 1)));
  return {
    predicted: bins.map((bin) => mean(pick(predicted, bin))),
    error: bins.map((bin) => mean(pick(errors, bin))),
  };
}

function localScales(
  { values, localScale }: Estimate,
  { predicted, error }: SymmetricCalibration["curve"],
): Float64Array {
  if (localScale) return localScale.map((scale) => scale || 0);
  return values.map((value) => {
    const above = predicted.findIndex((knot) => knot > value);
    if (above <= 0) return error.at(above)!;
    const share = (value - predicted[above - 1]) / (predicted[above] - predicted[above - 1]);
    return error[above - 1] + share * (error[above] - error[above - 1]);
  });
}
