import assert from "node:assert/strict";
import { test } from "node:test";
import { knn } from "../../../dsl/models/kinds/knn";
import { lm } from "../../../dsl/models/kinds/regression";
import { mean, standardDeviation } from "../../../dsl/numeric/statistics";
import { mostUsed } from "../../../dsl/validation/most-used";
import { notablyDistant } from "../../../dsl/validation/notably-distant";
import { toFrame } from "../../../dsl/table/frame";
import { assertClose } from "../../support/checks";
import { simulatedPlots } from "./plots";

// The distances to the nearest other row are 1, 1, 2, 4 and 8.
const line = knn("y ~ a")
  .method("raw")
  .fit(
    toFrame(
      [
        ["a", [0, 1, 3, 7, 15]],
        ["y", [1, 2, 3, 4, 5]],
      ],
      [..."pqrst"],
    ),
  );

test("the threshold is the upper 1% of a lognormal, or a quantile", () => {
  const logs = [1, 1, 2, 4, 8].map(Math.log);
  assertClose(notablyDistant(line).threshold, Math.exp(mean(logs) + 2.3263478740408408 * standardDeviation(logs)));
  const { threshold, table } = notablyDistant(line, { method: "quantile", p: 0.125 });
  assert.deepEqual([threshold, table.index, table.values], [6, ["t"], [[8, "s"]]]);
});

test("new rows are judged by the training rows' threshold, furthest first", () => {
  const distant = notablyDistant(line, { a: [50, 2, NaN, -90] });
  assert.deepEqual(
    [distant.ids, distant.table.values],
    [
      [3, 0],
      [
        [90, "p"],
        [35, "t"],
      ],
    ],
  );
  assert.match(distant.summary(), /2 of 3 rows[^]*1 row had no distance/);
  assert.deepEqual(notablyDistant(line).table.index, []);
});

test("twins do not break the lognormal, and a forest's threshold is a share of its trees", () => {
  const plots = simulatedPlots(200);
  assert.ok(notablyDistant(knn("height ~ a + b").fit([...plots, plots[0]])).threshold > 0);
  const forest = notablyDistant(knn("height ~ a + b + c").method("randomForest").ntree(100).fit(plots), { p: 0.1 });
  assert.ok(forest.threshold < 1 && forest.ids.length > 8 && forest.ids.length < 35, forest.summary());
  assert.match(forest.summary(), /beta/);
});

test("the most used plots are counted over the k neighbours of each row", () => {
  assert.deepEqual(mostUsed(line).values, [
    ["q", 2, 0.4],
    ["p", 1, 0.2],
    ["r", 1, 0.2],
    ["s", 1, 0.2],
  ]);
  assert.deepEqual(mostUsed(line, { a: [14, 6, NaN] }, { k: 2 }).values, [
    ["s", 2, 0.5],
    ["r", 1, 0.25],
    ["t", 1, 0.25],
  ]);
});

test("only nearest-neighbour models have distances and uses", () => {
  const regression = lm("height ~ a").fit(simulatedPlots(20));
  assert.throws(() => notablyDistant(regression), /fitted knn model/);
  assert.throws(() => mostUsed(regression), /fitted knn model/);
});
