import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { range } from "../../../dsl/common/columns";
import { groupedFolds, otherRows, randomFolds } from "../../../dsl/estimators/folds";
import { partition } from "../../../dsl/holdout/partition";
import { toSeries } from "../../../dsl/table/frame";
import { holds } from "../../support/checks";

const ascending = (a, b) => a - b;
const heights = range(200).map((row) => (row * 37) % 200);
const count = (rows, test) => rows.filter(test).length;

test("the default holdout takes three quarters of each fifth of a number", () => {
  const lists = partition(toSeries("height", heights));
  assert.equal(lists.length, 1);
  for (const band of range(5))
    assert.equal(
      count(lists[0], (row) => Math.floor(heights[row] / 40) === band),
      30,
    );
});

test("a holdout keeps each class's share, and trains on a class seen once", () => {
  const classes = [...Array(80).fill("pine"), ...Array(20).fill("fir"), "yew"];
  const [training] = partition(classes, { p: 0.5 });
  assert.deepEqual(
    ["pine", "fir", "yew"].map((name) => count(training, (row) => classes[row] === name)),
    [40, 10, 1],
  );
});

test("many small classes still give the share asked for", () => {
  assert.equal(
    partition(
      range(300).map((row) => `c${row % 100}`),
      { p: 0.5 },
    )[0].length,
    150,
  );
});

test("a seed repeats a split, and another changes it", () => {
  const split = (seed) => partition(heights, { type: "random holdout", p: 0.6, seed });
  assert.equal(split(1)[0].length, 120);
  assert.deepEqual(split(undefined), split(1));
  assert.notDeepEqual(split(2), split(1));
});

test("k folds test each row once, and share out every class evenly", () => {
  const classes = fc.array(fc.constantFrom("a", "b", "c", null), { minLength: 6, maxLength: 60 });
  holds(
    fc.property(classes, fc.integer({ min: 2, max: 6 }), fc.nat(), (values, kfold, seed) => {
      const tests = partition(values, { type: "kfold", kfold, seed }).map((rows) => otherRows(rows, values.length));
      assert.equal(tests.length, kfold);
      assert.deepEqual(tests.flat().sort(ascending), range(values.length));
      for (const belongs of [() => true, (row) => values[row] === "a", (row) => values[row] === null]) {
        const sizes = tests.map((rows) => count(rows, belongs));
        assert.ok(Math.max(...sizes) - Math.min(...sizes) <= 1);
      }
    }),
  );
});

test("random folds cover the rows, and grouped folds split no group", () => {
  assert.deepEqual(randomFolds(23, 5, 1).flat().sort(ascending), range(23));
  assert.equal(randomFolds(3, 10, 1).length, 3);
  assert.deepEqual(groupedFolds([[4], [0, 1, 2], [3, 5]], 2, 1), [
    [0, 1, 2],
    [3, 4, 5],
  ]);
});

test("splits that cannot be made say why", () => {
  assert.throws(() => partition([1, 2, 3], { type: "kfold" }), /3 rows cannot be split into 5/);
  assert.throws(() => partition(["a", "b", "c"]), /leaves none of the 3 rows to test on/);
  assert.throws(() => partition(heights, { kfold: 10 }), /Add type: "kfold"/);
  assert.throws(() => partition(heights, { p: 75 }), /p must be a number above 0 and below 1/);
  assert.throws(() => partition(heights, { type: "kfolds" }), /Did you mean "kfold"/);
});
