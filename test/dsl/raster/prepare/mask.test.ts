import assert from "node:assert/strict";
import { test } from "node:test";
import { mask } from "../../../../dsl/raster/prepare/mask";
import { stack } from "../../../../dsl/raster/stack";
import { withWarnings } from "../../../support/checks";
import { fromRows, rowsOf, watched } from "./rasters";

const _ = NaN;
const raster = fromRows([[1, 2, 3, 4]]);
const cover = fromRows([[20, _, 30, 0]], { levels: { 0: "cloud", 20: "water", 30: "forest" } });
const kept = async (by, options?) => (await rowsOf(mask(raster, by, options)))[0];

test("mask blanks no data, and any values or classes named", async () => {
  assert.deepEqual(await kept(cover), [1, _, 3, 4]);
  assert.deepEqual(await kept(cover, { maskValue: ["water", 0] }), [_, _, 3, _]);
  assert.deepEqual(await kept(stack([cover, fromRows([[_, 1, 1, 1]]).rename("other")])), [_, _, 3, 4]);
});

test("inverse keeps only the values named or, with none, only the gaps", async () => {
  assert.deepEqual(await kept(cover, { maskValue: "forest", inverse: true }), [_, _, 3, _]);
  assert.deepEqual(await kept(cover, { inverse: true }), [_, 2, _, _]);
});

test("a mask of true and false warns unless its zeros are named", async () => {
  const isForest = cover.calc((code) => code === 30);
  assert.match((await withWarnings(() => kept(isForest))).warnings.join(), /Give maskValue: 0/);
  assert.deepEqual(await withWarnings(() => kept(isForest, { maskValue: 0 })), { result: [_, _, 3, _], warnings: [] });
});

test("a window that is wholly masked is not read", async () => {
  const source = watched(raster);
  assert.deepEqual([await rowsOf(mask(source.raster, fromRows([[_, _, _, _]]))), source.windows], [[[_, _, _, _]], []]);
});

test("mask refuses another grid, showing both, and an unknown class", () => {
  assert.throws(
    () => mask(raster, fromRows([[1, 1]], { size: 20 })),
    /GridError.*4 × 1 pixels of 10.*2 × 1 pixels of 20.*matchExtent/s,
  );
  assert.throws(() => mask(raster, cover, { maskValue: "forrest" }), /Did you mean "forest"/);
});
