import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { agreement, crossValidate, knn, lm, trainNN } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { makeFolds } from "../../../dsl/estimators/folds";
import { holds, withWarnings } from "../../support/checks";
import { simulatedPlots } from "../validation/plots";

const plots = simulatedPlots(40);

it("tests each row once, and never trains on its group or within its buffer", () => {
  const rows = range(60);
  const coordinates = [Float64Array.from(rows), new Float64Array(60)];
  const settings = fc.record({ count: fc.integer({ min: 2, max: 12 }), seed: fc.nat(99), isRequested: fc.boolean() });
  holds(
    fc.property(settings, fc.constantFrom(1, 4, 7), fc.nat(1), (each, size, distance) => {
      const groups = Float64Array.from(rows, (row) => Math.floor(row / size));
      const buffer = distance ? { coordinates, distance } : undefined;
      const folds = makeFolds({ groups, hasGivenGroups: size > 1, buffer }, rows, each);
      assert.deepEqual(
        folds.flatMap(({ test }) => test).sort((a, b) => a - b),
        rows,
      );
      for (const { train, test } of folds) {
        const isClear = (row) => test.every((own) => groups[own] !== groups[row] && Math.abs(own - row) > distance);
        assert.deepEqual(train, rows.filter(isClear));
      }
    }),
  );
});

it("names the fold that trainNN cannot fit", () => {
  const [x, y] = ["a", "height"].map((name) => ({ [name]: plots.map((plot) => plot[name]) }));
  const inTrain = [range(30), range(4)];
  assert.throws(() => trainNN(x, y, { method: "euclidean", k: 5, inTrain }), /In fold 2: 5 neighbours/);
});

it("takes no response for a coordinate, in blocks or in a report's hexagons", () => {
  const table = plots.map(({ a, height, x, y }) => ({ x: a, y: height, easting: x, northing: y }));
  const renamed = table.map(({ x, y, ...rest }) => ({ a: x, height: y, ...rest }));
  const reports = ([formula, rows]) => [
    crossValidate(lm(formula), rows, { blockSize: 300 }),
    knn(formula).fit(rows).accuracy(),
  ];
  const [found, expected] = [
    ["y ~ x", table],
    ["height ~ a", renamed],
  ].map(reports);
  const numbers = (report) => agreement(report, { hexagons: 400 }).table.values.flat().filter(Number.isFinite);
  assert.deepEqual(found.map(numbers), expected.map(numbers));
});

it("warns once of a word among the coordinates", async () => {
  const table = plots.map((plot, row) => (row === 3 ? { ...plot, y: "lost" } : plot));
  for (const method of ["msn", "randomForest"] as const) {
    const { result: model } = await withWarnings(() => knn("height ~ a + b").method(method).fit(table));
    for (const work of [() => model.accuracy({ groups: "stand" }), () => model.predictIndependent()])
      assert.equal((await withWarnings(work)).warnings.filter((text) => text.includes('"lost"')).length, 1, method);
  }
});
