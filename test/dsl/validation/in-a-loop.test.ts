import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { knn } from "../../../dsl/models/kinds/knn";
import { lm } from "../../../dsl/models/kinds/regression";
import { DataFrame, points, writeTable } from "../../../dsl/table";
import { compare } from "../../../dsl/validation/compare/compare";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { learningCurve } from "../../../dsl/validation/learning-curve/learning-curve";
import { trainNN } from "../../../dsl/validation/train-nn";
import { tune } from "../../../dsl/validation/tune/tune";
import { assertClose, scratchFolder } from "../../support/checks";
import { simulatedPlots } from "./plots";

const plots = simulatedPlots(90);
const fx = "height ~ a + b + c";

test("tune gives the RMSE that cross-validation gives, for each number", () => {
  const { table } = tune(knn(fx), plots, { k: [1, 4], folds: 3 });
  const wanted = table
    .pull("k")
    .map((k) => crossValidate(knn(fx, { k, aggregate: "dstWeighted" }), plots, 3).table.pull("rmse")[0]);
  assertClose(table.pull("rmse"), wanted);
  const columnsOf = (formula) => tune(knn(formula), plots, { k: 1, folds: 2 }).table.columns.slice(4);
  assert.deepEqual(columnsOf("height + c + factor(type) ~ a + b"), ["rmse_height", "rmse_c"]);
  assert.deepEqual(columnsOf("factor(type) ~ a + b"), []);
});

test("a learning curve ends at the cross-validated accuracy, and is worse with few plots", () => {
  const curve = learningCurve(lm(fx), plots, { folds: 3, sizes: [60, 8], repeats: 3 });
  const whole = crossValidate(lm(fx), plots, 3);
  const [few, all] = curve.table.values;
  assertClose(all, [60, whole.score, 0, whole.table.pull("rmse")[0]]);
  assert.ok(few[0] === 8 && few[1] < all[1] && few[2] > 0 && few[3] > all[3]);
  assert.deepEqual(learningCurve(knn(fx, { k: 20 }), plots, { folds: 3, repeats: 1 }).table.pull("n"), [30, 60]);
  assert.throws(() => learningCurve(lm(fx), plots, { sizes: [90] }), /only 81 plots to train on/);
  assert.throws(() => learningCurve(knn(fx, { k: 9 }), plots, { sizes: [4] }), /That was with 4 plots/);
});

test("crossValidate takes its folds as tune does", () => {
  const validated = (...given) => crossValidate(lm(fx), plots, ...given);
  const { folds } = validated({ kfold: 3, seed: 4 });
  for (const given of [[{ folds: 3, seed: 4 }], [{ folds: { kfold: 3, seed: 4 } }], [undefined, { folds: 3, seed: 4 }]])
    assert.deepEqual(validated(...given).folds, folds);
  assert.deepEqual(validated({ folds: 2, groups: "type" }).folds, validated({ kfold: 2, groups: "type" }).folds);
  assert.equal(validated({ folds: 3, by: "fold" }).table.shape[0], 3);
  assert.throws(() => validated(5, { folds: 3 }), /given twice/);
  assert.throws(() => validated({ folds: 1 }), /folds must be/);
});

test("crossValidate and trainNN give plain figures", () => {
  const [x, y] = [plots.map(({ a, b }) => ({ a, b })), plots.map(({ height }) => ({ height }))];
  const trained = trainNN(x, y, { method: "euclidean", inTest: [...Array(30).keys()] });
  for (const result of [trained, crossValidate(lm(fx), plots, 3)]) {
    const predicted = result.preds.pull("predicted");
    const errors = result.preds.pull("observed").map((observed, row) => predicted[row] - observed);
    const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
    assertClose([result.bias, result.rmse], [meanOf(errors), Math.sqrt(meanOf(errors.map((error) => error ** 2)))]);
    assert.equal(result.r2, result.of("height").score);
  }
  assert.throws(() => trainNN(x, y, { method: "euclidean" }).rmse, /no test rows/);
});

test("compare takes a number of folds", () => {
  assert.match(compare([lm(fx), knn(fx)], plots, { folds: 3, resamples: 100 }).summary(), /3 random folds/);
});

const stands = () => new DataFrame({ name: ["a|b", "50% R&D_1", null], ba: [1.256, null, 123456.5], n: [1, 2, 30] });

test("tables with text round, as do points and results", () => {
  assert.deepEqual(stands().round(2).values, [
    ["a|b", 1.26, 1],
    ["50% R&D_1", NaN, 2],
    [null, 123456.5, 30],
  ]);
  assert.deepEqual(stands().round(-1).pull("n"), [0, 0, 30]);
  const rounded = points(new DataFrame({ x: [1.26], y: [2], h: [3.14] })).round(1);
  assert.deepEqual([rounded.x[0], rounded.pull("h")], [1.26, [3.1]]);
  const report = crossValidate(lm(fx), plots, 3);
  assert.deepEqual(report.round(2).pull("rmse"), [Number(report.table.pull("rmse")[0].toFixed(2))]);
  assert.throws(() => stands().round(1.5), /whole number/);
});

test("tables and results export as Markdown and LaTeX", async () => {
  const table = stands().round(2);
  assert.deepEqual(table.toMarkdown().split("\n"), [
    "| name      |        ba |   n |",
    "| :-------- | --------: | --: |",
    "| a\\|b      |      1.26 |   1 |",
    "| 50% R&D_1 |        NA |   2 |",
    "| NA        | 123456.50 |  30 |",
  ]);
  assert.match(
    table.toLatex(),
    /^\\begin\{tabular\}\{lrr\}\n[^]*\n50\\% R\\&D\\_1 +& +NA & +2 \\\\\n[^]*\\end\{tabular\}$/,
  );
  for (const [name, text] of [
    ["t.md", table.toMarkdown()],
    ["t.tex", table.toLatex()],
  ]) {
    const file = path.join(scratchFolder(), name);
    await writeTable(table, file);
    assert.equal(fs.readFileSync(file, "utf8"), `${text}\n`);
  }
  const report = crossValidate(lm(fx), plots, 3);
  assert.match(report.toMarkdown(), /^\*\*Cross-validated[^]*\n\| height +\|/);
  assert.match(report.table.toLatex(), /\nheight +& /);
  assert.throws(() => table.toMarkdown({ digits: 2 }), /round\(2\)\.toMarkdown\(\)/);
});
