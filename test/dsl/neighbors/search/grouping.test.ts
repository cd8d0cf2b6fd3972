import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { pick, range } from "../../../../dsl/common/columns";
import { Random } from "../../../../dsl/common/random";
import { Grouping, lotSize } from "../../../../dsl/neighbors/search/grouping";
import { Kernel } from "../../../../dsl/neighbors/search/kernel";
import { linearIndex } from "../../../../dsl/neighbors/search/linear-index";
import { rawSpace } from "../../../../dsl/neighbors/spaces/linear";
import { holds } from "../../../support/checks";
import { drawCase, drawColumns, plainNearest, rowOf, shapes } from "./plain-scan";

/** Like pixels: each query lies on a line between two of a few places, a share `spread` of the way at most. */
function likeQueries(random, places, count, spread) {
  const anyPlace = () => rowOf(places, random.below(places[0].length));
  return drawColumns(count, places.length, () => {
    const [from, to, share] = [anyPlace(), anyPlace(), spread * random.next()];
    return share ? from.map((value, j) => value + share * (to[j] - value)) : from;
  });
}

/** All queries at once give what a few at a time do, and a sample of them what the plain scan does. */
function assertExactTogether(training, queries, k) {
  const space = rawSpace(training.length);
  const index = linearIndex(space, training);
  const { rows, distances } = index.nearest(queries, k);
  for (let start = 0; start < queries[0].length; start += 1000) {
    const few = index.nearest(
      queries.map((column) => column.subarray(start, start + 1000)),
      k,
    );
    assert.deepEqual(rows.subarray(start * k, (start + 1000) * k), few.rows);
    assert.deepEqual(distances.subarray(start * k, (start + 1000) * k), few.distances);
  }
  const sample = range(10).map((i) => Math.floor((i * queries[0].length) / 10));
  const plain = plainNearest(
    space,
    training,
    queries.map((column) => pick(column, sample)),
    k,
  );
  const found = sample.flatMap((query) => [...rows.subarray(query * k, (query + 1) * k)]);
  assert.deepEqual(found, [...plain.rows]);
  return { index, together: { k, rows, distances } };
}

for (const shape of Object.keys(shapes))
  test(`like queries in groups equal the plain scan on ${shape}`, () => {
    const cases = fc.record({
      seed: fc.noBias(fc.nat()),
      rowCount: fc.constantFrom(256, 300, 1500),
      width: fc.constantFrom(5, 8, 9, 18, 25),
      k: fc.constantFrom(1, 2, 5, 16),
      spread: fc.constantFrom(0, 0.01, 0.3, 1),
    });
    holds(
      fc.property(cases, ({ seed, rowCount, width, k, spread }) => {
        const { random, training, queries } = drawCase(shape, seed, rowCount, width, 16);
        assertExactTogether(training, likeQueries(random, queries, 5000, spread), k);
      }),
      6,
    );
  });

test("groups serve like queries over several lots, and rest after unlike ones", (t) => {
  const screen = t.mock.method(Grouping.prototype, "screen");
  const random = new Random(1);
  const cloud = (count) => drawColumns(count, 12, shapes["a normal cloud"](random, 12));
  const training = cloud(6000);
  assertExactTogether(training, likeQueries(random, cloud(20), 2 * lotSize + 3000, 0.3), 3);
  assert.equal(screen.mock.callCount(), 3);
  assertExactTogether(training, cloud(lotSize + 3000), 3);
  assert.equal(screen.mock.callCount(), 4);
});

/** Records what the kernel is asked to hold: each call's contents and working areas. */
function watchKernel(t) {
  const holding = t.mock.method(Kernel, "holding");
  return () => holding.mock.calls.map(({ arguments: [contents, areas] }) => ({ ...contents, ...areas }));
}

test("matrix products equal the plain scan on every shape", (t) => {
  const held = watchKernel(t);
  const cases = fc.record({
    seed: fc.noBias(fc.nat()),
    rowCount: fc.constantFrom(20, 63, 100, 255, 420),
    width: fc.constantFrom(7, 16, 41, 64),
    k: fc.constantFrom(1, 5, 16, 20),
  });
  for (const shape of Object.keys(shapes))
    holds(
      fc.property(cases, ({ seed, rowCount, width, k }) => {
        const { training, queries } = drawCase(shape, seed, rowCount, width, 2051);
        assertExactTogether(training, queries, k);
      }),
      2,
    );
  assert.ok(held().some((areas) => areas.productPoints));
});

test("products serve where the tree rules out little, and not where it rules out much", (t) => {
  const held = watchKernel(t);
  const usesProducts = (shape) => {
    const draw = shapes[shape](new Random(1), 48);
    assertExactTogether(drawColumns(1500, 48, draw), drawColumns(2100, 48, draw), 5);
    return held().some((areas) => areas.productPoints);
  };
  assert.equal(usesProducts("correlated predictors"), false);
  assert.equal(usesProducts("a normal cloud"), true);
});

test("groups far outside the rows equal the plain scan, before the screen widens and after", (t) => {
  const held = watchKernel(t);
  const cases = fc.record({
    seed: fc.noBias(fc.nat()),
    shape: fc.constantFrom("a normal cloud", "an integer grid", "many duplicates", "correlated predictors"),
    rowCount: fc.constantFrom(300, 1500, 5000),
    width: fc.constantFrom(5, 9, 18),
    k: fc.constantFrom(1, 7, 16),
    spread: fc.constantFrom(0, 0.05, 0.3, 1),
  });
  holds(
    fc.property(cases, ({ seed, shape, rowCount, width, k, spread }) => {
      const random = new Random(seed);
      const draw = shapes[shape](random, width);
      const places = drawColumns(8, width, (row) => draw().map((value) => value * (2 + row)));
      const queries = likeQueries(random, places, 4000, spread);
      const { index, together } = assertExactTogether(drawColumns(rowCount, width, draw), queries, k);
      assert.deepEqual(index.nearest(queries, k), together);
    }),
    20,
  );
  assert.ok(new Set(held().flatMap(({ coarseRadius }) => (coarseRadius > 0 ? [coarseRadius] : []))).size > 1);
});
