import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { knn } from "../../../dsl";
import { assertClose, withWarnings } from "../../support/checks";
import { column, simulatedPlots } from "../../support/frames";

const plots = simulatedPlots();
const distancesOf = (fx, options, table = plots) =>
  knn(fx, { k: 3, ntree: 40, ...options })
    .fit(table)
    .neighbors().distances;

describe("linear spaces", () => {
  it("reads ica as mahalanobis", () =>
    assert.deepEqual(distancesOf("y ~ a + b", { method: "ica" }), distancesOf("y ~ a + b", { method: "mahalanobis" })));

  it("says when msn drops a strong axis that it does not test", async () => {
    const { result, warnings } = await withWarnings(() => knn("a + b ~ y + z + c", { method: "msn" }).fit(plots));
    assert.equal(result.fitted.space.dimensions, 1);
    assert.match(warnings.join(), /left out untested.*nComponents: 2/);
  });

  it("keeps the axes of msn that are significant at pVal, and at least one", () => {
    const axesAt = (pVal) =>
      knn("y + noise ~ a + b + c + site", { method: "msn", pVal }).fit(plots).fitted.space.dimensions;
    assert.deepEqual([0, 0.05, 1].map(axesAt), [1, 1, 2]);
  });

  it("takes a class as the response", () => {
    for (const method of ["msn", "gnn"])
      assert.ok(knn("kind ~ a + b + c", { method, k: 5, nComponents: 2 }).fit(plots).scoreIndependent() > 0.8);
  });

  it("is clear about more predictors than rows", async () => {
    const few = plots.slice(0, 3);
    const { result, warnings } = await withWarnings(() => knn("y ~ a + b + c + z", { method: "msn" }).fit(few));
    assert.match(warnings.join(), /fit the responses exactly.*too few rows for so many predictors/);
    assert.ok(column(result.predictIndependent(), "y").every(Number.isFinite));
    assert.throws(() => knn("y ~ a + b + c + z", { method: "msn2" }).fit(few), /infinite weight/);
  });

  it("refuses negative abundances in gnn, and leaves out empty rows if asked", async () => {
    assert.throws(() => knn("y + noise ~ a", { method: "gnn" }).fit(plots), /"noise" is -[\d.]+ in row/);
    assert.throws(() => knn("y ~ a", { method: "gnn" }).fit(plots), /two or more responses/);
    const bare = [...plots, { ...plots[0], y: 0, z: 0 }];
    const { result: model } = await withWarnings(() =>
      knn("y + z ~ a + b", { method: "gnn", emptyRows: "drop" }).fit(bare),
    );
    assert.deepEqual(model.dropped.rows, [{ row: 80, id: 80, reason: "the responses sum to 0" }]);
  });

  it("keeps empty rows in gnn as donors that do not shape the space", async () => {
    const treeless = plots.map((plot) => (plot.a < 3 ? { ...plot, y: 0, z: 0 } : plot));
    const specification = knn("y + z ~ a + b", { method: "gnn" });
    const { result: model, warnings } = await withWarnings(() => specification.fit(treeless));
    assert.deepEqual([warnings, model.dropped.rows], [[], []]);
    assert.deepEqual(model.fitted.space, specification.fit(treeless.filter(({ y }) => y > 0)).fitted.space);
    assert.deepEqual(
      column(model.predict(treeless), "y"),
      treeless.map(({ y }) => y),
    );
    assert.deepEqual(column(model.accuracy().table, "n"), [80, 80]);

    const flagged = treeless.map((plot) => ({ ...plot, water: plot.y ? 0.1 : 1 }));
    const { result } = await withWarnings(() => knn("y + z ~ a + water + b", { method: "gnn" }).fit(flagged));
    assertClose(result.neighbors().distances.flat(), model.neighbors().distances.flat(), 1e-9);
    const bare = plots.map((plot) => ({ ...plot, y: 0, z: 0 }));
    assert.throws(() => specification.fit(bare), /every response is 0/);
    assert.throws(() => specification.fit([plots[0], ...bare]), /no gradient/);
  });

  it("needs a response that varies", () => {
    assert.throws(() => knn("y ~ a", { method: "msn" }).fit({ y: [1, 1, 1], a: [1, 2, 3] }), /all are constant/);
  });
});

describe("gower", () => {
  const table = { x: [0, 10, 4], soil: ["clay", "sand", "sand"], y: [1, 2, 3] };

  it("averages scaled differences and mismatches", () => {
    const { ids, distances } = knn("y ~ x + soil", { method: "gower", k: 3 })
      .fit(table)
      .neighbors({ x: [2], soil: ["sand"] });
    assert.deepEqual(ids, [[2, 1, 0]]);
    assertClose(distances, [[0.1, 0.4, 0.6]]);
  });

  it("makes an unseen level missing, with a warning", async () => {
    const model = knn("y ~ x + soil", { method: "gower" }).fit(table);
    const { result, warnings } = await withWarnings(() => model.predict({ x: [0, 0], soil: ["peat", "clay"] }));
    assert.deepEqual(result.values, [[NaN], [1]]);
    assert.match(
      warnings.join(),
      /"soil" has categories that are not in the training data \("peat"\): no prediction for 1 row/,
    );
  });
});

describe("tree spaces", () => {
  const method = "randomForest";

  it("grows each response's trees on its own predictors", () => {
    const model = knn("y + z ~ a + b", { method, ntree: 30, rfXsubsets: { y: ["a"], z: ["a"] } }).fit(plots);
    assert.deepEqual(model.neighbors({ a: [4], b: [0] }, { k: 5 }), model.neighbors({ a: [4], b: [200] }, { k: 5 }));
    assert.throws(() => distancesOf("y ~ a + b", { method, rfXsubsets: { y: ["q"] } }), /rfXsubsets names "q"/);
  });

  it("weighs the responses' forests, in order or by name", () => {
    const first = distancesOf("y + z ~ a + b", { method, forestWeights: [1, 0] });
    assertClose(first, distancesOf("y ~ a + b", { method }));
    assert.deepEqual(distancesOf("y + z ~ a + b", { method, forestWeights: { z: 0, y: 1 } }), first);
    assert.throws(() => distancesOf("y + z ~ a + b", { method, forestWeights: [1] }), /1 weight for 2 responses/);
  });

  it('reads rfMode "" as regression, and buildClasses as something else', () => {
    assert.deepEqual(distancesOf("y ~ a + b", { method, rfMode: "" }), distancesOf("y ~ a + b", { method }));
    assert.notDeepEqual(
      distancesOf("y ~ a + b", { method, rfMode: "buildClasses" }),
      distancesOf("y ~ a + b", { method }),
    );
  });

  it("finds structure with no response", () => {
    const model = knn("~ a + y + z", { method, k: 5, ntree: 200 }).fit(plots);
    const errors = column(model.predictIndependent({ variables: "a" }), "a").map((value, row) =>
      Math.abs(value - plots[row].a),
    );
    assert.ok(errors.reduce((sum, error) => sum + error) / errors.length < 1);
  });

  it("keeps a row's group out of its boosted neighbours", () => {
    const { ids } = knn("y ~ a + b", { method: "gbm", k: 3, ntree: 20 }).fit(plots).neighbors({ groups: "soil" });
    assert.ok(ids.every((row, own) => row.every((id) => plots[id].soil !== plots[own].soil)));
  });
});
