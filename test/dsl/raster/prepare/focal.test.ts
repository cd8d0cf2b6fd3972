import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { mean, median, quantile, standardDeviation, sum } from "../../../../dsl/numeric/statistics";
import { edges } from "../../../../dsl/raster/prepare/edges";
import { focal } from "../../../../dsl/raster/prepare/focal";
import { assertClose, holds } from "../../../support/checks";
import { anyHills, fromRows, hills, rowsOf } from "./rasters";

const _ = NaN;
const sides = fc.constantFrom(1, 3, 5, 7);
const plain = {
  mean,
  sum,
  median,
  min: (values) => Math.min(...values),
  max: (values) => Math.max(...values),
  sd: standardDeviation,
  IQR: (values) => quantile(values, 0.75) - quantile(values, 0.25),
};

/** Calls `each` with every cell's value and those of the square round it. */
async function eachSquare(raster, side, each) {
  const rows = await rowsOf(raster);
  const steps = Array.from({ length: side }, (_, step) => step - (side >> 1));
  return rows.map((cells, row) =>
    cells.map((own, column) =>
      each(
        own,
        steps.flatMap((down) => steps.map((across) => rows[row + down]?.[column + across] ?? NaN)),
      ),
    ),
  );
}

test("focal equals the statistic of each square, under every rule for no data", async () => {
  const rules = fc.constantFrom(
    {},
    { naRm: false },
    { keepNA: false },
    { naOnly: true },
    { keepNA: false, naRm: false },
  );
  await holds(
    fc.asyncProperty(anyHills, sides, fc.constantFrom(...Object.keys(plain)), rules, async (shape, w, fun, rule) => {
      const { naRm = true, naOnly = false, keepNA = !naOnly } = rule as Record<string, boolean>;
      const wanted = await eachSquare(hills(shape), w, (own, square) => {
        if (Number.isNaN(own) ? keepNA : naOnly) return own;
        const found = square.filter((value) => !Number.isNaN(value));
        return found.length && (naRm || found.length === square.length) ? plain[fun](found) : NaN;
      });
      for (const given of [fun, plain[fun]])
        assertClose(await rowsOf(focal(hills(shape), { w, fun: given, ...rule })), wanted);
    }),
    60,
  );
});

test("weights apply as laid out, and a mean is over the weights that found data", async () => {
  const raster = fromRows([
    [1, 2, 4],
    [8, _, 32],
  ]);
  assert.deepEqual(await rowsOf(focal(raster, { w: [[-1, 0, 1]], fun: "sum", naRm: false, keepNA: false })), [
    [_, 3, _],
    [_, 24, _],
  ]);
  assert.deepEqual(await rowsOf(focal(raster, { w: [[0], [1], [3]] })), [
    [6.25, 2, 25],
    [8, _, 32],
  ]);
});

test("a band with a legend takes its commonest class, and is never averaged", async () => {
  const classes = fromRows([[1, 1, 9, 1, 1]], { levels: { 1: "bog", 9: "pine" } });
  assert.deepEqual(
    [await rowsOf(focal(classes, { w: 5 })), focal(classes).levels().get(9)],
    [[[1, 1, 1, 1, 1]], "pine"],
  );
  assert.throws(() => focal(classes, { fun: "mean" }), /needs numbers.*"v"/);
});

test("focal refuses a window with no middle, and a function that gives no number", async () => {
  const raster = fromRows([[1]]);
  for (const w of [4, [], [[1, 1]], [[1], [1, 1, 1], [1]], [[0]]])
    assert.throws(() => focal(raster, { w }), /w must be an odd number/);
  assert.throws(() => focal(raster, { w: [[-1, 0, 1]] }), /negative weights/);
  await assert.rejects(
    focal(raster, { fun: (values) => values as never }).values(),
    /focal: the function must return a number/,
  );
});

test("edges blanks just the cells with a gap in their square", async () => {
  await holds(
    fc.asyncProperty(anyHills, sides, async (shape, w) => {
      const wanted = await eachSquare(hills(shape), w, (own, square) => (square.some(Number.isNaN) ? NaN : own));
      assert.deepEqual(await rowsOf(edges(hills(shape), { w })), wanted);
    }),
    40,
  );
});
