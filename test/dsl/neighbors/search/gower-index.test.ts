import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { gowerIndex } from "../../../../dsl/neighbors/search/gower-index";
import { holds } from "../../../support/checks";
import { assertExact, columnsOf, drawCase, shapes } from "./plain-scan";

test("is the mean of gaps over ranges, with 0 or 1 for a category", () => {
  const index = gowerIndex({ kind: "gower", ranges: Float64Array.of(10, 0) }, columnsOf([0, 0], [10, 2], [5, 7]));
  const { rows, distances } = index.nearest(columnsOf([5, 2]), 3);
  assert.deepEqual([...rows], [1, 2, 0]);
  assert.deepEqual([...distances], [0.25, 0.5, 0.75]);
});

for (const shape of Object.keys(shapes)) {
  test(`equals the plain scan on ${shape}, with and without categories`, () => {
    const cases = fc.record({
      seed: fc.noBias(fc.nat()),
      rowCount: fc.noBias(fc.integer({ min: 1, max: 600 })),
      width: fc.constantFrom(1, 2, 4, 5, 11),
      categoryShare: fc.constantFrom(0, 0.3, 1),
      k: fc.constantFrom(1, 2, 5, 30, Infinity),
    });
    holds(
      fc.property(cases, ({ seed, rowCount, width, categoryShare, k }) => {
        const { random, training, queries } = drawCase(shape, seed, rowCount, width);
        const ranges = Float64Array.from(training, (values, j) => {
          if (random.next() >= categoryShare) return Math.max(...values) - Math.min(...values) || 1;
          const levels = 1 + random.below(12);
          for (const columns of [training, queries])
            columns[j] = columns[j].map((value) => (Number.isNaN(value) ? NaN : random.below(levels)));
          return 0;
        });
        const space = { kind: "gower", ranges };
        assertExact(gowerIndex(space, training), space, training, queries, Math.min(k, rowCount));
      }),
      25,
    );
  });
}
