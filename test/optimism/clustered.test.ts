// Run by `npm run optimism`. test/dsl/validation/simulated-truth.test.ts has a small case of each.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { range } from "../../dsl/common/columns";
import { mean } from "../../dsl/numeric/statistics";
import { withWarnings } from "../support/checks";
import { mapErrors, optimismWithLike } from "./clustered";

const trials = [];
before(async () => {
  for (const seed of range(8)) trials.push((await withWarnings(() => mapErrors(seed + 1))).result);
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

test("like comes near the true R² of 30 clusters, where leave-one-out does not", async () => {
  const [plain, buffered, folded] = await optimismWithLike(range(16).map((seed) => seed + 1));
  assert.ok(plain > 0.15 && Math.abs(buffered) < 0.06 && Math.abs(folded) < 0.06, String([plain, buffered, folded]));
});
