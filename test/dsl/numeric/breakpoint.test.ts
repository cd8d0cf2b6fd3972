import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Random } from "../../../dsl/common/random";
import { findBreakpoint } from "../../../dsl/numeric/breakpoint";
import { fitLinear } from "../../../dsl/numeric/regression";
import { assertClose, holds } from "../../support/checks";

function sample(seed, n, curve) {
  const random = new Random(seed);
  const x = Float64Array.from({ length: n }, () => 10 * random.next());
  return { x, y: x.map((value) => curve(value) + random.normal()) };
}

const bentFit = (x, y, at) => fitLinear([x.map(() => 1), x, x.map((value) => Math.max(value - at, 0))], y);

test("the search finds the bend that trying each one finds", () => {
  holds(
    fc.property(fc.nat(), (seed) => {
      const { x, y } = sample(seed, 30, (value) => Math.abs(value - 4));
      const fits = Array.from(x.slice().sort().slice(2, -3), (at) => bentFit(x, y, at).rSquared);
      assertClose(bentFit(x, y, findBreakpoint(x, y, 1).at).rSquared, Math.max(...fits));
    }),
    20,
  );
});

test("on noise its tests err about 5% of the time, where the F table errs more", () => {
  const rates = { whole: 0, bend: 0, table: 0 };
  for (let seed = 0; seed < 400; seed++) {
    const { x, y } = sample(seed, 40, () => 0);
    const found = findBreakpoint(x, y, 1);
    const sloped = y.map((value, row) => value + x[row]);
    rates.whole += Number(found.pValue < 0.05) / 400;
    rates.bend += Number(findBreakpoint(x, sloped, 1).bendPValue < 0.05) / 400;
    rates.table += Number(bentFit(x, y, found.at).pValue < 0.05) / 400;
  }
  for (const rate of [rates.whole, rates.bend]) assert.ok(rate > 0.025 && rate < 0.075, JSON.stringify(rates));
  assert.ok(rates.table > 0.075, JSON.stringify(rates));
});

test("there is no bend among three distinct values", () => {
  const { y } = sample(1, 30, () => 0);
  assert.equal(
    findBreakpoint(
      y.map((_, row) => row % 3),
      y,
      1,
    ),
    undefined,
  );
});
