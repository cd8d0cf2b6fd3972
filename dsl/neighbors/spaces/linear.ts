import type { Columns } from "../../common/columns";
import { mean, standardDeviation } from "../../numeric/statistics";
import type { LinearSpace } from "../space";

/** A fitted space, with the positions of the predictors that it found collinear and gives no weight. */
export interface LinearSpaceFit {
  space: LinearSpace;
  collinear: number[];
}

/** Columns less their mean, over their standard deviation. */
export interface Standardised {
  z: Float64Array[];
  center: Float64Array;
  scale: Float64Array;
}

export function standardise(columns: Columns): Standardised {
  const { center, scale } = euclideanSpace(columns);
  return { z: columns.map((column, j) => column.map((value) => (value - center[j]) / scale[j])), center, scale };
}

/** The space whose axes are weighted sums of the standardised predictors, each stretched by its factor. */
export function rotatedSpace({ center, scale }: Standardised, axes: Columns, stretch: readonly number[]): LinearSpace {
  const dimensions = stretch.length;
  const rotation = new Float64Array(center.length * dimensions);
  stretch.forEach((factor, axis) =>
    axes[axis].forEach((weight, j) => (rotation[j * dimensions + axis] = weight * factor)),
  );
  return { kind: "linear", center, scale, rotation, dimensions };
}

/** The predictors as given. */
export function rawSpace(dimensions: number): LinearSpace {
  const scale = new Float64Array(dimensions).fill(1);
  return { kind: "linear", center: new Float64Array(dimensions), scale, rotation: null, dimensions };
}

/** Standardised predictors. */
export function euclideanSpace(x: Columns): LinearSpace {
  const center = Float64Array.from(x, (column) => mean(column));
  const scale = Float64Array.from(x, (column) => standardDeviation(column));
  return { kind: "linear", center, scale, rotation: null, dimensions: x.length };
}
