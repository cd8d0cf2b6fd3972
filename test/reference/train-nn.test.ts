import assert from "node:assert/strict";
import fs from "node:fs";
import { before, describe, it } from "node:test";
import { accuracy, readTable, trainNN } from "../../dsl";
import { assertClose } from "../support/checks";
import { cell, column } from "../support/frames";
import { expected, needsShared, shared } from "../support/shared";

describe("foster's five-fold predictions in British Columbia", needsShared, () => {
  const { exact, random } = expected("british-columbia-trainNN");
  const inTrain = JSON.parse(fs.readFileSync(shared("data/british-columbia/train-folds.json"), "utf8"));
  let x, y;
  before(async () => {
    [x, y] = await Promise.all(["x", "y"].map((name) => readTable(shared(`data/british-columbia/${name}.csv`))));
  });

  for (const { method, k, preds: wanted, pooled } of exact)
    it(`${method}, k = ${k}`, () => {
      const { preds } = trainNN(x, y, { inTrain, method, k });
      for (const name of ["id", "variable", "fold"]) assert.deepEqual(column(preds, name), wanted[name]);
      for (const name of ["observed", "predicted"]) assertClose(column(preds, name), wanted[name], 1e-8, name);
      for (const [variable, figures] of Object.entries(pooled))
        for (const [name, value] of Object.entries(figures))
          assertClose(cell(accuracy(preds).table, variable, name), value, 1e-8, name);
    });

  for (const { k, ntreePerResponse, pooledR2 } of random)
    it(`randomForest, k = ${k}, within 4 sd`, () => {
      const { table } = accuracy(trainNN(x, y, { inTrain, k, ntree: ntreePerResponse }).preds);
      for (const [variable, { mean, sd }] of Object.entries(pooledR2)) {
        const r2 = cell(table, variable, "r2");
        assert.ok(Math.abs(r2 - mean) <= 4 * sd, `${variable}: ${r2} against ${mean} ± ${sd}`);
      }
    });
});
