import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { accuracy, crossValidate, getFitted, knn, lm } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { assertClose, withWarnings } from "../../support/checks";
import { column, simulatedPlots } from "../../support/frames";

const random = new Random(2);
const names = range(25).map((j) => `p${j}`);
const noise = range(60).map(() => Object.fromEntries([...names, "u", "v"].map((name) => [name, 1 + random.next()])));

describe("a space that saw the responses", () => {
  it("is refitted by accuracy and crossValidate, and by the peers' calls only if they are asked", async () => {
    const msn = knn("u + v ~ .", { method: "msn", k: 10, nComponents: 2 });
    const { result: model } = await withWarnings(() => msn.fit(noise));
    const { result: validated } = await withWarnings(() => crossValidate(msn, noise));
    assert.ok(validated.score < 0, String(validated.score));
    const [honest, customary] = [model.accuracy(), model.accuracy({ refit: false })];
    assert.ok(customary.score > honest.score + 0.2, `${honest.score}, ${customary.score}`);
    assert.equal(model.scoreIndependent(), customary.score);
    assert.equal(model.scoreIndependent({ refit: true }), honest.score);
    assert.equal(accuracy(noise, model.predictIndependent()).score, customary.score);
    assert.deepEqual(getFitted(model).values, model.predictIndependent().values);
    assert.equal(accuracy(noise, getFitted(model, { refit: true })).score, honest.score);
    const errors = column(model.predictIndependent({ refit: true }), "u").map((value, row) =>
      Math.abs(value - noise[row].u),
    );
    assertClose(column(model.distanceAccuracy("u").data, "error"), errors);
  });
});

describe("variables", () => {
  const plots = simulatedPlots(50);
  const shaped = knn("sqrt(z) ~ a + b").k(3);

  it("score a model on columns that did not shape it", () => {
    const [model, plain] = [shaped.fit(plots), knn("y + kind ~ a + b").k(3)];
    const variables = ["y", "kind"];
    assert.deepEqual(model.accuracy({ variables }).table.values, plain.fit(plots).accuracy().table.values);
    const others = simulatedPlots(20, 2);
    assert.deepEqual(
      model.accuracy(others, { variables }).table.values,
      plain.fit(plots).accuracy(others).table.values,
    );
    assert.deepEqual(
      crossValidate(shaped, plots, 5, { variables }).preds.values,
      crossValidate(plain, plots, 5).preds.values,
    );
  });

  it("leave out the rows that lack them", () => {
    const gappy = plots.map((plot, row) => ({ ...plot, y: row < 4 ? NaN : plot.y }));
    assert.equal(crossValidate(shaped, gappy, 5, { variables: "y" }).missing, 4);
  });

  it("are refused where a model cannot predict them", () =>
    assert.throws(() => crossValidate(lm("z ~ a"), plots, 5, { variables: "y" }), /lm predicts only its responses/));
});
