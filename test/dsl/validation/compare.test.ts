import assert from "node:assert/strict";
import { test } from "node:test";
import { range } from "../../../dsl/common/columns";
import { knn } from "../../../dsl/models/kinds/knn";
import { lm } from "../../../dsl/models/kinds/regression";
import { compare } from "../../../dsl/validation/compare/compare";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { assertClose, withWarnings } from "../../support/checks";
import { rowOf } from "../accuracy/tables";
import { simulatedPlots } from "./plots";

const plots = simulatedPlots(120);
const [good, poor] = [lm("height ~ a + b"), lm("height ~ a")];

test("a real lead is significant, and a model does not differ from itself", () => {
  const comparison = compare({ poor, good, twin: good }, plots, { seed: 3 });
  assert.deepEqual(comparison.table.index, ["good", "twin", "poor"]);
  assert.equal(comparison.best, good);
  assertClose(rowOf(comparison.table, "poor").score, crossValidate(poor, plots, 10, { seed: 3 }).score);
  assertClose(comparison.of("poor").score, rowOf(comparison.table, "poor").score);
  assert.deepEqual(rowOf(comparison.differences, "good - twin"), {
    difference: 0,
    lower: 0,
    upper: 0,
    significant: false,
  });
  const { lower, difference, upper, significant } = rowOf(comparison.differences, "good - poor");
  assert.ok(significant && 0 < lower && lower < difference && difference < upper);
  assert.match(comparison.summary(), /"good" scores best, but not clearly better than "twin"/);
});

test("90% intervals hold the true difference about nine times in ten", () => {
  // Of a variance of 21, the predictor b explains 4.
  const covered = range(100).filter((seed) => {
    const { differences } = compare({ good, poor }, simulatedPlots(100, seed), {
      level: 0.9,
      resamples: 200,
      folds: 5,
    });
    const { lower, upper } = rowOf(differences, "good - poor");
    return lower < 4 / 21 && 4 / 21 < upper;
  });
  assert.ok(covered.length >= 83 && covered.length <= 97, `${covered.length} of 100`);
});

test("copies of a plot that share a group do not narrow the interval", () => {
  const once = plots.slice(0, 40).map((plot, id) => ({ ...plot, id }));
  const width = (rows, folds) => {
    const { lower, upper } = rowOf(compare({ good, poor }, rows, { folds }).differences, "good - poor");
    return upper - lower;
  };
  const copies = range(9).flatMap(() => once);
  assertClose(width(copies, { groups: "id" }), width(once, { groups: "id" }), 1e-9);
  assert.ok(width(copies, { groups: false }) < 0.5 * width(once, 10));
});

test("all models meet the same rows, whatever each one's predictors lack", async () => {
  const gappy = plots.map((plot, row) => ({ ...plot, b: row % 4 ? plot.b : NaN }));
  const { result } = await withWarnings(() => compare({ good, poor }, gappy));
  assert.deepEqual(result.of("poor").folds, result.of("good").folds);
  assert.equal(rowOf(result.of("poor").table, "height").n, 90);
});

test("a list is named after its settings, and responses may come in any order", () => {
  const models = [knn("height + x ~ a + b").k(5), knn("x + height ~ a + b").k(5), lm("height + x ~ a")];
  const { table } = compare(models, plots, { resamples: 100 });
  assert.deepEqual([...table.index].sort(), ["knn k=5 (1)", "knn k=5 (2)", "lm"]);
  assert.deepEqual(rowOf(table, "knn k=5 (1)"), rowOf(table, "knn k=5 (2)"));
});

test("models that do not compare are refused", () => {
  assert.throws(() => compare([good], plots), /two or more models/);
  assert.throws(() => compare([good, lm("log(height) ~ a")], plots), /scores do not compare/);
  assert.throws(() => compare([knn("type ~ a"), knn("factor(type) ~ a")], plots), /numbers.*classes/);
  assert.throws(() => compare({ good, text: "y ~ a" }, plots), /model "text" must be a model.*or a map/);
});
