import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { accuracy, crossValidate, DataFrame, knn, partition, points, trainNN } from "../../../dsl";
import { withWarnings } from "../../support/checks";
import { column, simulatedPlots } from "../../support/frames";

const plots = simulatedPlots(40);
const only = (...names) => Object.fromEntries(names.map((name) => [name, plots.map((plot) => plot[name])]));
const [x, y] = [only("a", "b"), only("y", "kind")];
const method = "euclidean";

describe("trainNN", () => {
  it("takes named folds, paired by name, and null for what is left out", () => {
    const [odd, even] = [1, 0].map((rest) => plots.map((_, row) => row).filter((row) => row % 2 === rest));
    const wanted = trainNN(x, y, { inTrain: [odd, even], method }).preds.values;
    const inTrain = { Fold1: odd, Fold2: even };
    for (const options of [
      { inTrain, inTest: null, k: null, imputeCont: null, mtry: null },
      { inTrain: null, inTest: { Fold1: even, Fold2: odd } },
      { inTrain, inTest: { Fold2: odd, Fold1: even } },
    ])
      assert.deepEqual(trainNN(x, y, { ...options, method }).preds.values, wanted);
    assert.deepEqual(crossValidate(knn("y + kind ~ a + b"), plots, inTrain).preds.values, wanted);
    assert.equal(trainNN(x, only("y"), null).preds, null);
    assert.throws(() => trainNN(x, y, { inTrain, inTest: { A: even, B: odd } }), /same names/);
    assert.throws(() => trainNN(x, y, { inTrain: { Fold1: [1, 40] } }), /R counts from 1/);
    assert.throws(() => trainNN(x, y, { inTrian: null }), /Did you mean "inTrain"/);
  });

  it("tests on the complement of the training rows, and refits on all", () => {
    const inTrain = plots.map((_, row) => row).slice(3);
    const { model, preds } = trainNN(x, y, { inTrain, method, k: 3, imputeCont: "median", imputeFac: "closest" });
    const wanted = knn("y + kind ~ a + b", { k: 3, aggregate: "median", aggregateFactors: "closest" })
      .fit(plots.slice(3))
      .predict(plots.slice(0, 3));
    assert.deepEqual(preds.columns, ["id", "variable", "observed", "predicted", "fold"]);
    assert.deepEqual(column(preds, "predicted"), [...column(wanted, "y"), ...column(wanted, "kind")]);
    assert.deepEqual(
      trainNN(x, y, { inTest: [0, 1, 2], method, k: 3, aggregate: "median", imputeFac: "closest" }).preds.values,
      preds.values,
    );
    assert.equal(model.data.shape[0], 40);
  });

  it("takes folds, and reports by variable and by fold", () => {
    const result = trainNN(x, y, { inTrain: partition(y.y, { type: "kfold", kfold: 4 }), ntree: 20 });
    assert.equal(result.model.method, "randomForest");
    assert.deepEqual(column(accuracy(result.preds).table, "n"), [40, 40]);
    assert.equal(accuracy(result.preds, { by: "fold" }).table.shape[0], 8);
    assert.match(result.summary(), /test rows/);
  });

  it("has no predictions with neither set", () => assert.equal(trainNN(x, y, { method }).preds, null));

  it("warns of overlapping sets", async () => {
    const { warnings } = await withWarnings(() => trainNN(x, y, { method, inTrain: [0, 1, 2, 3], inTest: [3, 4] }));
    assert.match(warnings.join(), /overlap in 1 row \(3\)/);
  });

  it("uses neither the coordinates nor the cluster that both sets of Points carry", () => {
    const place = { x: plots.map((_, row) => row), y: plots.map(() => 0), cluster: plots.map(() => 1) };
    const { model } = trainNN(points({ ...place, ...x }), points({ ...place, ...only("z") }), { method });
    assert.equal(model.formula.text, "z ~ a + b");
  });

  for (const [name, work, pattern] of [
    ["rows out of range", () => trainNN(x, y, { inTrain: [1, 40] }), /inTrain has 40, which is out of range.*up to 39/],
    [
      "unequal folds",
      () =>
        trainNN(x, y, {
          inTrain: [
            [0, 1],
            [2, 3],
          ],
          inTest: [5],
        }),
      /2 folds and inTest has 1/,
    ],
    ["a fold with nothing to test", () => trainNN(x, y, { inTrain: plots.map((_, row) => row) }), /no rows to test/],
    ["tables of different lengths", () => trainNN(x, { y: [1, 2] }), /40 rows and y has 2/],
    [
      "tables in different orders",
      () => trainNN(new DataFrame({ a: [1, 2] }, { index: [5, 6] }), new DataFrame({ y: [1, 2] }, { index: [6, 5] })),
      /5 in x but 6 in y/,
    ],
  ])
    it(`refuses ${name}`, () => assert.throws(work, pattern));
});
