import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import { crossValidate, knn, loadModel, partition, selectPredictors, tune } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { mean } from "../../../dsl/numeric/statistics";
import { innerFolds, outerFolds } from "../../../dsl/validation/nested";
import { prepareValidation } from "../../../dsl/validation/setup";
import { scratchFolder } from "../../support/checks";
import { simulatedPlots } from "./plots";

function noise(seed) {
  const random = new Random(seed);
  return Object.fromEntries(
    ["h", ...range(12).map((j) => `p${j}`)].map((name) => [name, range(40).map(() => random.normal())]),
  );
}
const plots = simulatedPlots(60);
const specification = knn("height ~ a + b + c + d").k(3);

describe("the held-out score", () => {
  it("finds no skill in noise, where the search's own score is far higher", () => {
    const selections = range(3).map((seed) =>
      selectPredictors(knn("h ~ .").k(5), noise(seed), { folds: 5, patience: 1 }),
    );
    assert.ok(mean(selections.map(({ score, heldOutScore }) => score - heldOutScore)) > 0.1);
    for (const { heldOutScore } of selections) assert.ok(heldOutScore < 0.05, String(heldOutScore));
  });

  it("stays near the search's score where the signal is real, and leads the summary", () => {
    for (const folds of [5, 2, partition(plots.map(({ height }) => height))]) {
      const selection = selectPredictors(specification, plots, { folds });
      assert.ok(selection.heldOutScore > selection.score - 0.15 && selection.heldOutScore < 1);
      assert.match(
        selection.summary().split("\n")[2],
        new RegExp(`^Held-out R² +${selection.heldOutScore.toFixed(2)}`),
      );
    }
  });

  it("is skipped by nested: false, which changes no choice", () => {
    const [plain, nested] = [false, true].map((nested) => selectPredictors(specification, plots, { nested, folds: 4 }));
    assert.deepEqual([plain.heldOutScore, plain.predictors, plain.score], [NaN, nested.predictors, nested.score]);
    assert.doesNotMatch(plain.summary(), /Held-out/);
  });

  it("never lets a search see its outer fold, or that fold's groups", () => {
    for (const kfold of [2, 10]) {
      const setup = prepareValidation("test", [specification], plots, { folds: { groups: "stand", kfold } });
      assert.deepEqual(
        outerFolds(setup)
          .flatMap(({ test }) => test)
          .sort((a, b) => a - b),
        range(60),
      );
      for (const outer of outerFolds(setup))
        for (const { train, test } of innerFolds(setup, outer)) {
          const stands = [outer.test, test, train].map((rows) => new Set(rows.map((row) => plots[row].stand)));
          assert.equal(
            new Set(stands.flatMap((each) => [...each])).size,
            stands[0].size + stands[1].size + stands[2].size,
          );
        }
    }
  });

  it("of tune is below its best score on noise, and equals it with one try", () => {
    const gaps = range(5).map((seed) => {
      const { score, heldOutScore } = tune(knn("h ~ ."), noise(seed), {
        method: ["euclidean", "mahalanobis", "gower"],
      });
      return score - heldOutScore;
    });
    assert.ok(mean(gaps) > 0.01, String(gaps));
    const single = tune(specification, plots, { k: 3 });
    assert.equal(single.heldOutScore, single.score);
    assert.doesNotMatch(single.best.fit(plots).accuracy().summary(), /flatters/);
  });
});

it("a chosen model says that its accuracy flatters, even once saved", async () => {
  const file = path.join(scratchFolder(), "chosen.standin");
  for (const { best } of [selectPredictors(specification, plots, { folds: 3 }), tune(specification, plots)]) {
    const model = best.fit(plots);
    await model.save(file);
    for (const result of [model, model.accuracy(), crossValidate(best, plots), (await loadModel(file)).accuracy()])
      assert.match(result.summary(), /overestimate accuracy\. The held-out R² of that choice is 0\.\d\d/);
  }
});

it("bestOf gives a method's best settings", () => {
  const tuning = tune(specification, plots, { method: ["raw", "msn"] });
  for (const method of ["raw", "msn"]) {
    const [, k] = tuning.table.values.find((row) => row[0] === method);
    assert.deepEqual([tuning.bestOf(method).options.method, tuning.bestOf(method).options.k], [method, k]);
  }
  assert.throws(() => tuning.bestOf("gnn"), /one of "(raw|msn)"/);
});
