import assert from "node:assert/strict";
import { test } from "node:test";
import { distanceAccuracyOf } from "../../../dsl/accuracy/distance-accuracy";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { assertClose, withWarnings } from "../../support/checks";
import { columnOf, rowOf } from "./tables";

const distances = Float64Array.from(range(300), (row) => row / 30);
const ids = range(300).map((row) => `plot${row}`);

function classFit(chance, link) {
  const [random, levels] = [new Random(1), ["fir", "pine"]];
  const observed = { values: distances.map(() => 1), levels };
  const predicted = { values: distances.map((distance) => Number(random.next() < chance(distance))), levels };
  return distanceAccuracyOf({ variable: "type", ids, distances, observed, predicted }, { link });
}

function numberFit(size, link) {
  const random = new Random(1);
  const values = distances.map((distance, row) => (row % 2 ? 1 : -1) * (size(distance) + 0.2 * random.next()));
  const observed = { values: distances.map(() => 0) };
  return distanceAccuracyOf({ variable: "height", ids, distances, observed, predicted: { values } }, { link });
}

test("a share stays within 0 and 1, an error is never negative, and no data stays no data", () => {
  const fit = classFit((distance) => 1.4 - distance / 6);
  assert.deepEqual([fit.significant, fit.data.columns, fit.data.index], [true, ["distance", "correct"], ids]);
  assert.deepEqual(fit.predict([0, 100, NaN]), [1, 0, NaN]);
  assert.equal(numberFit((distance) => 10 - distance).predict(50), 0);
  assert.throws(() => fit.predict(-1), /cannot be negative/);
});

test("a number's outcome is its absolute error", () => {
  const fit = numberFit((distance) => 1 + 2 * distance);
  assert.deepEqual(fit.data.columns, ["distance", "error"]);
  assertClose(columnOf(fit.coefficients, "estimate"), [1.1, 2], 0.02);
  assert.throws(() => numberFit(() => 1, "logit"), /logit link is for classes/);
});

test("a piecewise fit finds the bend, and its band holds its curve", () => {
  const fit = numberFit((distance) => 1 + 3 * Math.max(distance - 6, 0), "piecewise");
  assertClose([fit.breakpoint, ...fit.predict([2, 8])], [6, 1.1, 7.1], 0.02);
  assert.deepEqual([fit.pValue, rowOf(fit.coefficients, fit.coefficients.index[2]).pValue], [0.001, 0.001]);
  for (const [, middle, lower, upper] of fit.band([1, 9]).values) assert.ok(lower < middle && middle < upper);
  assert.match(fit.summary(), /breakpoint is at/);
});

test("predicting from a fit that is not significant warns once, and drawing its band never", async () => {
  const fit = classFit(() => 0.5, "logit");
  assert.equal(fit.significant, false);
  assert.deepEqual((await withWarnings(() => fit.band([1, 2]))).warnings, []);
  const { warnings } = await withWarnings(() => [fit.predict(distances), fit.predict(3)]);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /"type" does not change significantly with distance \(p = 0\.\d+\)/);
  assert.deepEqual((await withWarnings(() => numberFit((distance) => distance).predict(1))).warnings, []);
});

test("predictions that are all right show no relation, under every link", async () => {
  for (const link of ["linear", "logit", "piecewise"]) {
    const fit = classFit(() => 1, link);
    assert.equal(fit.significant, false);
    assertClose((await withWarnings(() => fit.predict(4))).result, 1, 1e-9);
  }
});
