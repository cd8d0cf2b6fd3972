import assert from "node:assert/strict";
import { test } from "node:test";
import { knn } from "../../../dsl/models/kinds/knn";
import { randomForest } from "../../../dsl/models/kinds/random-forest";
import { lm } from "../../../dsl/models/kinds/regression";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { selectPredictors } from "../../../dsl/validation/select/select-predictors";
import { assertClose, withWarnings } from "../../support/checks";
import { columnOf, rowOf } from "../accuracy/tables";
import { simulatedPlots } from "./plots";

const plots = simulatedPlots(150);
const spec = knn("height ~ d + c + b + a").k(5);

test("both directions keep the predictors that matter and drop the noise", () => {
  for (const direction of ["forward", "backward"]) {
    const selection = selectPredictors(spec, plots, { direction });
    assert.deepEqual(selection.predictors, direction === "forward" ? ["a", "b"] : ["b", "a"]);
    assertClose(selection.score, crossValidate(selection.best, plots).score);
    assert.equal(rowOf(selection.table, selection.chosenStep).score, selection.score);
    assert.equal(selection.best.fit(plots).k, 5);
    assert.match(selection.summary(), /optimistic/);
  }
});

test("kept terms stay, a wide tolerance prefers fewer terms, and patience ends the search", () => {
  const chosen = (options) => [...selectPredictors(lm("height ~ a + b + c + d"), plots, options).predictors].sort();
  assert.deepEqual(chosen({ keep: "d" }), ["a", "b", "d"]);
  assert.deepEqual(chosen({ keep: "d", direction: "backward" }), ["a", "b", "d"]);
  assert.deepEqual(chosen({ tolerance: 0.5 }), ["a"]);
  assert.deepEqual(columnOf(selectPredictors(spec, plots, { patience: 1 }).table, "predictors"), [1, 2, 3]);
});

test("computed terms, odd names, and an mtry above the number of terms all survive", () => {
  const renamed = plots.map(({ a, b, c, height }) => ({ "wet ness": a, b, c, height }));
  const forest = randomForest("log(height) ~ `wet ness` + exp(b) + c", { ntree: 30, mtry: 3 });
  const { best } = selectPredictors(forest, renamed, { folds: 3, keep: "wet ness", tolerance: 0.02 });
  assert.equal(best.formula.text, "log(height) ~ `wet ness` + exp(b)");
});

test("a term that is constant in some fold loses, and does not stop the search", async () => {
  const rare = plots.map((plot, row) => ({ ...plot, burnt: Number(row === 0) }));
  const { result } = await withWarnings(() => selectPredictors(knn("height ~ burnt + a").k(5), rare));
  assert.equal(result.predictors[0], "a");
});

test("a search that makes no sense says why", () => {
  assert.throws(() => selectPredictors(knn("height ~ a"), plots), /two or more predictors/);
  assert.throws(() => selectPredictors(spec, plots, { keep: "slope" }), /keep names "slope"/);
  assert.throws(() => selectPredictors(spec, plots, { direction: "backwards" }), /Did you mean "backward"/);
});
