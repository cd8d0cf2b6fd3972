import type { Columns } from "../common/columns";
import { fUpperTail } from "./distributions";
import { Qr } from "./qr";
import { dot, mean, sumOfSquares } from "./statistics";

/** What linear and logistic fits share. All of it is plain data. */
interface Estimates {
  /** One for each column of the model matrix; `NaN` where it is aliased. */
  coefficients: Float64Array;
  /** The coefficients' covariance matrix, row after row. */
  covariance: Float64Array;
  /** The fitted mean or probability of each row. */
  fitted: Float64Array;
  rank: number;
  residualDf: number;
  aic: number;
}

export interface LinearFit extends Estimates {
  kind: "linear";
  /** The residual standard error. */
  sigma: number;
  rSquared: number;
  adjustedRSquared: number;
  /** The F test of all terms but the intercept, on (`modelDf`, `residualDf`). */
  fStatistic: number;
  modelDf: number;
  pValue: number;
}

export interface LogisticFit extends Estimates {
  kind: "logistic";
  deviance: number;
  nullDeviance: number;
  nullDf: number;
  converged: boolean;
  /** The predictors tell the classes apart perfectly in some rows, so some coefficients have no finite estimate. */
  separated: boolean;
}

export type RegressionFit = LinearFit | LogisticFit;

const hasIntercept = (x: Columns): boolean => x.length > 0 && x[0].every((value) => value === 1);

export const logistic = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** Xβ for `rowCount` rows. An aliased column adds nothing, but a missing value in it still makes the row missing. */
export function linearPredictor(x: Columns, coefficients: ArrayLike<number>, rowCount: number): Float64Array {
  const total = new Float64Array(rowCount);
  x.forEach((column, position) => {
    const coefficient = coefficients[position] || 0;
    for (let row = 0; row < rowCount; row++) total[row] += coefficient * column[row];
  });
  return total;
}

/** Least squares on a model matrix with no missing value, as R's `lm`. An intercept is a first column of ones. */
export function fitLinear(x: Columns, y: Float64Array): LinearFit {
  const qr = new Qr(x);
  const residuals = qr.residuals(y);
  const intercept = Number(hasIntercept(x));
  const [count, residualDf, modelDf] = [y.length, y.length - qr.rank, qr.rank - intercept];
  const unexplained = dot(residuals, residuals);
  const total = intercept ? sumOfSquares(y) : dot(y, y);
  const rSquared = total === 0 ? NaN : modelDf === 0 ? 0 : 1 - unexplained / total;
  const variance = residualDf ? unexplained / residualDf : NaN;
  const fStatistic = modelDf && total ? (total - unexplained) / modelDf / variance : NaN;
  return {
    kind: "linear",
    coefficients: qr.solve(y),
    covariance: qr.inverseCrossProduct().map((value) => value * variance),
    fitted: y.map((value, row) => value - residuals[row]),
    rank: qr.rank,
    residualDf,
    aic: count * (Math.log((2 * Math.PI * unexplained) / count) + 1) + 2 * (qr.rank + 1),
    sigma: Math.sqrt(variance),
    rSquared,
    adjustedRSquared: residualDf ? 1 - ((1 - rSquared) * (count - intercept)) / residualDf : NaN,
    fStatistic,
    modelDf,
    pValue: fUpperTail(fStatistic, modelDf, residualDf),
  };
}

/** Keeps probabilities off 0 and 1, where a row would have no weight. */
const boundedLogistic = (logOdds: number): number =>
  Math.min(1 - Number.EPSILON, Math.max(Number.EPSILON, logistic(logOdds)));

const devianceOf = (y: Float64Array, fitted: Float64Array): number =>
  y.reduce((total, value, row) => total - 2 * Math.log(value ? fitted[row] : 1 - fitted[row]), 0);

/**
 * Logistic regression of a 0 or 1 response by reweighted least squares. It starts and stops where R's `glm` does,
 * because R's standard errors come from the weights of the last step but one.
 */
export function fitLogistic(x: Columns, y: Float64Array): LogisticFit {
  let logOdds = y.map((value) => (value ? 1 : -1) * Math.log(3));
  let fitted = logOdds.map(boundedLogistic);
  let deviance = devianceOf(y, fitted);
  for (let step = 1; ; step++) {
    const roots = fitted.map((p) => Math.sqrt(p * (1 - p)));
    const weighted = x.map((column) => column.map((value, row) => value * roots[row]));
    const qr = new Qr(weighted, 1e-11);
    const coefficients = qr.solve(roots.map((root, row) => root * logOdds[row] + (y[row] - fitted[row]) / root));
    const before = { logOdds, deviance };
    logOdds = linearPredictor(x, coefficients, y.length);
    fitted = logOdds.map(boundedLogistic);
    deviance = devianceOf(y, fitted);
    const converged = Math.abs(deviance - before.deviance) < 1e-8 * (deviance + 0.1);
    if (!converged && step < 25) continue;
    const intercept = hasIntercept(x);
    return {
      kind: "logistic",
      coefficients,
      covariance: qr.inverseCrossProduct(),
      fitted,
      rank: qr.rank,
      residualDf: y.length - qr.rank,
      aic: deviance + 2 * qr.rank,
      deviance,
      nullDeviance: devianceOf(y, new Float64Array(y.length).fill(intercept ? mean(y) : 0.5)),
      nullDf: y.length - Number(intercept),
      converged,
      // Separated rows gain about 1 in log-odds at every step, long after the deviance has settled.
      separated: logOdds.some((value, row) => Math.abs(value) > 10 && Math.abs(value - before.logOdds[row]) > 0.5),
    };
  }
}
