import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { knn, points } from "../../../dsl";
import { dot } from "../../../dsl/numeric/statistics";
import { assertClose, withWarnings } from "../../support/checks";
import { column, GRID, simulatedPlots } from "../../support/frames";
import { cells, raster } from "../mapping/same-as-table";

const plots = simulatedPlots(60);
const model = knn("y + kind ~ a + b + soil", { method: "gower", k: 3 }).fit(plots);

describe("explain", () => {
  it("gives each neighbour's difference in standard deviations, and 1 for another category", () => {
    const table = { h: [1, 2, 3], a: [0, 10, 20], soil: ["clay", "sand", "clay"] };
    const { differences } = knn("h ~ a + soil", { method: "gower", k: 3 }).fit(table).explain({ a: 5, soil: "clay" });
    assert.deepEqual(
      [differences.index, differences.values],
      [
        [0, 2, 1],
        [
          [-0.5, 0],
          [1.5, 0],
          [0.5, 1],
        ],
      ],
    );
  });

  it("gives the weights of each aggregate, and of the vote where they differ", () => {
    const neighborsBy = (options) => model.specification.with(options).fit(plots).explain(cells[0]).neighbors;
    assert.deepEqual(column(neighborsBy({ aggregate: "closest" }), "weight"), [1, 0, 0]);
    const mixed = neighborsBy({ weights: "rank", aggregateFactors: "mean" });
    assertClose(
      column(mixed, "weight"),
      [Math.E ** 2, Math.E, 1].map((each) => each / (Math.E ** 2 + Math.E + 1)),
    );
    assertClose(column(mixed, "vote"), [1 / 3, 1 / 3, 1 / 3]);
    assert.deepEqual(neighborsBy({}).columns, ["distance", "weight", "y", "kind"]);
  });

  it("leaves out what the options say, and says so", () => {
    const explanation = model.explain(4, { groups: "soil", variables: "soil" });
    assert.ok(column(explanation.neighbors, "soil").every((soil) => soil !== plots[4].soil));
    assert.match(explanation.summary(), /observed[^]*without itself or \d+ other rows of its group/);
  });

  it("shows only the donors that a restriction leaves, with the weights that they had", () =>
    withWarnings(() => {
      const placed = plots.map((plot, row) => ({ ...plot, easting: 100 * row, northing: 0 }));
      const restricted = knn("z ~ a + b", { k: 5, weights: "triangular", within: "soil", maxDistance: 400 }).fit(
        placed,
      );
      const predicted = column(restricted.predictIndependent(), "z");
      placed.slice(0, 20).forEach((own, row) => {
        if (Number.isNaN(predicted[row])) return assert.throws(() => restricted.explain(row), /has no prediction/);
        const { neighbors } = restricted.explain(row);
        assert.ok(neighbors.index.every((id) => placed[id].soil === own.soil && Math.abs(id - row) <= 4));
        assertClose(dot(column(neighbors, "weight"), column(neighbors, "z")), predicted[row], 1e-12);
      });
    }));

  it("serves a formula with no response, and a response called weight", () => {
    assert.deepEqual(knn("~ a").fit(plots).explain(0).neighbors.columns, ["distance", "weight"]);
    const heavy = knn("weight ~ a").fit({ weight: [5, 7], a: [1, 2] });
    assert.deepEqual(heavy.explain(0).neighbors.values[0].slice(1), [1, 7]);
  });

  it("reads a place through the raster's legends, in any CRS", async () => {
    const place = points([{ x: 500100, y: 6199990 }], { crs: GRID.crs });
    for (const given of [place.toCrs(4326), { x: 500100, y: 6199990 }])
      assert.deepEqual((await model.explain(given, raster)).neighbors.values, model.explain(cells[3]).neighbors.values);
  });

  it("refuses what has no prediction, and says why", async () => {
    const { result: gappy } = await withWarnings(() => knn("y ~ a").fit([{ y: NaN, a: 1 }, ...plots]));
    for (const [action, message] of [
      [() => model.explain(99), /no training row has the ID 99/],
      [() => gappy.explain(0), /left out of the model \(y is missing\)/],
      [() => model.explain(cells), /one row, and the table has 60/],
      [() => model.explain(cells[5]), /no usable value of "a"/],
      [() => model.explain([1, 2]), /coordinates need a raster/],
      [() => model.explain({ x: 1, y: 2 }), /coordinates need a raster/],
      [() => model.explain(), /training row's ID/],
      [() => model.explain(cells[0], { buffer: 5 }), /buffer concerns independent predictions/],
      [() => model.explain([6199990, 500100], raster), /outside the raster/],
      [() => model.explain([500160, 6199990], raster), /no usable value of "a"/],
      [() => model.explain({ x: 1, y: 2, crs: 4326 }, raster), /Points of one point/],
    ])
      await assert.rejects(async () => action(), message);
  });
});

describe("ordination", () => {
  it("orders the equal axes of Mahalanobis' space as principal components", () => {
    const [plain, whitened] = ["euclidean", "mahalanobis"].map((method) =>
      knn("~ a + b + y", { method }).fit(plots).ordination(),
    );
    assertClose(whitened.shares, [1 / 3, 1 / 3, 1 / 3], 1e-9);
    assertClose(whitened.loadings.values, plain.loadings.values, 1e-4);
  });

  it("places rows that are no landmarks, and has a loading for each level", () => {
    const many = simulatedPlots(150);
    const { scores, loadings } = model.specification.fit([...many, ...many], { check: false }).ordination();
    assert.deepEqual(scores.values.slice(0, 150), scores.values.slice(150));
    assert.deepEqual(loadings.index, ["a", "b", "soil = clay", "soil = loam", "soil = sand"]);
    const [first, second] = ["axis1", "axis2"].map((axis) => column(scores, axis));
    assert.ok(Math.abs(dot(first, second)) < 0.2 * dot(second, second));
  });
});
