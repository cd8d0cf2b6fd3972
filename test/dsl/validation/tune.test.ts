import assert from "node:assert/strict";
import { test } from "node:test";
import { KnnEstimator } from "../../../dsl/estimators/knn-estimator";
import { knn } from "../../../dsl/models/kinds/knn";
import { lm } from "../../../dsl/models/kinds/regression";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { tune } from "../../../dsl/validation/tune/tune";
import { assertClose } from "../../support/checks";
import { columnOf } from "../accuracy/tables";
import { simulatedPlots } from "./plots";

const plots = simulatedPlots(90);

test("every score is the one that cross-validating those settings gives", () => {
  const spec = knn("height + factor(type) ~ a + b + c", { ntree: 20, weights: "triangular" });
  const method = ["euclidean", "msn", "randomForest"];
  const { table } = tune(spec, plots, { k: [1, 4], method, aggregate: ["closest", "median", "dstWeighted"], folds: 3 });
  assert.equal(table.shape[0], 15);
  for (const [method, k, aggregate, score] of table.values) {
    const weights = aggregate === "dstWeighted" ? "triangular" : undefined;
    assertClose(score, crossValidate(spec.with({ method, k, aggregate, weights }), plots, 3).score);
  }
});

test("one search in each fold serves every k and aggregate", (context) => {
  const search = context.mock.method(KnnEstimator.prototype, "neighborsOfTable");
  tune(knn("height ~ a + b"), plots, { k: [1, 3, 9], aggregate: ["mean", "median"], folds: 4 });
  assert.deepEqual(
    search.mock.calls.map((call) => call.arguments[1]),
    [9, 9, 9, 9],
  );
});

test("the best settings are ready to fit, and their score is called optimistic", () => {
  const tuning = tune(knn("height ~ a + b + c + d"), plots, { method: ["euclidean", "msn"] });
  const model = tuning.best.fit(plots);
  assert.deepEqual([model.method, model.k], tuning.table.values[0].slice(0, 2));
  assert.deepEqual([model.method, tuning.score], ["msn", Math.max(...columnOf(tuning.table, "score"))]);
  assert.match(tuning.summary(), /among 16 candidates.*optimistic/);
});

test("the default k goes only as far as the rows", () => {
  assert.equal(Math.max(...columnOf(tune(knn("height ~ a"), plots.slice(0, 9)).table, "k")), 7);
});

test("what cannot be tuned says why", () => {
  assert.throws(() => tune(knn("I(0 * height) ~ a"), plots), /no response varies/);
  assert.throws(() => tune(lm("height ~ a"), plots), /use compare for other models/);
  assert.throws(() => tune(knn("height ~ a"), plots, { k: [] }), /k is an empty list/);
  assert.throws(() => tune(knn("height ~ a"), plots, { k: [1, 500] }), /500 neighbours are needed/);
  assert.throws(() => tune(knn("height ~ a"), plots, { method: ["msm"] }), /Did you mean "msn"/);
});
