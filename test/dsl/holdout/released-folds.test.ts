// Seeded results are a promise: each digest was recorded from release 052efe7.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { it } from "node:test";
import * as standin from "../../../dsl";
import { withWarnings } from "../../support/checks";
import released from "./released-folds.json";

const { crossValidate, gbm, knn, lm, partition, predictFootprints, randomForest, trainNN } = standin;
const { plots, predictors: like } = standin.simulateLandscape({ size: 60, plots: 60, clusters: 12 });
const fx = "height ~ elevation + red + nir";
const nearest = knn(fx).k(3);
const rows = plots.data.values.map((row) => Object.fromEntries(plots.data.columns.map((name, i) => [name, row[i]])));
const remeasured = [...rows, ...rows.slice(0, 20).map((row) => ({ ...row, height: row.height + 1, red: row.red / 2 }))];
const tables = { plots, remeasured, degrees: plots.toCrs(4326) };
const inTrain = partition(plots.data["height"], { type: "kfold", kfold: 3 });
const cases = {};

const exclusions = { plain: {}, groups: { groups: "cluster" }, buffer: { buffer: 150 }, like: { like } };
exclusions["groups and buffer"] = { groups: "cluster", buffer: 150 };
const foldOptions = {
  ...exclusions,
  seeded: { kfold: 4, seed: 7 },
  "no groups": { groups: false },
  blocks: { blockSize: 400 },
  "blocks and buffer": { blockSize: 400, buffer: 100, kfold: 4 },
  "like and groups": { like, groups: "cluster", kfold: 4 },
  given: inTrain,
};
for (const [tableName, table] of Object.entries(tables))
  for (const [name, folds] of Object.entries(foldOptions))
    cases[`crossValidate, ${tableName}, ${name}`] = () => {
      const result = crossValidate(lm(fx), table, folds);
      // The digests include the title, which that release worded differently for `like`.
      const { title } = result.describe();
      return [result.folds, title.replace("distance-matched folds (kNNDM)", "folds at the raster's distances")];
    };

// These models keep their folds to themselves, so their predictions stand for them.
const refitted = {
  msn: nearest.method("msn"),
  "knn in a forest": knn(fx, { method: "randomForest", ntree: 10, k: 3 }),
  randomForest: randomForest(fx, { ntree: 10, seed: 3 }),
  gbm: gbm(fx, { ntree: 5, minNodeSize: 3 }),
  lm: lm(fx),
};
for (const [modelName, specification] of Object.entries(refitted))
  for (const tableName of ["plots", "remeasured"])
    for (const [name, options] of Object.entries(exclusions))
      cases[`${modelName}, ${tableName}, ${name}`] = () =>
        specification.fit(tables[tableName]).predictIndependent({ ...options, refit: true }).values;

Object.assign(cases, {
  partition: () => [
    inTrain,
    partition(plots.data["height"]),
    partition(plots.data["height"], { type: "random holdout" }),
  ],
  trainNN: () => {
    const [x, y] = [["red", "nir"], ["height"]].map((columns) => plots.data.loc({ columns }));
    return [{ inTrain }, { inTest: [[5, 1, 9], [2]] }].map(
      (folds) => trainNN(x, y, { method: "msn", ...folds }).preds.values,
    );
  },
  intervals: () => nearest.fit(plots).predictIndependent({ interval: 0.8, groups: "cluster" }).values,
  nested: () =>
    [10, { groups: "cluster" }, [inTrain[0]]].map(
      (folds) => standin.selectPredictors(lm(fx), plots, { folds }).heldOutScore,
    ),
  tune: () => standin.tune(nearest, plots, { k: [1, 3], folds: { buffer: 150 } }).heldOutScore,
  footprints: async () => (await predictFootprints(lm(fx).fit(plots), like, { buffer: 150 })).predictions.values,
  study: async () => {
    const { holdout } = await standin.readInputs({ plots, rasters: like, formula: "height ~ ." });
    return crossValidate(lm(fx), plots, holdout).folds;
  },
});

const rounded = (_, value) => (typeof value === "number" ? Number(value.toPrecision(7)) : value);

for (const [name, run] of Object.entries<() => unknown>(cases))
  it(`holds rows out as released: ${name}`, async () => {
    const { result } = await withWarnings(run);
    assert.equal(createHash("sha1").update(JSON.stringify(result, rounded)).digest("hex").slice(0, 10), released[name]);
  });
