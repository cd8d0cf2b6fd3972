import { type Columns, range } from "../common/columns";
import { Qr } from "./qr";
import { linearPredictor } from "./regression";
import { dot } from "./statistics";

// Every matrix here is a list of columns.

/** The sum of the columns, each times its weight. */
export function combine(columns: Columns, weights: ArrayLike<number>): Float64Array {
  return linearPredictor(columns, weights, columns[0].length);
}

/** AᵀB. */
export function crossProduct(a: Columns, b: Columns): Float64Array[] {
  return b.map((right) => Float64Array.from(a, (left) => dot(left, right)));
}

/** Orthonormal columns that span some given ones. */
export interface Basis {
  vectors: Float64Array[];
  /** For each vector, the weights that make it from the given columns; 0 for a redundant column. */
  weights: Float64Array[];
  /** The given columns that the earlier ones already span. */
  redundant: number[];
}

/** Of two collinear columns the later is left out, as in R. */
export function orthonormalBasis(columns: Columns): Basis {
  const qr = new Qr(columns);
  const vectors = qr.basis();
  return {
    vectors,
    weights: vectors.map((vector) => qr.solve(vector).map((weight) => weight || 0)),
    redundant: range(columns.length).filter((column) => !qr.kept.includes(column)),
  };
}

/** Singular values, largest first, with their left vectors. */
export function singularValues(matrix: Columns): { values: number[]; left: Float64Array[] } {
  const { Matrix, SingularValueDecomposition } = require("ml-matrix") as typeof import("ml-matrix");
  const rows = new Matrix(matrix.map((column) => Array.from(column))).transpose();
  const { diagonal, leftSingularVectors } = new SingularValueDecomposition(rows, { autoTranspose: true });
  const values = diagonal.slice(0, Math.min(rows.rows, rows.columns));
  return { values, left: values.map((_, axis) => Float64Array.from(leftSingularVectors.getColumn(axis))) };
}
