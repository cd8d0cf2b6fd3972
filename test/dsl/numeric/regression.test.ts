import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { leaveOneOutLinear, leaveOneOutLogistic } from "../../../dsl/numeric/leave-one-out";
import { fitLinear, fitLogistic, linearPredictor, logistic } from "../../../dsl/numeric/regression";
import { assertClose, holds } from "../../support/checks";
import { regressionSample } from "./samples";

const column = (...values) => Float64Array.from(values);

function refitEach(fit, x, y) {
  return y.map((_, left) => {
    const without = (values) => values.filter((_, row) => row !== left);
    return linearPredictor(x, fit(x.map(without), without(y)).coefficients, y.length)[left];
  });
}

test("the later of two collinear columns is aliased, whatever their sizes", () => {
  const { x, y } = regressionSample(1, 30, 2);
  const plain = fitLinear(x, y);
  const fit = fitLinear([x[0], x[1], x[1].map((value) => 1e6 * value), x[2]], y);
  assertClose(fit.coefficients, [plain.coefficients[0], plain.coefficients[1], NaN, plain.coefficients[2]]);
  assert.deepEqual([fit.rank, fit.residualDf], [3, 27]);
});

test("more columns than rows fit exactly, with no standard errors", () => {
  const { x, y } = regressionSample(1, 3, 4);
  const fit = fitLinear(x, y);
  assertClose(fit.fitted, y);
  assertClose([fit.rank, fit.sigma, fit.pValue, fit.coefficients[3]], [3, NaN, NaN, NaN]);
});

test("separation is flagged, complete or not, and a steep but finite fit is not", () => {
  const separated = (x, y) => fitLogistic([x.map(() => 1), x], y).separated;
  assert.equal(separated(column(1, 2, 3, 4, 5, 6), column(0, 0, 0, 1, 1, 1)), true);
  assert.equal(separated(column(0, 0, 0, 0, 1, 1), column(0, 1, 0, 1, 1, 1)), true);
  assert.equal(separated(column(-90, 2, 3, 4, 5, 90), column(0, 0, 1, 0, 1, 1)), false);
});

test("leaving one out equals refitting without each row", () => {
  holds(
    fc.property(fc.nat(), fc.integer({ min: 25, max: 60 }), fc.integer({ min: 1, max: 3 }), (seed, n, p) => {
      const { x, y, classes } = regressionSample(seed, n, p);
      assertClose(leaveOneOutLinear(x, y), refitEach(fitLinear, x, y), 1e-9);
      assertClose(leaveOneOutLogistic(x, classes), refitEach(fitLogistic, x, classes).map(logistic), 1e-6);
    }),
    25,
  );
});

test("the only row of a category has no leave-one-out prediction", () => {
  const { x, y, classes } = regressionSample(2, 30, 1);
  x.push(y.map((_, row) => Number(row === 4)));
  for (const values of [leaveOneOutLinear(x, y), leaveOneOutLogistic(x, classes)])
    assert.deepEqual(
      [...values.keys()].filter((row) => Number.isNaN(values[row])),
      [4],
    );
});
