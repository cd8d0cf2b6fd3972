import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { varianceInflation } from "../../../dsl/accuracy/variance-inflation";
import { fitLinear } from "../../../dsl/numeric/regression";
import { assertClose, holds } from "../../support/checks";
import { regressionSample } from "../numeric/samples";
import { columnOf, rowOf } from "./tables";

const inflationOf = (y, others) => 1 / (1 - fitLinear([y.map(() => 1), ...others], y).rSquared);

test("each factor is 1/(1 − R²) of the term on the others", () => {
  holds(
    fc.property(fc.nat(), (seed) => {
      const { x, y: c } = regressionSample(seed, 20, 2);
      const [, a, b] = x;
      const { table } = varianceInflation("~ .", { a, b, c });
      const wanted = [inflationOf(a, [b, c]), inflationOf(b, [a, c]), inflationOf(c, [a, b])];
      assertClose(
        [..."abc"].map((term) => rowOf(table, term).vif),
        wanted,
        1e-9,
      );
    }),
    20,
  );
});

test("a category is one term, and shares its factor with the only other term", () => {
  const { y } = regressionSample(1, 30, 1);
  const soil = Array.from(y, (value) => (value < -1 ? "clay" : value < 1 ? "loam" : "sand"));
  const vif = inflationOf(
    y,
    ["loam", "sand"].map((name) => Float64Array.from(soil, (each) => Number(each === name))),
  );
  assertClose(varianceInflation("~ soil + y", { soil, y }).table.values, [
    [vif, 1, vif],
    [vif, 2, Math.sqrt(vif)],
  ]);
});

test("collinear and constant terms are infinite, the rest are not, and incomplete rows are counted", () => {
  const { x, y } = regressionSample(1, 30, 2);
  y[3] = NaN;
  const result = varianceInflation("~ free + a + b + I(a + b) + flat", { free: y, a: x[1], b: x[2], flat: x[0] });
  assert.deepEqual(result.table.index, ["a", "b", "I(a + b)", "flat", "free"]);
  assert.deepEqual(columnOf(result.table, "vif").map(Number.isFinite), [false, false, false, false, true]);
  assert.match(result.summary(), /1 row left out/);
});
