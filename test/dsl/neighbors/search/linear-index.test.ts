import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Random } from "../../../../dsl/common/random";
import { linearIndex } from "../../../../dsl/neighbors/search/linear-index";
import { rawSpace } from "../../../../dsl/neighbors/spaces/linear";
import { holds } from "../../../support/checks";
import { assertExact, columnsOf, drawCase, drawColumns, fill, shapes } from "./plain-scan";

const seeds = fc.noBias(fc.nat());
const rowCounts = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.noBias(fc.integer({ min: 120, max: 700 })));
const widths = fc.constantFrom(1, 2, 3, 4, 5, 7, 8, 9, 16, 18, 33);
const ks = fc.constantFrom(1, 1, 2, 4, 5, 17, 60, Infinity);
const assertRawExact = (training, queries, k) => {
  const space = rawSpace(training.length);
  assertExact(linearIndex(space, training), space, training, queries, k);
};

for (const shape of Object.keys(shapes)) {
  test(`equals the plain scan on ${shape}`, () => {
    holds(
      fc.property(seeds, rowCounts, widths, ks, (seed, rowCount, width, k) => {
        const { training, queries } = drawCase(shape, seed, rowCount, width);
        assertRawExact(training, queries, Math.min(k, rowCount));
      }),
      50,
    );
  });
}

test("equals the plain scan in scaled and rotated spaces", () => {
  const shape = fc.constantFrom("a normal cloud", "an integer grid", "coordinates in the millions");
  holds(
    fc.property(seeds, shape, rowCounts, widths, widths, fc.boolean(), (seed, name, rowCount, width, axes, rotates) => {
      const { random, training, queries } = drawCase(name, seed, rowCount, width);
      const numbers = (length) => Float64Array.from({ length }, () => 0.1 + Math.abs(random.normal()));
      const space = {
        kind: "linear",
        center: numbers(width),
        scale: numbers(width),
        rotation: rotates ? numbers(width * axes).map((value) => value - 1) : null,
        dimensions: rotates ? axes : width,
      };
      assertExact(linearIndex(space, training), space, training, queries, Math.min(3, rowCount));
    }),
  );
});

test("equals the plain scan in deep trees, wide tables and long batches", () => {
  for (const [rowCount, width, queryCount, k] of [
    [4097, 6, 40, 1],
    [70_000, 2, 8, 3],
    [2000, 5, 8, 1024],
    [2000, 5, 8, 1025],
    [300, 100, 16, 5],
    [150, 310, 16, 2],
    [257, 9, 361, 7],
  ]) {
    const { training, queries } = drawCase("a normal cloud", rowCount, rowCount, width, queryCount);
    assertRawExact(training, queries, k);
  }
});

test("orders rows that lie almost on a sphere round the query, where any screen's rounding misleads", () => {
  const offsets = fc.constantFrom(0, 1, 1000);
  const thicknesses = fc.constantFrom(0, 1e-12, 1e-7, 1e-4);
  holds(
    fc.property(seeds, widths, offsets, thicknesses, (seed, width, offset, thickness) => {
      const random = new Random(seed);
      const centre = fill(width, () => offset * random.normal());
      // Most rows lie elsewhere, so that the screen's origin is not the query.
      const training = drawColumns(400, width, (row) => {
        const direction = fill(width, () => random.normal());
        if (row % 4) return direction.map((value) => 3 + value);
        const length = Math.hypot(...direction) * (1 + thickness * random.next());
        return direction.map((value, j) => centre[j] + value / length);
      });
      for (const k of [1, 6]) assertRawExact(training, columnsOf(centre), k);
    }),
    200,
  );
});

test("distances that become equal under the root go to the earlier row", () => {
  const training = columnsOf([1, 2 ** -26], [1, 0]);
  assert.ok(1 + (2 ** -26) ** 2 > 1);
  const { rows, distances } = linearIndex(rawSpace(2), training).nearest(columnsOf([0, 0]), 1);
  assert.deepEqual([rows[0], distances[0]], [0, 1]);
});

test("no queries give no neighbours, and row −1 has no distance", () => {
  const index = linearIndex(rawSpace(1), columnsOf([1], [5]));
  assert.equal(index.nearest([new Float64Array(0)], 2).rows.length, 0);
  assert.deepEqual([...index.distances(columnsOf([2], [2]), Int32Array.of(-1, 1))], [NaN, 3]);
});

test("refuses an impossible k, and training rows that are not finite", () => {
  const index = linearIndex(rawSpace(1), columnsOf([1], [5]));
  for (const k of [0, 1.5, 3]) assert.throws(() => index.nearest(columnsOf([2]), k), /OptionError.*from 1 to 2/);
  const training = drawColumns(200, 3, (row) => [row, row === 7 ? NaN : 1, 2]);
  assert.throws(() => linearIndex(rawSpace(3), training), /DataError.*row 7/);
});

test("thousands of indexes live together and answer in any order", () => {
  const indexes = fill(15_000, (i) => linearIndex(rawSpace(1), columnsOf([-1], [i])));
  for (const i of new Random(1).shuffle(fill(indexes.length, (i) => i)).slice(0, 500))
    assert.deepEqual([...indexes[i].nearest(columnsOf([-1]), 2).distances], [0, i + 1]);
});

test("orders such rows when the query is at the middle of them all, where only relative error counts", () => {
  holds(
    fc.property(seeds, fc.constantFrom(2, 3, 4), (seed, width) => {
      const random = new Random(seed);
      const directions = fill(100, () => fill(width, () => random.normal()));
      // With each row's opposite, and some rows on the axes, every predictor's median is 0.
      const onAxes = fill(width, (axis) => fill(width, (j) => Number(j === axis)));
      const half = [...directions, ...onAxes].map((row) => row.map((value) => value / Math.hypot(...row)));
      const training = columnsOf(...half, ...half.map((row) => row.map((value) => -value)));
      assertRawExact(training, columnsOf(fill(width, () => 0)), 3);
    }),
    30,
  );
});

test("stays exact as a query leaves the rows behind, passing from one screen to the next", () => {
  const random = new Random(1);
  const training = drawColumns(200, 6, () => fill(6, (j) => (j ? random.normal() / 20 : 2 * random.next() - 1)));
  const queries = drawColumns(400, 6, (step) => fill(6, (j) => (j ? 0 : (step - 200) / 20)));
  for (const k of [1, 200]) assertRawExact(training, queries, k);
});
