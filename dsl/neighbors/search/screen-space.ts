import type { Columns } from "../../common/columns";
import { dot, sum, variance } from "../../numeric/statistics";
import type { GowerSpace, LinearSpace } from "../space";
import { largestGap } from "./margin";

/** The screen's origin and axes affect only speed, so a sample of the rows is enough to choose them. */
const sampleSize = 1000;
/** With fewer rows or more axes than these, finding the principal axes takes longer than it is likely to save. */
const leastRowsToRotate = 128;
const mostAxesToRotate = 300;

/** Where Euclidean coordinates are screened: centred, scaled alike to suit float32, and turned to principal axes. */
export function euclideanScreen(coordinates: Columns): LinearSpace {
  const dimensions = coordinates.length;
  const sample = coordinates.map(sampleOf);
  const center = Float64Array.from(sample, middleValue);
  const extent = coordinates.reduce((most, values, axis) => Math.max(most, largestGap(values, center[axis])), 0);
  const unit = extent === 0 ? 1 : Math.max(extent * 2 ** -30, 2 ** -1000);
  const isWorthRotating =
    dimensions > 2 && dimensions <= mostAxesToRotate && coordinates[0].length >= leastRowsToRotate;
  const rotates = isWorthRotating && extent > 0 && extent < Infinity;
  const rotation = rotates
    ? principalAxes(sample.map((values, axis) => values.map((value) => (value - center[axis]) / extent)))
    : null;
  return { kind: "linear", center, scale: new Float64Array(dimensions).fill(unit), rotation, dimensions };
}

/** Where Gower's distance is screened: numbers over their ranges, and categories as they are. */
export function gowerScreen({ ranges }: GowerSpace, training: Columns): LinearSpace {
  const center = Float64Array.from(training, (values) => middleValue(sampleOf(values)));
  const scale = ranges.map((range) => range || 1);
  return { kind: "linear", center, scale, rotation: null, dimensions: ranges.length };
}

/** How many axes, from the first and in eights, hold most of the variance. Bounds on the rest seldom repay their test. */
export function leadingAxes(axes: Columns): number {
  const variances = axes.map((values) => variance(sampleOf(values)));
  const wanted = 0.9 * sum(variances);
  let count = 8;
  while (count < axes.length && sum(variances.slice(0, count)) < wanted) count += 8;
  return Math.min(count, axes.length);
}

function sampleOf(values: Float64Array): Float64Array {
  const sample = new Float64Array(Math.min(values.length, sampleSize));
  for (let i = 0; i < sample.length; i++) sample[i] = values[Math.floor((i * values.length) / sample.length)];
  return sample;
}

/** Unlike the mean, this stays among the rows when one lies far out, and float32 is finest near the origin. */
function middleValue(values: Float64Array): number {
  return values.slice().sort()[values.length >> 1];
}

/** A rotation that puts the axes of greatest variance first, or `null` if it is not rigid enough for the margin. */
function principalAxes(columns: Columns): Float64Array | null {
  const { EigenvalueDecomposition } = require("ml-matrix") as typeof import("ml-matrix");
  const count = columns[0].length;
  const sums = columns.map((values) => sum(values));
  // Rounding flushes the tiniest entries to zero, which keeps the decomposition clear of underflow.
  const scatter = columns.map((a, i) => columns.map((b, j) => Math.fround(dot(a, b) - (sums[i] * sums[j]) / count)));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(scatter, { assumeSymmetric: true });
  const rows = eigenvectorMatrix.to2DArray().map((row) => Float64Array.from(row).reverse());
  const isRigid = rows.every((a, i) => rows.every((b, j) => Math.abs(dot(a, b) - Number(i === j)) < 1e-12));
  return isRigid ? Float64Array.from(rows.flatMap((row) => [...row])) : null;
}
