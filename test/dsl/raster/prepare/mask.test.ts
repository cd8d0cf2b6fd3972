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
  assert.deepEqual(await kept(cover, { maskValue: [] }), [1, _, 3, 4]);
  assert.deepEqual(await kept(cover, { maskValue: ["water", 0] }), [_, _, 3, _]);
  assert.deepEqual(await kept(stack([cover, fromRows([[_, 1, 1, 1]]).rename("other")]), { maskValue: [] }), [
    _,
    _,
    3,
    4,
  ]);
});

test("inverse keeps only the values named or, with none, only the gaps", async () => {
  assert.deepEqual(await kept(cover, { maskValue: "forest", inverse: true }), [_, _, 3, _]);
  assert.deepEqual(await kept(cover, { maskValue: [], inverse: true }), [_, 2, _, _]);
  assert.deepEqual(await kept(fromRows([[1, _, 1, 0]]), { inverse: true }), [_, 2, _, 4]);
});

test("zeros blank too, as in a map's mask, with a warning where they may be data", async () => {
  const quiet = { result: [_, _, 3, _], warnings: [] };
  assert.deepEqual(await withWarnings(() => kept(cover.calc((code) => code === 30))), quiet);
  assert.deepEqual(await withWarnings(() => kept(fromRows([[0, 0, 255, 0]]))), quiet);
  const { result, warnings } = await withWarnings(() => kept(cover));
  assert.deepEqual(result, [1, _, 3, _]);
  assert.match(warnings.join(), /Give maskValue: \[\] if they are data/);
  assert.deepEqual(await withWarnings(() => kept(cover, { maskValue: 0 })), { result, warnings: [] });
});

test("a window that is wholly masked is not read", async () => {
  const source = watched(raster);
  assert.deepEqual([await rowsOf(mask(source.raster, fromRows([[_, _, _, _]]))), source.windows], [[[_, _, _, _]], []]);
});

test("mask refuses another grid, showing both, and an unknown class", () => {
  assert.throws(
    () => mask(raster, fromRows([[1, 1]], { size: 20 })),
    /GridError.*4 × 1 cells of 10.*2 × 1 cells of 20.*matchExtent/s,
  );
  assert.throws(() => mask(raster, cover, { maskValue: "forrest" }), /Did you mean "forest"/);
});
