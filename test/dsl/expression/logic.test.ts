import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { lm, loadModel, tally } from "../../../dsl";
import { bindExpression } from "../../../dsl/expression/bind";
import { evaluate } from "../../../dsl/expression/evaluate";
import { toTable } from "../../../dsl/table/table";
import { withWarnings } from "../../support/checks";

test("&, | and ! follow R's truth tables", () => {
  const [T, F] = [true, false];
  const table = toTable({ p: [T, T, T, F, F, F, null, null, null], q: [T, F, null, T, F, null, T, F, null] }, "test");
  const valuesOf = (text) => [...evaluate(bindExpression(text, table.names), table.source, 9).values];
  assert.deepEqual(valuesOf("p & q"), [1, 0, NaN, 0, 0, 0, NaN, 0, NaN]);
  assert.deepEqual(valuesOf("p | q"), [1, 1, 1, 1, 0, NaN, 1, NaN, NaN]);
  assert.deepEqual(valuesOf("!(!p | !q)"), valuesOf("p & q"));
  assert.deepEqual(valuesOf("-2 * p | q"), valuesOf("p | q"));
});

test("a > 1 | b > 1 is true where a is 5 and b is missing, in where, sum and formulas", async () => {
  const either = "a > 1 | b > 1";
  const trees = { plot: [1, 1, 1], a: [5, 0, 0], b: [null, 5, 0] };
  const { result, warnings } = await withWarnings(() => [
    tally({ plot: [1] }, trees, { key: "plot", count: "n", where: either }).n.values,
    tally({ plot: [1] }, trees, { key: "plot", sum: { n: either } }).n.values,
    lm(`plot ~ I(${either})`).fit({ ...trees, plot: [3, 3, 1] }).dropped.rows,
  ]);
  assert.deepEqual([result, warnings], [[[2], [2], []], []]);
});

test("a saved model keeps the logic of its format version", async () => {
  // Both files hold y ~ I(a > 1 | b > 1 & !(b > 9)), where y is 11 if that holds and 1 if not.
  const predicted = async (file) => {
    const model = await loadModel(path.join(__dirname, "../models/fixtures", file));
    const { result } = await withWarnings(() => model.predict({ a: [5, 5, 0, 0, 0], b: [null, 0, 0, 5, 10] }));
    return result.values.map(([y]) => Math.round(y ?? NaN));
  };
  assert.deepEqual(await predicted("logic-version-1.standin"), [NaN, 11, 1, 11, 1]);
  assert.deepEqual(await predicted("version-3/logic.standin"), [11, 11, 1, 11, 1]);
});
