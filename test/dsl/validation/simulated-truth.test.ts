import assert from "node:assert/strict";
import { before, test } from "node:test";
import { range } from "../../../dsl/common/columns";
import { knn } from "../../../dsl/models/kinds/knn";
import { mean } from "../../../dsl/numeric/statistics";
import { simulateLandscape } from "../../../dsl/simulation/simulate-landscape";
import { crossValidate } from "../../../dsl/validation/cross-validate";
import { rowOf } from "../accuracy/tables";

const spec = knn("height ~ elevation + slope + northness + wetness + blue + green + red + nir + swir1 + swir2").k(5);
const rmseOf = (report) => rowOf(report.table, "height").rmse;
const rms = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));

/** The true error of a map from clustered plots, and each way of estimating it. */
async function trial(seed) {
  const { predictors, truth, plots } = simulateLandscape({ size: 120, plots: 240, clusters: 10, seed });
  const model = spec.fit(plots);
  const map = await model.map(predictors, { layers: ["response", "applicability"], threads: 1 });
  const [mapped, applicable, heights] = [
    await map.values("height"),
    await map.values("applicable"),
    await truth.values("height"),
  ];
  const errors = mapped.map((height, cell) => height - heights[cell]);
  return {
    truth: rms(errors),
    inside: rms(errors.filter((_, cell) => applicable[cell] === 1)),
    outside: rms(errors.filter((_, cell) => applicable[cell] === 0)),
    leaveOneOut: rmseOf(model.accuracy()),
    buffered: rmseOf(model.accuracy({ buffer: 400 })),
    blocks: rmseOf(crossValidate(spec, plots, { blockSize: 1200 })),
    grouped: rmseOf(crossValidate(spec, plots, { groups: "cluster" })),
  };
}

const trials = [];
before(async () => {
  for (const seed of range(8)) trials.push(await trial(seed + 1));
});

test("with clustered plots, leave-one-out understates the map's error in every landscape", () => {
  for (const { leaveOneOut, truth } of trials) assert.ok(leaveOneOut < 0.8 * truth, `${leaveOneOut} against ${truth}`);
});

test("buffered, block and grouped validation are closer to the truth", () => {
  const miss = (scheme) => trials.map((each) => Math.abs(each[scheme] - each.truth));
  for (const scheme of ["buffered", "blocks", "grouped"]) {
    const wins = miss(scheme).filter((gap, i) => gap < miss("leaveOneOut")[i]).length;
    assert.ok(wins >= 7, `${scheme} is closer in ${wins} of 8`);
    assert.ok(mean(miss(scheme)) < 0.6 * mean(miss("leaveOneOut")), `${scheme} misses by ${mean(miss(scheme))}`);
  }
});

test("the error is larger outside the area of applicability in every landscape", () => {
  for (const { inside, outside } of trials) assert.ok(outside > inside, `${outside} against ${inside}`);
});
