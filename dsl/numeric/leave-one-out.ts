import type { Columns } from "../common/columns";
import { runWork, type WorkOptions } from "../common/work";
import { Qr } from "./qr";
import { fitLogistic, linearPredictor, logistic } from "./regression";
import { dot } from "./statistics";

/** Each row's leverage, or `NaN` where the other rows say nothing of it, as for the only row of a category. */
function leverages(basis: Columns, rowCount: number): Float64Array {
  const total = new Float64Array(rowCount);
  for (const column of basis) for (let row = 0; row < rowCount; row++) total[row] += column[row] ** 2;
  return total.map((leverage) => (leverage > 1 - 1e-10 ? NaN : leverage));
}

/** Each row as predicted by a linear fit to all the others; `NaN` where they cannot predict it. */
export function leaveOneOutLinear(x: Columns, y: Float64Array): Float64Array {
  const qr = new Qr(x);
  const residuals = qr.residuals(y);
  return leverages(qr.basis(), y.length).map((leverage, row) => y[row] - residuals[row] / (1 - leverage));
}

/** Each row's probability from a logistic fit to all the others; `NaN` where they cannot predict it. */
export function leaveOneOutLogistic(x: Columns, y: Float64Array, options: WorkOptions = {}): Float64Array {
  const fit = fitLogistic(x, y);
  const logOdds = linearPredictor(x, fit.coefficients, y.length);
  const roots = fit.fitted.map((p) => Math.sqrt(p * (1 - p)));
  const weighted = x.map((column) => column.map((value, row) => value * roots[row]));
  // In these coordinates the full fit's information matrix is the identity.
  const whitened = new Qr(weighted, 1e-11).basisCoefficients().map((axis) => linearPredictor(x, axis, y.length));
  const stable = fit.converged && !fit.separated;
  return runWork("Leaving out each row", y.length, options, (work) =>
    leverages(new Qr(x).basis(), y.length).map((leverage, row) => {
      work.advance();
      if (Number.isNaN(leverage)) return NaN;
      return (stable ? nudgedFit(whitened, y, logOdds, row) : undefined) ?? freshFit(x, y, row);
    }),
  );
}

/**
 * Newton steps from the full fit that keep its curvature, less the row's own part. Each costs n·p, not n·p², and the
 * solution is the same. Gives `undefined` if the row moves the fit too far for that.
 */
function nudgedFit(x: Columns, y: Float64Array, start: Float64Array, left: number): number | undefined {
  const own = x.map((column) => column[left]);
  const weight = logistic(start[left]) * logistic(-start[left]);
  const downdate = weight / (1 - weight * dot(own, own));
  const logOdds = start.slice();
  const residuals = new Float64Array(y.length);
  for (let round = 0; round < 30; round++) {
    for (let row = 0; row < y.length; row++) residuals[row] = y[row] - logistic(logOdds[row]);
    residuals[left] = 0;
    const gradient = x.map((column) => dot(column, residuals));
    const along = downdate * dot(own, gradient);
    const step = gradient.map((value, axis) => value + along * own[axis]);
    if (dot(step, step) < 1e-16) return logistic(logOdds[left] + dot(step, own));
    const change = linearPredictor(x, step, y.length);
    for (let row = 0; row < y.length; row++) logOdds[row] += change[row];
  }
  return undefined;
}

function freshFit(x: Columns, y: Float64Array, left: number): number {
  const without = (values: Float64Array): Float64Array => values.filter((_, row) => row !== left);
  const { coefficients } = fitLogistic(x.map(without), without(y));
  return logistic(linearPredictor(x, coefficients, y.length)[left]);
}
