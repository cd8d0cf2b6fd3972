import assert from "node:assert/strict";
import { test } from "node:test";
import {
  accuracy,
  compare,
  createRaster,
  crossValidate,
  estimateArea,
  estimateZones,
  extractPoints,
  getSample,
  knn,
  lm,
  points,
  readTable,
  stack,
} from "../../../dsl";
import { range } from "../../../dsl/common/columns";
import { assertClose, withWarnings } from "../../support/checks";
import { column, simulatedPlots } from "../../support/frames";
import { expected, needsShared, shared } from "../../support/shared";
import { figure, predictors, TERMS, truth } from "./landscape";

const rows = simulatedPlots(40).map((row, at) => ({
  ...row,
  s: at < 10 ? "few" : "many",
  w: at < 10 ? 3 : 1,
  pair: at >> 1,
}));
const DESIGNS = [{ sampleWeights: "w" }, { strata: "s", strataAreas: { few: 5, many: 5 } }];
/** Whole weights give the figures of a table in which each row is repeated that often. */
const repeated = (table) => table.flatMap((row) => range(row.w).map(() => row));
const FIGURES = ["r2", "rmse", "bias", "rmsePercent"];
const figures = (report) => FIGURES.map((name) => figure(report, name)[0]);

test("Wyoming's RMSE and bias are those of R's survey", needsShared, async () => {
  const [table, strataAreas] = await Promise.all(
    ["design", "strata"].map((name) => readTable(shared(`data/wyoming/${name}.csv`))),
  );
  const { whole, zones } = expected("wyoming-design");
  const [predicted, design] = [{ volume: column(table, "predicted") }, { strata: "stratum", strataAreas }];
  const report = accuracy(table, predicted, design);
  const byZone = accuracy(table, predicted, { ...design, by: "zone" }).table;
  const wanted = column(byZone, "zone").map((zone) => zones[zone].rmse);
  assert.equal(wanted.length, 3);
  assertClose(column(byZone, "rmse"), wanted, 1e-8);
  assertClose([figure(report, "rmse")[0], figure(report, "bias")[0]], [whole.rmse, -whole.meanError.estimate], 1e-8);
});

test("accuracy weights numbers and classes, in each of its forms", () => {
  const numbers = rows.map((row) => ({ ...row, observed: row.y, predicted: row.y + row.c * row.w }));
  const classes = rows.map((row) => ({
    ...row,
    observed: row.a > 5 ? "fir" : "oak",
    predicted: row.a + 3 * row.c > 5 ? "fir" : "oak",
  }));
  const [observed, predicted, sampleWeights] = ["observed", "predicted", "w"].map((name) =>
    numbers.map((row) => row[name]),
  );
  const wanted = figures(accuracy(repeated(numbers)));
  assertClose(figures(accuracy(observed, predicted, { sampleWeights })), wanted);
  for (const design of [...DESIGNS, { sampleWeights }]) {
    assertClose(figures(accuracy(numbers, design)), wanted);
    const [found, plain] = [accuracy(classes, design), accuracy(repeated(classes))];
    const all = (report) => [
      report.overall,
      report.kappa,
      ...report.usersAccuracy.values,
      ...report.producersAccuracy.values,
    ];
    assertClose(all(found), all(plain));
    assert.deepEqual(found.confusion.values, accuracy(classes).confusion.values);
    assert.match(found.summary(), /The figures are for an? (stratified|unequal)/);
  }
  assertClose(
    accuracy(numbers, { sampleWeights: rows.map(() => 7) }).intervals.values[0],
    accuracy(numbers).intervals.values[0],
  );
  const doubled = [...numbers, ...numbers];
  assertClose(
    accuracy(doubled, { groups: "pair" }).intervals.values[0],
    accuracy(numbers, { groups: "pair" }).intervals.values[0],
  );
});

test("a model's accuracy, crossValidate and compare weight the same predictions", () => {
  const near = knn("y ~ a + b", { k: 3 });
  const weighted = (ids, predicted) =>
    accuracy(repeated(ids.map((id, at) => ({ w: rows[id].w, observed: rows[id].y, predicted: predicted[at] }))));
  const { preds } = crossValidate(near, rows, 4);
  const wanted = weighted(column(preds, "id"), column(preds, "predicted"));
  const model = near.fit(rows);
  for (const design of DESIGNS) {
    assertClose(figures(model.accuracy(design)), figures(weighted(range(40), column(model.predictIndependent(), "y"))));
    assertClose(figures(crossValidate(near, rows, 4, design)), figures(wanted));
    assertClose(figures(crossValidate(near, rows, { kfold: 4, ...design })), figures(wanted));
    const comparison = compare({ near, line: lm("y ~ a") }, rows, { folds: 4, resamples: 100, ...design });
    assertClose([comparison.table.at("near", "score"), comparison.of("near").score], [wanted.score, wanted.score]);
  }
  assert.deepEqual(
    crossValidate(near, rows, 4, { groups: "pair" }).folds,
    crossValidate(near, rows, { kfold: 4, groups: "pair" }).folds,
  );
});

/** A map one cell high with a point in each cell. */
function referenceOf({ mapped, ...columns }) {
  const [levels, crs] = [[...new Set(mapped)].sort(), "EPSG:32613"];
  const values = mapped.map((label) => levels.indexOf(label));
  const map = createRaster({
    width: values.length,
    height: 1,
    transform: [0, 100, 0, 100, 0, -100],
    crs,
    bands: { values },
  });
  const truth = columns.reference.map((label) => levels.indexOf(label));
  return [
    map,
    points({ ...columns, truth, x: values.map((_, at) => 100 * at + 50), y: values.map(() => 50) }, { crs }),
  ];
}

test("estimateArea gives Stehman's (2014) example, whose strata are not the map's classes", needsShared, async () => {
  const { points: sample, strataPixels, classes, overall, overallStdError } = expected("stehman-2014");
  const found = await estimateArea(...referenceOf(sample), {
    variable: "truth",
    strata: "stratum",
    strataAreas: strataPixels,
  });
  assertClose([found.overall, found.overallStdError], [overall, overallStdError], 1e-3);
  for (const name of Object.keys(classes).slice(1)) assertClose(figure(found, name), classes[name], 1e-3, name);
  assertClose(
    figure(found, "area"),
    classes.share.map((share) => 40 * share),
  );
});

test("with the map's classes for strata, a design gives estimateArea's usual figures", async () => {
  const mapped = range(30).map((at) => "abc"[at % 3]);
  const given = referenceOf({
    mapped,
    stratum: mapped,
    reference: mapped.map((label, at) => (at % 4 ? label : at < 20 ? "a" : "b")),
  });
  const usual = await estimateArea(...given, { variable: "truth" });
  for (const design of [{ strata: "stratum", strataAreas: { a: 1, b: 1, c: 1 } }, { groups: range(30) }])
    assertClose((await estimateArea(...given, { variable: "truth", ...design })).table.values, usual.table.values);
});

test("getSample's design is ready to pass on", async () => {
  const drawn = await getSample(predictors, { n: 60, strata: 3, nStarts: 1 });
  assert.deepEqual(Object.values(drawn.design.strataAreas), column(drawn.strata, "cells"));
  const model = knn(`biomass ~ ${TERMS}`).fit(
    await extractPoints(stack([predictors, truth.select("biomass")]), drawn.sample),
  );
  const { result } = await withWarnings(() => estimateZones(model, predictors, drawn.design));
  assert.match(result.summary().replace(/\s+/g, " "), /stratified sample \(3 strata/);
});
