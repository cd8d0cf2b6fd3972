import assert from "node:assert/strict";
import path from "node:path";
import { describe, it } from "node:test";
import {
  AbortError,
  crossValidate,
  DataFrame,
  gbm,
  generateModels,
  knn,
  lm,
  mostUsed,
  nnErrMap,
  randomForest,
  trainNN,
} from "../../../dsl";
import { bytesOnThread } from "../../../dsl/estimators/fitted";
import { threadsThatFit } from "../../../dsl/mapping/thread-limit";
import { scratchFolder, withWarnings } from "../../support/checks";
import { column, pixels, simulatedPlots, stripOf } from "../../support/frames";

const plots = simulatedPlots(60);
const others = simulatedPlots(200, 2);
const only = (rows, ...names) => Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
const raster = stripOf(only(others, "a", "b"));

describe("neighbours that agree", () => {
  it("give exactly their value, so that one weighted neighbour fits a band of whole numbers", async () => {
    const out = path.join(scratchFolder(), "site.tif");
    const map = await knn("site ~ a + b", { aggregate: "dstWeighted" }).fit(plots).map(raster, { out });
    assert.deepEqual(await pixels(map), column(knn("site ~ a + b").fit(plots).predict(others), "site"));
    const full = knn("cover ~ a + b", { k: 3 }).fit(plots.map((plot) => ({ ...plot, cover: 100 })));
    assert.deepEqual(new Set(column(full.predict(others), "cover")), new Set([100]));
  });
});

describe("a no-data marker whose square overflows", () => {
  const marked = plots.map((plot, row) => (row === 4 ? { ...plot, a: -Number.MAX_VALUE } : plot));

  it("is refused in training", () => {
    assert.throws(() => knn("y ~ a + b").fit(marked), /"a" is -1.79.* in row 4.*, which is too large/);
    assert.throws(() => lm("a ~ b").fit(marked), /too large/);
  });

  it("has no prediction in a new row", async () => {
    const { result, warnings } = await withWarnings(() => knn("y ~ a + b").fit(plots).predict(marked));
    assert.deepEqual(column(result, "y").slice(3, 5), [plots[3].y, NaN]);
    assert.match(warnings.join(), /beyond ±1e100: no prediction for 1 row/);
  });
});

describe("classes", () => {
  it("that are fractions are found in a float32 band", async () => {
    const model = lm("y ~ factor(dose)").fit({ dose: [0.1, 0.1, 0.3, 0.3], y: [1, 3, 5, 7] });
    assert.deepEqual(await pixels(await model.map(stripOf({ dose: Float32Array.of(0.3, 0.1) }))), [6, 2]);
  });

  it("by the thousand are predicted in parts, with the same answers", async () => {
    const sites = simulatedPlots(2200);
    const model = randomForest("factor(site) ~ a + b", { ntree: 1, maxDepth: 3 }).fit(sites);
    const twice = column(model.predict([...sites.slice(0, 2000), ...sites.slice(0, 2000)]), "site");
    assert.deepEqual(twice.slice(2000), twice.slice(0, 2000));
    assert.ok(new Set(twice).size > 2);
  });
});

describe("what was said of all the rows", () => {
  const flat = plots.map((plot) => ({ ...plot, flat: 1 }));
  const once = ['Left out 1 constant predictor: "flat".'];

  it("is not said again of the folds", async () => {
    assert.deepEqual((await withWarnings(() => crossValidate(knn("y ~ a + flat"), flat, 3))).warnings, once);
    const train = () => trainNN(only(flat, "a", "flat"), only(flat, "y"), { method: "raw", inTest: [0, 1] });
    assert.deepEqual((await withWarnings(train)).warnings, once);
  });
});

describe("progress and abort", () => {
  const near = knn("y ~ a + b").fit(plots);
  const forest = randomForest("y + z ~ a + b", { ntree: 20 }).fit(plots);
  const calls = {
    neighbors: (options) => near.neighbors(others, options),
    mostUsed: (options) => mostUsed(near, others, options),
    "out-of-bag accuracy": (options) => forest.accuracy(options),
    "one model's options in generateModels": (options) =>
      generateModels(plots, "gbm", "y ~ a", { gbm: { ntree: 3, ...options } }),
  };
  for (const [name, call] of Object.entries(calls))
    it(`reach ${name}`, () => {
      const fractions = [];
      call({ onProgress: ({ fraction }) => fractions.push(fraction) });
      assert.equal(fractions.at(-1), 1);
      assert.throws(() => call({ signal: AbortSignal.abort() }), AbortError);
    });
});

describe("a map's threads", () => {
  it("are as many as fit in half the memory", () => {
    const [gigabyte, threads] = [2 ** 30, 64];
    assert.equal(threadsThatFit({ threads }, 0, 5, 16 * gigabyte), 64);
    assert.equal(threadsThatFit({ threads }, gigabyte, 5, 16 * gigabyte), 7);
    assert.equal(threadsThatFit({ threads }, 0, 1000, 16 * gigabyte), 4);
    assert.equal(threadsThatFit({ threads }, 20 * gigabyte, 1, 16 * gigabyte), 1);
  });

  it("are each allowed more than the index of a forest space takes", () => {
    const [bare, grown] = [1, 100].map((ntree) => knn("y ~ a + b", { method: "randomForest", ntree }).fit(others));
    const used = grown.estimator.index.kernel.top - bare.estimator.index.kernel.top;
    const allowed = bytesOnThread(grown.fitted, grown.training.data);
    assert.ok(allowed > used && allowed < 3 * used, `${allowed} for ${used}`);
  });
});

describe("slips that would go unseen", () => {
  const model = knn("y ~ a + b").fit(plots);

  it("refuses groups from a frame in another order", () => {
    const frame = new DataFrame(plots);
    assert.equal(model.scoreIndependent({ groups: frame["soil"] }), model.scoreIndependent({ groups: "soil" }));
    assert.throws(() => model.scoreIndependent({ groups: frame.sortValues("a")["soil"] }), /in another order/);
  });

  it("refuses two aggregates in trainNN", () => {
    const options = { aggregate: "mean", imputeCont: "median" };
    assert.throws(() => trainNN(only(plots, "a"), only(plots, "y"), options), /another name for aggregate/);
  });

  it("refuses a weight that gives no number", async () => {
    const ids = await model.map(raster, { layers: "id" });
    await assert.rejects(nnErrMap(model, ids, raster, { weight: () => undefined }), /weight gave undefined/);
  });

  it("points from predict to map", () => {
    assert.throws(() => model.predict(raster), /model\.map\(raster\)/);
  });
});

it("a warning that every fold of an independent prediction gives is given once", async () => {
  // Enough rows for a boosted tree to split, but not once a fold is taken out.
  const x = [...Array(42).keys()];
  for (const specification of [gbm("y ~ x", { ntree: 3 }), knn("y ~ x", { method: "gbm", ntree: 3 })]) {
    const model = specification.fit({ x, y: x });
    const { warnings } = await withWarnings(() => model.predictIndependent());
    assert.match(warnings[0], /No boosted tree can split/);
    assert.deepEqual(warnings, [...new Set(warnings)]);
  }
});
