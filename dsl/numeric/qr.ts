import type { Columns } from "../common/columns";
import { dot } from "./statistics";

/**
 * Householder QR that takes columns in their order and passes over any that the earlier ones explain. That is how R
 * decides which of several collinear terms is aliased; a library that pivots by size would choose another.
 */
export class Qr {
  /** Positions of the columns that are not aliased. */
  readonly kept: number[] = [];
  /** Unit vectors; the jth acts on rows j and later. */
  private readonly reflectors: Float64Array[] = [];
  /** The columns of the upper triangle. */
  private readonly triangle: Float64Array[] = [];
  private readonly columnCount: number;

  /** A column is aliased when less than `tolerance` of its length is new. */
  constructor(columns: Columns, tolerance = 1e-7) {
    this.columnCount = columns.length;
    columns.forEach((column, position) => {
      const rotated = this.rotate(column);
      const rest = rotated.subarray(this.rank);
      const length = Math.sqrt(dot(rest, rest));
      if (!(length > tolerance * Math.sqrt(dot(column, column)))) return;
      const diagonal = rest[0] > 0 ? -length : length;
      const norm = Math.sqrt(2 * length * (length + Math.abs(rest[0])));
      this.triangle.push(Float64Array.of(...rotated.subarray(0, this.rank), diagonal));
      rest[0] -= diagonal;
      for (let row = 0; row < rest.length; row++) rest[row] /= norm;
      this.reflectors.push(rest);
      this.kept.push(position);
    });
  }

  get rank(): number {
    return this.kept.length;
  }

  /** The least-squares coefficients for `y`; `NaN` for an aliased column. */
  solve(y: Float64Array): Float64Array {
    return this.backSubstitute(this.rotate(y));
  }

  /** What the columns leave of `y`. */
  residuals(y: Float64Array): Float64Array {
    return this.rotateBack(this.rotate(y).fill(0, 0, this.rank));
  }

  /** Orthonormal columns that span the kept ones. */
  basis(): Float64Array[] {
    return this.kept.map((_, axis) =>
      this.rotateBack(new Float64Array(this.reflectors[0].length).fill(1, axis, axis + 1)),
    );
  }

  /** For each column of `basis`, the coefficients that make it; `NaN` for an aliased column. */
  basisCoefficients(): Float64Array[] {
    return this.kept.map((_, axis) => this.backSubstitute(new Float64Array(this.rank).fill(1, axis, axis + 1)));
  }

  /** The inverse of XᵀX, row after row; `NaN` in the rows and columns that are aliased. */
  inverseCrossProduct(): Float64Array {
    const size = this.columnCount;
    const inverse = new Float64Array(size * size).fill(this.rank ? 0 : NaN);
    for (const column of this.basisCoefficients())
      for (let a = 0; a < size; a++) for (let b = 0; b < size; b++) inverse[a * size + b] += column[a] * column[b];
    return inverse;
  }

  private backSubstitute(rotated: Float64Array): Float64Array {
    const solution = new Float64Array(this.columnCount).fill(NaN);
    for (let axis = this.rank - 1; axis >= 0; axis--) {
      const value = rotated[axis] / this.triangle[axis][axis];
      solution[this.kept[axis]] = value;
      for (let above = 0; above < axis; above++) rotated[above] -= value * this.triangle[axis][above];
    }
    return solution;
  }

  private rotate(values: Float64Array): Float64Array {
    return this.reflectors.reduce(reflect, values.slice());
  }

  private rotateBack(values: Float64Array): Float64Array {
    return this.reflectors.reduceRight(reflect, values);
  }
}

function reflect(values: Float64Array, reflector: Float64Array): Float64Array {
  const rest = values.subarray(values.length - reflector.length);
  const twice = 2 * dot(rest, reflector);
  for (let row = 0; row < rest.length; row++) rest[row] -= twice * reflector[row];
  return values;
}
