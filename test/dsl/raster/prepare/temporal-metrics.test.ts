import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { median, quantile } from "../../../../dsl/numeric/statistics";
import { temporalMetrics } from "../../../../dsl/raster/prepare/temporal-metrics";
import { stack } from "../../../../dsl/raster/stack";
import { assertClose, holds } from "../../../support/checks";
import { fromRows } from "./rasters";

const series = (values) => values.map((value) => fromRows([[value]]));
const valuesOf = async (raster) =>
  (await raster.read({ left: 0, top: 0, width: 1, height: 1 })).map(([value]) => value);

test("the default metrics are the median, IQR and Theil-Sen slope of the times with data", async () => {
  const steps = fc.array(fc.option(fc.integer({ min: -50, max: 50 }), { nil: NaN, freq: 3 }), {
    minLength: 2,
    maxLength: 40,
    size: "max",
  });
  await holds(
    fc.asyncProperty(steps, async (values) => {
      const times = values.map((_, step) => 2000 + step * step);
      const found = values.filter((value) => !Number.isNaN(value));
      const slopes = values.flatMap((a, i) => values.slice(0, i).map((b, j) => (a - b) / (times[i] - times[j])));
      const wanted = [
        median(found),
        quantile(found, 0.75) - quantile(found, 0.25),
        median(slopes.filter(Number.isFinite)),
      ];
      assertClose(await valuesOf(temporalMetrics(series(values), { times })), wanted);
    }),
  );
});

test("bands meet by name, and each gives one band for each metric", async () => {
  const year = (a, b) => stack([fromRows([[a]]).rename("a"), fromRows([[b]]).rename("b")]);
  const metrics = temporalMetrics([year(1, 10), year(3, 50).select(["b", "a"])], { metrics: ["max", "slope"] });
  assert.deepEqual(
    [metrics.bands, await valuesOf(metrics)],
    [
      ["a_max", "a_slope", "b_max", "b_slope"],
      [3, 2, 50, 40],
    ],
  );
});

test("a user's function gets the values with data, in order, and their times", async () => {
  const metrics = { middle: "median", worst: (values, times) => times[values.indexOf(Math.min(...values))] } as const;
  const result = temporalMetrics(series([5, NaN, 9, 2]), { metrics, times: [2005, 2006, 2007, 2008] });
  assert.deepEqual(
    [result.bands, await valuesOf(result)],
    [
      ["v_middle", "v_worst"],
      [5, 2008],
    ],
  );
});

test("a series that does not line up is refused", () => {
  const [first, second] = series([1, 2]);
  assert.throws(
    () => temporalMetrics([first, second.rename("w")]),
    /raster 0 has "v" and raster 1 has "w". Use rename/,
  );
  assert.throws(() => temporalMetrics([first, fromRows([[1]], { left: 5 })]), /GridError.*matchExtent/s);
  assert.throws(() => temporalMetrics([first, second], { times: [2007, 2006] }), /times must rise/);
  assert.throws(() => temporalMetrics([first]), /at least two/);
});
