import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { AbortError, gbm, generateModels, getFitted, knn, lm, logit, randomForest } from "../../../dsl";
import { assertClose, withWarnings } from "../../support/checks";
import { cell, column, simulatedPlots } from "../../support/frames";

const plots = simulatedPlots(120);

describe("a response of pure noise", () => {
  const many = simulatedPlots(300, 3);
  const fx = "noise ~ a + b + c + y + z";
  for (const specification of [
    randomForest(fx, { ntree: 200 }),
    gbm(fx, { ntree: 200 }),
    knn(fx, { method: "randomForest", k: 5, ntree: 200 }),
  ])
    it(`is not flattered by ${specification.label}, unless all trees are used`, () => {
      const model = specification.fit(many);
      assert.ok(model.scoreIndependent() <= 0.08, `independent R² ${model.scoreIndependent()}`);
      assert.ok(
        model.scoreIndependent({ trees: "all" }) > 0.08,
        `R² from all trees ${model.scoreIndependent({ trees: "all" })}`,
      );
    });

  it("is not flattered by boosted neighbours, whose shallow trees flatter less in any case", () => {
    const model = knn(fx, { method: "gbm", k: 5, ntree: 100 }).fit(many);
    assert.ok(model.scoreIndependent() <= 0.08);
    assert.ok(model.scoreIndependent({ trees: "all" }) > model.scoreIndependent());
  });
});

describe("every model", () => {
  const fx = "y ~ a + b + c";
  for (const specification of [
    knn(fx).k(5),
    knn(fx).method("randomForest").ntree(60),
    knn(fx).method("gbm").ntree(60),
    randomForest(fx).ntree(60),
    gbm(fx),
    lm(fx),
  ]) {
    it(`${specification.label} ranks the predictors by importance`, () => {
      assert.deepEqual(specification.fit(plots).importance().table.index, ["a", "b", "c"]);
    });

    it(`${specification.label} gives intervals that cover new rows`, () => {
      const fresh = simulatedPlots(1000, 9);
      const predicted = specification.fit(simulatedPlots(400)).predict(fresh, { interval: 0.8 });
      assert.deepEqual(predicted.columns, ["y", "y.lower", "y.upper"]);
      const covered = predicted.values.filter(
        ([, lower, upper], row) => lower <= fresh[row].y && fresh[row].y <= upper,
      );
      assertClose(covered.length / fresh.length, 0.8, 0.07);
    });
  }

  it("cannot learn a group's own offset when groups are excluded", () => {
    const offsets = simulatedPlots(20, 5).map(({ noise }) => noise);
    const stands = plots.map((plot, row) => ({
      stand: row % 20,
      place: (row % 20) + plot.a / 100,
      y: offsets[row % 20],
      north: 0,
    }));
    for (const specification of [
      knn("y ~ place"),
      randomForest("y ~ place").ntree(50),
      gbm("y ~ place", { minNodeSize: 2 }),
    ]) {
      const model = specification.fit(stands);
      assert.ok(model.scoreIndependent() > 0.8);
      assert.ok(model.scoreIndependent({ groups: "stand" }) < 0.1);
      assert.ok(model.scoreIndependent({ buffer: 0.5, coordinates: ["place", "north"] }) < 0.1);
    }
  });

  it("needs enough rows for a symmetric interval's level", () => {
    assert.throws(
      () => knn(fx).fit(plots.slice(0, 10)).predict(plots, { interval: 0.95, intervalMethod: "symmetric" }),
      /needs 19 training rows, and there are 10/,
    );
  });

  it("stops on its signal", () => {
    assert.throws(() => randomForest(fx).fit(plots, { signal: AbortSignal.abort() }), AbortError);
  });
});

describe("tree models of classes", () => {
  for (const specify of [randomForest, gbm, (fx, options) => knn(fx, { ...options, method: "randomForest", k: 5 })]) {
    const name = specify("kind ~ a").label;

    it(`${name} predicts the likeliest class`, () => {
      const model = specify("kind ~ a + b + soil", { ntree: 60 }).fit(plots);
      const probabilities = model.predictProbability();
      assert.ok(model.scoreIndependent() > 0.85);
      assertClose(
        probabilities.values.map((row) => row[0] + row[1] + row[2]),
        plots.map(() => 1),
      );
      column(model.predictIndependent(), "kind").forEach((kind, row) =>
        assert.equal(cell(probabilities, row, kind), Math.max(...probabilities.values[row])),
      );
    });

    it(`${name} copes with one class, and with a class seen once`, () => {
      const lone = specify("kind ~ a", { ntree: 40 }).fit(plots.map((plot) => ({ ...plot, kind: "oak" })));
      assert.deepEqual(lone.predictProbability({ a: [1] }).values, [[1]]);
      const rare = specify("kind ~ a + b", { ntree: 40 }).fit([{ ...plots[0], kind: "yew" }, ...plots.slice(1)]);
      assert.ok(["fir", "oak", "pine"].includes(column(rare.predictIndependent(), "kind")[0]));
    });
  }

  it("trains with ml-random-forest, and then scores out of bag", () => {
    const model = randomForest("y ~ a + b", { engine: "ml-random-forest", ntree: 25, mtry: 2 }).fit(plots);
    assert.ok(model.scoreIndependent() > 0.8 && model.scoreIndependent() < model.score(plots));
  });

  it("warns of rows that no tree left out", async () => {
    const { warnings } = await withWarnings(() => randomForest("y ~ a", { ntree: 2 }).fit(plots).predictIndependent());
    assert.match(warnings.join(), /No independent prediction for \d+ rows/);
  });
});

describe("regressions", () => {
  const refitted = (specification, without, predict) =>
    plots.map((plot, row) =>
      predict(
        specification.fit(
          plots.filter((other, i) => !without(row, i)),
          { check: false },
        ),
        [plot],
      ).values[0].at(-1),
    );

  it("leaves out one row, or one group", () => {
    const specification = lm("y ~ a * soil + b");
    const predict = (model, rows) => model.predict(rows);
    assertClose(
      column(specification.fit(plots).predictIndependent(), "y"),
      refitted(specification, (a, b) => a === b, predict),
      1e-8,
    );
    const groups = plots.map((_, row) => row % 7);
    assertClose(
      column(specification.fit(plots).predictIndependent({ groups }), "y"),
      refitted(specification, (a, b) => a % 7 === b % 7, predict),
      1e-8,
    );
  });

  it("gives leave-one-out probabilities", () => {
    const specification = logit("I(y + 9 * noise > 45) ~ a");
    const wanted = refitted(
      specification,
      (a, b) => a === b,
      (model, rows) => model.predictProbability(rows),
    );
    assertClose(column(specification.fit(plots).predictProbability(), "TRUE"), wanted, 1e-6);
  });

  it("takes 0 and 1 as classes, and models the odds of 1", () => {
    // The odds are 1/3 at x = 0, and 3 at x = 1.
    const model = logit("y ~ x").fit({ x: [0, 0, 0, 0, 1, 1, 1, 1], y: [0, 0, 0, 1, 0, 1, 1, 1] });
    assertClose(column(model.coefficients, "estimate"), [Math.log(1 / 3), Math.log(9)], 1e-6);
    assert.deepEqual(getFitted(model).values, [0, 0, 0, 0, 1, 1, 1, 1]);
  });

  it("does not guess at a category that only the excluded group has", async () => {
    const { result } = await withWarnings(() => lm("y ~ a + soil").fit(plots).predictIndependent({ groups: "soil" }));
    assert.ok(column(result, "y").every(Number.isNaN));
  });

  it("keeps an aliased term as missing, with a warning", async () => {
    const { result: model, warnings } = await withWarnings(() => lm("y + z ~ a + I(2 * a)").fit(plots));
    assert.equal(warnings.length, 1);
    assert.equal(cell(model.coefficients, "z:I(2 * a)", "estimate"), NaN);
    assert.match(model.summary(), /Coefficients for z/);
  });

  it("refuses the wrong kind of response", () => {
    assert.throws(() => lm("kind ~ a").fit(plots), /holds classes/);
    assert.throws(() => logit("kind ~ a").fit(plots), /has 3 classes/);
    assert.throws(() => logit("y ~ a").fit(plots), /other numbers/);
  });
});

describe("getFitted", () => {
  it("is independent for knn and forests, and in-sample for the rest", () => {
    const models = generateModels(plots, ["knn", "randomForest", "gbm", "lm"], "y ~ a + b", {
      randomForest: { ntree: 50 },
    });
    for (const type of ["knn", "randomForest"])
      assert.deepEqual(getFitted(models[type]).values, column(models[type].predictIndependent(), "y"));
    for (const type of ["gbm", "lm"])
      assert.deepEqual(getFitted(models[type]).values, column(models[type].predict(plots), "y"));
    assert.deepEqual(getFitted(knn("y + z ~ a").fit(plots)).columns, ["y", "z"]);
  });
});

describe("generateModels", () => {
  const classesWith = (grouping) => generateModels(plots, "knn", "kind ~ a + b", { grouping }).knn.classes;

  it("merges classes first", () => {
    assert.deepEqual(classesWith({ fir: "conifer", pine: "conifer" }), ["conifer", "oak"]);
    assert.deepEqual(classesWith(new Map([["oak", "fir"]])), ["fir", "pine"]);
    assert.deepEqual(classesWith([1, 2, 1]), ["1", "2"]);
  });

  it("names what it cannot use", async () => {
    assert.throws(() => classesWith([1, 2]), /2 items for the 3 classes/);
    assert.match((await withWarnings(() => classesWith({ elm: "oak" }))).warnings.join(), /"elm"/);
    assert.throws(() => generateModels(plots, ["randomforest"], "y ~ a"), /Did you mean "randomForest"/);
  });
});
