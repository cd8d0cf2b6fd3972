import assert from "node:assert/strict";
import { test } from "node:test";
import { accuracy } from "../../../dsl/accuracy/accuracy";
import { range } from "../../../dsl/common/columns";
import { AbortError } from "../../../dsl/common/errors";
import { knn } from "../../../dsl/models/kinds/knn";
import { lm, logit } from "../../../dsl/models/kinds/regression";
import { partition } from "../../../dsl/holdout/partition";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { assertClose, withWarnings } from "../../support/checks";
import { columnOf, rowOf } from "../accuracy/tables";
import { simulatedPlots } from "./plots";

const plots = simulatedPlots(120);
const spec = knn("height ~ a + b").k(3);
const take = (rows) => rows.map((row) => plots[row]);
const allTested = (folds) => folds.flatMap(({ test }) => test).sort((a, b) => a - b);

test("each fold is predicted by a model fitted to the other rows alone", () => {
  const msn = knn("height + factor(type) ~ a + b + c").method("msn").k(3);
  const result = crossValidate(msn, plots, 4);
  const wanted = result.folds.flatMap(({ train, test }) => {
    const predicted = msn.fit(take(train)).predict(take(test));
    return [...columnOf(predicted, "height"), ...columnOf(predicted, "type").map(String)];
  });
  assert.deepEqual(columnOf(result.preds, "predicted"), wanted);
  assert.deepEqual(allTested(result.folds), range(120));
  assertClose(accuracy(result.preds).table.values, result.table.values);
});

test("a fold for each row is leave-one-out", () => {
  for (const model of [lm("height ~ a + b"), logit("I(height > 20) ~ b + c")])
    assertClose(crossValidate(model, plots, 120).score, model.fit(plots).scoreIndependent());
});

test("groups and blocks are never split between training and testing", () => {
  const [west, south] = ["x", "y"].map((axis) => Math.min(...plots.map((plot) => plot[axis])));
  const block = ({ x, y }) => `${Math.floor((x - west) / 250)} ${Math.floor((y - south) / 250)}`;
  for (const [options, keyOf] of [
    [{ groups: "stand" }, ({ stand }) => stand],
    [{ blockSize: 250 }, block],
    [{ blockSize: 250, buffer: 20 }, block],
  ]) {
    const { folds } = crossValidate(spec, plots, { ...options, kfold: 4 });
    assert.deepEqual([folds.length, allTested(folds)], [4, range(120)]);
    for (const { train, test } of folds) {
      const tested = new Set(take(test).map(keyOf));
      assert.ok(take(train).every((plot) => !tested.has(keyOf(plot))));
    }
  }
});

test("a buffer removes from training exactly the rows near a test row", () => {
  const near = (a, b) => Math.hypot(plots[a].x - plots[b].x, plots[a].y - plots[b].y) <= 100;
  for (const options of [{}, { groups: "stand" }])
    for (const { train, test } of crossValidate(spec, plots, { ...options, buffer: 100 }).folds)
      assert.deepEqual(
        train,
        range(120).filter((row) => !test.some((other) => near(row, other))),
      );
});

test("partition's lists serve as folds, and a holdout says how much went untested", () => {
  const heights = plots.map(({ height }) => height);
  const lists = partition(heights, { type: "kfold" });
  const result = crossValidate(spec, plots, lists, { by: "fold" });
  assert.deepEqual(
    result.folds.map(({ train }) => train),
    lists,
  );
  assert.deepEqual(columnOf(result.table, "fold"), [1, 2, 3, 4, 5]);
  assert.match(
    crossValidate(spec, plots, partition(heights)[0]).summary(),
    /one holdout[^]*90 rows of 120 went untested/,
  );
});

test("a seed settles the folds, in either place", () => {
  const folds = (...rest) => crossValidate(spec, plots, ...rest).folds;
  assert.deepEqual(folds(5, { seed: 2 }), folds({ kfold: 5, seed: 2 }));
  assert.deepEqual(folds(5, { seed: 2 }), folds({ kfold: 5, seed: undefined }, { seed: 2 }));
  assert.notDeepEqual(folds(5, { seed: 2 }), folds(5));
});

test("incomplete rows are left out with one warning, and a class seen once counts as an error", async () => {
  const gappy = plots.map((plot, row) => ({ ...plot, a: row < 3 ? NaN : plot.a, type: row === 5 ? 1 : plot.type }));
  const { result, warnings } = await withWarnings(() => crossValidate(knn("factor(type) ~ a + b"), gappy));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /Left out 3 training rows/);
  assert.deepEqual([rowOf(result.table, "type").n, result.producersAccuracy.values[0]], [117, 0]);
  assert.ok(result.overall > 0.6);
});

test("gnn is tested on the empty plots even if it drops them, and then warns of them once", async () => {
  const covers = plots.map(({ a, b }) => ({ a, b, fir: Math.max(a, 0), pine: Math.max(b, 0) }));
  for (const emptyRows of [undefined, "drop"]) {
    const gnn = knn("fir + pine ~ a + b", { method: "gnn", emptyRows });
    const { result, warnings } = await withWarnings(() => crossValidate(gnn, covers));
    assert.deepEqual([columnOf(result.table, "n"), warnings.length], [[120, 120], emptyRows ? 1 : 0]);
  }
});

test("progress is told fold by fold, and a signal stops the work", () => {
  const [seen, controller] = [[], new AbortController()];
  const onProgress = ({ done, total }) => seen.push(`${done}/${total}`) === 2 && controller.abort();
  assert.throws(() => crossValidate(spec, plots, 5, { onProgress, signal: controller.signal }), AbortError);
  assert.deepEqual(seen, ["1/5", "2/5"]);
});

test("folds that cannot work say why", () => {
  const refuses = (folds, message, model = spec) => assert.throws(() => crossValidate(model, plots, folds), message);
  refuses(1, /folds must be a number of folds/);
  refuses({ blocksize: 5 }, /Did you mean "blockSize"/);
  refuses({ blockSize: 5000 }, /all the rows are in one block/);
  refuses({ blockSize: 50, groups: "stand" }, /not both/);
  refuses({ buffer: 5000 }, /smaller buffer/);
  refuses([[0, 1, 120]], /fold 1 include 120/);
  refuses(
    plots.map((_, row) => row % 5),
    /repeat a row/,
  );
  refuses(2, /In fold 1: 70 neighbours/, spec.k(70));
  refuses(5, /not yet fitted/, spec.fit(plots));
  refuses(5, /no response/, knn("~ a + b"));
});
