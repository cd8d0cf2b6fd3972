import assert from "node:assert/strict";
import { test } from "node:test";
import { Importance } from "../../../dsl/accuracy/importance";
import { assertClose } from "../../support/checks";

test("one response keeps its own figures, largest first", () => {
  const { table } = new Importance("loss", ["a", "b", "c"], [["y", Float64Array.of(2, -1, 30)]]);
  assert.deepEqual([table.index, table.columns, table.values], [["c", "a", "b"], ["importance"], [[30], [2], [-1]]]);
});

test("a response in large units does not drown the others", () => {
  const importance = new Importance(
    "loss",
    ["a", "b"],
    [
      ["volume", Float64Array.of(600, 400)],
      ["share", Float64Array.of(0.01, 0.09)],
    ],
  );
  assert.deepEqual(importance.predictors, ["b", "a"]);
  assertClose(importance.table.values, [
    [0.65, 400, 0.09],
    [0.35, 600, 0.01],
  ]);
});
