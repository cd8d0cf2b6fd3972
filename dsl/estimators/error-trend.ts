import { pick, range } from "../common/columns";
import { groupBy } from "../common/group-by";
import { dot, mean, sum, sumOfSquares } from "../numeric/statistics";

// What errors have in common: a trend with the prediction, and a likeness within groups.

/** Observed values as `center + scale × score`, the first two being straight lines in the prediction. */
export interface ErrorTrend {
  center(predicted: number): number;
  scale(predicted: number): number;
  scores: Float64Array;
}

/** As a share of the mean scale. Without it, a line that nears 0 would claim certainty. */
const LEAST_SCALE = 0.25;
/** The two lines have this many coefficients. */
const COEFFICIENTS = 4;
/** With fewer independent rows, the lines would follow chance. */
const LEAST_ROWS = 30;

/** `worth` is how many independent rows these are worth, and `least` the least that can be observed. */
export function errorTrend(observed: Float64Array, predicted: Float64Array, worth: number, least: number): ErrorTrend {
  if (worth < LEAST_ROWS) {
    const scores = observed.map((value, row) => value - predicted[row]);
    return { center: (at) => at, scale: assumedScale(predicted, least), scores };
  }
  const fit = (weights: Float64Array): ErrorTrend => {
    // Leaving a row out moves its prediction away from it, so a falling line is an artefact.
    const center = line(predicted, observed, weights, 0);
    const errors = observed.map((value, row) => value - center(predicted[row]));
    const sizes = errors.map(Math.abs);
    const [size, floor] = [line(predicted, sizes, weights), LEAST_SCALE * mean(sizes) || 1];
    const scale = (at: number): number => Math.max(size(at), floor);
    // The lines lie closer to the rows that they were fitted to than to new ones.
    const widening = Math.sqrt(worth / (worth - COEFFICIENTS));
    return { center, scale, scores: errors.map((error, row) => (widening * error) / scale(predicted[row])) };
  };
  // Unweighted, the lines would chase the few largest errors.
  const { scale } = fit(predicted.map(() => 1));
  return fit(predicted.map((at) => scale(at) ** -2));
}

/** Where the rows are too few to tell: the errors of an amount grow in step with it, once it is above the mean. */
export function assumedScale(predicted: Float64Array, least: number): (predicted: number) => number {
  const usual = mean(predicted);
  return (at) => (least === 0 && usual > 0 ? Math.max(1, at / usual) : 1);
}

function line(x: Float64Array, y: Float64Array, weights: Float64Array, leastSlope = -Infinity): (at: number) => number {
  const [meanX, meanY] = [x, y].map(
    (values) =>
      values[0] +
      dot(
        values.map((value) => value - values[0]),
        weights,
      ) /
        sum(weights),
  );
  const gaps = x.map((value) => value - meanX);
  const weighted = gaps.map((gap, row) => gap * weights[row]);
  const slope = Math.max(
    leastSlope,
    dot(
      weighted,
      y.map((value) => value - meanY),
    ) / dot(weighted, gaps) || 0,
  );
  return (at) => meanY + slope * (at - meanX);
}

/**
 * How many rows are worth one independent row (Kish): 1 if errors within a group are uncorrelated, and the group's size
 * if perfectly correlated.
 */
export function designEffect(errors: Float64Array, groups?: Float64Array): number {
  if (!groups) return 1;
  const count = errors.length;
  const parts = groupBy(range(groups.length), (row) => groups[row]).map((rows) => pick(errors, rows));
  if (parts.length === count) return 1;
  const size = sum(parts.map(({ length }) => length ** 2)) / count;
  if (parts.length === 1) return size;
  const within = sum(parts.map(sumOfSquares)) / (count - parts.length);
  const between = (sumOfSquares(errors) - within * (count - parts.length)) / (parts.length - 1);
  const correlation = (between - within) / (between + ((count - size) / (parts.length - 1) - 1) * within);
  return 1 + (size - 1) * (Number.isNaN(correlation) ? 1 : Math.max(0, correlation));
}
