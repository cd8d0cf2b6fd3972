import assert from "node:assert/strict";
import { test } from "node:test";
import { accuracy } from "../../../dsl/accuracy/accuracy";
import { predictionsFrame } from "../../../dsl/accuracy/predictions";
import { categorical } from "../../../dsl/common/columns";
import { toFrame, toSeries } from "../../../dsl/table/frame";
import { assertClose } from "../../support/checks";
import { columnOf, rowOf } from "./tables";

const numbers = (...values) => ({ values: Float64Array.from(values) });

const preds = predictionsFrame([
  {
    ids: ["a", "b"],
    variables: [
      { name: "height", observed: numbers(1, 3), predicted: numbers(2.5, 3) },
      { name: "type", observed: categorical([7, 9]), predicted: categorical([7, 7]) },
    ],
  },
  {
    ids: ["c", "d"],
    variables: [
      { name: "height", observed: numbers(5, 7), predicted: numbers(5, NaN) },
      { name: "type", observed: categorical([9, 9]), predicted: categorical([9, 9]) },
    ],
  },
]);

test("numbers get R², RMSE and bias, with errors as predicted less observed", () => {
  const report = accuracy([2, 4, 6, 8], Float64Array.of(3, 4, 5, 12));
  assert.deepEqual(report.table.columns, ["r2", "rmse", "bias", "rmsePercent", "biasPercent", "n", "mae", "slope"]);
  assertClose(report.table.values[0], [1 - 18 / 20, Math.sqrt(4.5), 1, 20 * Math.sqrt(4.5), 20, 4, 1.5, 1.4]);
  assertClose(report.scaledRmsd.values, [Math.sqrt(4.5 / (20 / 3))]);
  assert.throws(() => report.kappa, /is for classes/);
});

test("classes get a confusion table whose rows are the predicted ones", () => {
  const report = accuracy([..."ppppffffss"], [..."pppfffpppp"]);
  assert.deepEqual([report.confusion.index, report.confusion.columns], [[..."fps"], [..."fps"]]);
  assert.deepEqual(rowOf(report.confusion, "p"), { f: 2, p: 3, s: 2 });
  assertClose([report.overall, report.score, report.kappa], [0.5, 0.5, (0.5 - 0.4) / 0.6]);
  assertClose(report.usersAccuracy.values, [2 / 3, 3 / 7, NaN]);
  assertClose(report.producersAccuracy.values, [0.5, 0.75, 0]);
});

test("preds that mix numbers with classes that are numbers keep the two apart, also once filtered", () => {
  assert.deepEqual(preds.columns, ["id", "variable", "observed", "predicted", "fold"]);
  const report = accuracy(preds);
  assertClose([rowOf(report.table, "height").r2, report.overall], [1 - 2.25 / 8, 0.75]);
  assertClose(report.score, (1 - 2.25 / 8 + 0.75) / 2);
  assert.equal(accuracy(preds.query(preds.variable.eq("type"))).overall, 0.75);
});

test("preds that came back from a file as text are still numbers and classes", () => {
  const records = preds.index.map((id) => rowOf(preds, id));
  const texts = records.map((row) => ({ ...row, observed: `${row.observed}`, predicted: `${row.predicted ?? ""}` }));
  assert.deepEqual(accuracy(texts).table.values, accuracy(preds).table.values);
});

test("by fold, each variable has a row for each fold", () => {
  const { table } = accuracy(preds, { by: "fold" });
  assert.deepEqual(table.index, ["height.1", "height.2", "type.1", "type.2"]);
  assert.deepEqual(columnOf(table, "fold"), [1, 2, 1, 2]);
  assertClose(columnOf(table, "bias"), [0.75, 0, NaN, NaN]);
  assertClose(columnOf(table, "overall"), [NaN, NaN, 0.5, 1]);
});

test("missing pairs are counted and reported", () => {
  const report = accuracy(preds);
  assert.deepEqual([report.missing, rowOf(report.table, "height").n], [1, 3]);
  assert.match(report.summary(), /1 pair left out.*"height"/);
  assert.throws(() => accuracy([1, NaN], [null, 2]), /no row has both/);
});

test("a variable that never varies has no R², and stays out of the score", () => {
  const report = accuracy({ flat: [0, 0, 0], tall: [1, 2, 3] }, { flat: [0, 1, 0], tall: [1, 2, 4] });
  assertClose([...columnOf(report.table, "r2"), report.score], [NaN, 0.5, 0.5]);
  assert.match(report.summary(), /No R² for "flat"/);
});

test("indexed rows pair by ID, and others by position", () => {
  const observed = toFrame(
    [
      ["y", [10, 20, 30]],
      ["other", [1, 1, 1]],
    ],
    ["a", "b", "c"],
  );
  assert.equal(accuracy(observed, toFrame([["y", [30, 10]]], ["c", "a"])).score, 1);
  assert.equal(accuracy(observed.y, toSeries("fitted", [30, 10, 20], ["c", "a", "b"])).score, 1);
  assert.equal(accuracy(observed.y, toSeries("fitted", [10, 20, 30])).score, 1);
  assert.throws(() => accuracy(observed, toFrame([["y", [1, 2, 3]]], ["a", "b", "z"])), /row "z" has no observed/);
  assert.throws(() => accuracy(toSeries("y", [1, 2, 3]), toSeries("y", [2, 3])), /3 observed values but 2/);
});

test("numbers are classes when declared so, or when the other side has labels that spell them", () => {
  assert.equal(accuracy([1, 2, 2, 3], [1, 2, 3, 3], { factors: true }).overall, 0.75);
  assert.deepEqual(accuracy(["09", "12"], [9, 12]).confusion.values, [
    [1, 0],
    [0, 1],
  ]);
});

test("with several class variables, one must be chosen", () => {
  const report = accuracy({ a: [..."xy"], b: [..."xy"] }, { a: [..."xy"], b: [..."xx"] });
  assert.throws(() => report.overall, /report.of\("a"\)/);
  assert.equal(report.of("b").overall, 0.5);
  assert.throws(() => report.of("c"), /no variable "c"/);
});

test("bad input says what is wrong", () => {
  assert.throws(() => accuracy(accuracy(preds)), /accuracy takes predictions/);
  assert.throws(() => accuracy(null), /inTrain or inTest/);
  assert.throws(() => accuracy([1, 2]), /needs a list of predictions/);
  assert.throws(() => accuracy([1, 2], [1]), /2 observed values but 1 prediction/);
  assert.throws(() => accuracy([1, 2], [1, Infinity]), /infinite value at row position 1/);
  assert.throws(() => accuracy([1, 2, "dead"], [1, 2, 3]), /holds numbers, but has "dead"/);
  assert.throws(() => accuracy(["a", "b"], [0.2, 0.9]), /labels.*on one side and numbers/);
  assert.throws(() => accuracy({ a: [1] }), /needs the columns "observed" and "predicted"/);
  assert.throws(() => accuracy({ a: [1] }, { b: [1] }), /no column in common/);
  assert.throws(() => accuracy(preds, { by: "folds" }), /Did you mean "fold"/);
  assert.throws(() => accuracy(preds, { factor: ["type"] }), /Did you mean "factors"/);
});
