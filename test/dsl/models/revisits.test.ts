import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { crossValidate, getFitted, knn, partition, points, readTable, trainNN } from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { withWarnings } from "../../support/checks";
import { column } from "../../support/frames";
import { remeasured } from "../../support/remeasured";
import { needsShared, shared } from "../../support/shared";

const rows = remeasured();
const nearest = knn("h ~ a + b");
const valuesOf = (frame) => column(frame, "h");
const renamed = (x, y) =>
  rows.map(({ x: east, y: north, ...rest }) => ({ ...rest, [x]: east / 1e3, [y]: north / 1e3 }));

describe("rows at the same place", () => {
  it("are said to be, and groups: false undoes it", async () => {
    const model = nearest.fit(rows);
    const { result, warnings } = await withWarnings(() => [model.accuracy(), crossValidate(nearest, rows)]);
    for (const report of result) assert.match(report.summary(), /120 rows lie at 60 locations/);
    assert.deepEqual(warnings, []);
    assert.ok(result[1].score < 0);
    assert.ok(model.accuracy({ groups: false }).score > 0.99);
    assert.ok(crossValidate(nearest, rows, { groups: false }).score > 0.7);
    assert.ok(getFitted(model).values.every((value, row) => Math.abs(value - rows[row ^ 1].h) > 0));
    assert.ok(model.neighbors().ids.every(([id], row) => id !== (row ^ 1)));
  });

  it("are held out for importance too, until groups: false", () => {
    const model = nearest.fit(rows);
    const unplaced = nearest.fit(renamed("p", "q"), { check: false }).importance().values;
    assert.deepEqual(model.importance({ groups: false }).values, unplaced);
    assert.notDeepEqual(model.importance().values, unplaced);
  });

  it("are found in Points, under the usual names, or where coordinates says", () => {
    const wanted = valuesOf(nearest.fit(rows).predictIndependent());
    for (const table of [points(rows), renamed("lon", "lat"), renamed("EASTING", "NORTHING")])
      assert.deepEqual(valuesOf(nearest.fit(table).predictIndependent()), wanted);
    const odd = nearest.fit(renamed("p", "q"));
    assert.deepEqual(valuesOf(odd.predictIndependent({ coordinates: ["p", "q"] })), wanted);
  });

  it("get a caveat that names groups when their places are unknown", () => {
    const model = nearest.fit(renamed("p", "q"), { check: false });
    assert.match(model.accuracy().summary(), /groups: "plot"/);
    assert.doesNotMatch(model.accuracy({ groups: "plot" }).summary(), /flatter/);
  });

  it("do not include a twin elsewhere, a row with no place, or a row that only shares a response called y", () => {
    const twins = { x: [0, 90, 500, NaN, NaN], y: [0, 0, 0, NaN, NaN], a: [1, 1, 5, 9, 9], h: [10, 20, 30, 40, 50] };
    assert.deepEqual(knn("h ~ a").fit(twins).neighbors().ids.flat(), [1, 0, 0, 4, 3]);
    assert.deepEqual(
      knn("y ~ x")
        .fit({ x: [1, 1, 5], y: [2, 2, 7] })
        .neighbors()
        .ids.flat(),
      [1, 0, 0],
    );
  });

  it("join the groups that they share, or are warned of where that would leave nothing", async () => {
    const model = nearest.fit(rows);
    assert.ok(model.accuracy({ groups: range(rows.length) }).score < 0);
    const { warnings } = await withWarnings(() => model.accuracy({ groups: "year" }));
    assert.match(warnings.join(), /measurements of a remeasured plot in different groups/);
  });

  it("are warned of when lists of rows split them", async () => {
    const inTrain = partition(rows.map(({ h }) => h));
    const [x, y] = [rows.map(({ a, x, y }) => ({ a, x, y })), rows.map(({ h, x, y }) => ({ h, x, y }))];
    const { warnings } = await withWarnings(() => [
      crossValidate(nearest, rows, inTrain),
      trainNN(x, y, { inTrain, method: "euclidean" }),
    ]);
    assert.equal(warnings.filter((text) => /plots that they also train on/.test(text)).length, 2);
  });

  it("count once in a report's interval", () => {
    const width = (table) => {
      const [[, lower, upper]] = nearest.fit(table).accuracy().intervals.values;
      return upper - lower;
    };
    assert.ok(Math.abs(width(rows) / width(rows.filter(({ year }) => year === 2005)) - 1) < 0.01);
  });

  it("name groups: false when too few rows are left", () =>
    assert.throws(
      () => nearest.k(3).fit(rows.slice(0, 4)).accuracy(),
      /rows with the same coordinates.*groups: false/,
    ));

  it("give the remeasured case its true R²", needsShared, async () => {
    const model = knn("h ~ red + nir").fit(await readTable(shared("cases/plots/remeasured-in-place.csv")));
    assert.ok(model.accuracy().score < 0);
    assert.equal(model.accuracy().score, model.accuracy({ groups: "plot" }).score);
  });
});
