import assert from "node:assert/strict";
import { test } from "node:test";
import * as distributions from "../../../dsl/numeric/distributions";
import { mean, median, quantiles, standardDeviation, variance } from "../../../dsl/numeric/statistics";
import { assertClose } from "../../support/checks";

test("spread uses n − 1, and survives a large offset", () => {
  assertClose(variance([2, 4, 4, 4, 5, 5, 7, 9]), 32 / 7);
  assertClose(standardDeviation([1e9 + 1, 1e9 + 2, 1e9 + 3]), 1);
  assert.equal(variance([3]), NaN);
});

test("equal values have exactly that mean and no spread", () => {
  const values = new Float64Array(1000).fill(0.1);
  assert.equal(mean(values), 0.1);
  assert.equal(variance(values), 0);
});

test("quantiles interpolate, and leave their input as it was", () => {
  const values = Float64Array.of(10, 1, 4, 2);
  assertClose(quantiles(values, [0, 0.25, 0.5, 0.9, 1]), [1, 1.75, 3, 8.2, 10]);
  assert.deepEqual([...values], [10, 1, 4, 2]);
  assert.equal(median([]), NaN);
  assert.equal(median([1, NaN, 3]), NaN);
});

test("tails and quantiles match closed forms", () => {
  const { betaQuantile, fUpperTail, normalQuantile, normalTwoSided, tQuantile, tTwoSided } = distributions;
  assertClose(normalQuantile(0.975), 1.959963984540054);
  assertClose(normalTwoSided(-1.959963984540054), 0.05);
  assertClose(tTwoSided(3, 1), 1 - (2 * Math.atan(3)) / Math.PI);
  assertClose([tQuantile(0.1, 1), tQuantile(0.5, 7)], [Math.tan(-0.4 * Math.PI), 0]);
  assertClose(fUpperTail(4, 2, 10), (1 + 8 / 10) ** -5);
  assertClose([fUpperTail(0, 2, 3), fUpperTail(Infinity, 2, 3), fUpperTail(NaN, 2, 3)], [1, 0, NaN]);
  assertClose(betaQuantile(0.99, 3, 1), 0.99 ** (1 / 3));
});
