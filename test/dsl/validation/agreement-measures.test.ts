import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { agreementMeasures } from "../../../dsl/validation/agreement/measures";
import { assertClose, holds } from "../../support/checks";

const pairs = fc.array(fc.tuple(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max: 9 })), { minLength: 2 });
const sides = (list) => [0, 1].map((side) => Float64Array.from(list, (pair) => pair[side]));

test("ks is the widest gap between the cumulative shares, with ties too", () => {
  holds(
    fc.property(pairs, (list) => {
      const [x, y] = sides(list);
      const below = (values, limit) => values.filter((value) => value <= limit).length / values.length;
      const gaps = [...x, ...y].map((limit) => Math.abs(below(x, limit) - below(y, limit)));
      assertClose(agreementMeasures(x, y).ks, Math.max(...gaps));
    }),
  );
});

test("agreement does not depend on which side is the observed one", () => {
  holds(
    fc.property(pairs, (list) => {
      const [x, y] = sides(list);
      const [one, other] = [agreementMeasures(x, y), agreementMeasures(y, x)];
      assertClose([one.ac, one.acUnsystematic], [other.ac, other.acUnsystematic]);
    }),
  );
});

test("a falling line is all systematic, and a constant has no line", () => {
  const x = Float64Array.of(1, 2, 3, 4);
  const falling = agreementMeasures(x, Float64Array.of(8, 6, 4, 2));
  assertClose([falling.slope, falling.intercept, falling.acUnsystematic], [-2, 10, 1]);
  assert.equal(agreementMeasures(x, Float64Array.of(2, 2, 2, 2)).acSystematic, NaN);
});
