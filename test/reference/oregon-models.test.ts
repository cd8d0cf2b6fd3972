import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { gbm, knn, randomForest, readTable, readTile } from "../../dsl";
import { randomFolds, otherRows } from "../../dsl/estimators/folds";
import { accuracy } from "../../dsl/accuracy/accuracy";
import { assertClose, withWarnings } from "../support/checks";
import { column } from "../support/frames";
import { expected, needsShared, shared } from "../support/shared";

describe("R's randomForest and gbm on the Oregon plots", needsShared, () => {
  const wanted = expected("oregon-forests");
  let plots, predictors;
  before(async () => {
    plots = await readTable(shared("data/oregon/plots.csv"), { id: "FCID" });
    predictors = plots.columns.slice(0, 18).join(" + ");
  });

  it("has the same out-of-bag R²", () => {
    const { response, ntree, mtry, oobR2 } = wanted.regression;
    assertClose(
      randomForest(`${response} ~ ${predictors}`, { ntree, mtry }).fit(plots).scoreIndependent(),
      oobR2.mean,
      0.015,
    );
  });

  it("has the same out-of-bag share correct", () => {
    const { response, ntree, mtry, oobAccuracy } = wanted.classification;
    assertClose(
      randomForest(`I(${response}) ~ ${predictors}`, { ntree, mtry }).fit(plots).scoreIndependent(),
      oobAccuracy.mean,
      0.015,
    );
  });

  it("has the same five-fold R² from boosting", () => {
    const { response, fiveFoldR2, ...options } = wanted.gbm;
    const folds = randomFolds(plots.shape[0], 5, 1);
    const predicted = folds.flatMap((rows) => {
      const model = gbm(`${response} ~ ${predictors}`, options).fit(
        plots.iloc({ rows: otherRows(rows, plots.shape[0]) }),
      );
      return column(model.predict(plots.iloc({ rows })), response);
    });
    const observed = column(plots, response);
    assertClose(
      accuracy(
        folds.flat().map((row) => observed[row]),
        predicted,
      ).score,
      fiveFoldR2.mean,
      0.015,
    );
  });

  it("maps the real tile with no false alarm about its bands", async () => {
    const tile = await readTile(shared("data/oregon/tile"));
    const { warnings } = await withWarnings(() => knn(`PSME_COV ~ ${predictors}`).fit(plots).map(tile));
    assert.deepEqual(warnings, []);
  });
});
