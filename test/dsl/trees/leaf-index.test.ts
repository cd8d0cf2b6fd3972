import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { range } from "../../../dsl/common/columns";
import { leafIndex } from "../../../dsl/trees/leaves/leaf-index";
import { boostedSpace, forestSpace } from "../../../dsl/trees/leaves/leaf-space";
import { leafSpaceSchema } from "../../../dsl/trees/stored/schemas";
import { assertClose, holds } from "../../support/checks";
import {
  boosting,
  floats,
  inBag,
  leafOf,
  linked,
  numbers,
  quietly,
  simulate,
  simulateTarget,
  tables,
  target,
  total,
} from "./naive";

/** A query's distance to every training row, tree by tree. */
function scanner(space, training) {
  const trees = space.parts.flatMap(({ model, weight }) =>
    linked(model.trees).map((root, tree) => ({
      root,
      weight: weight * (model.treeShares?.[tree] ?? 1),
      drew: (row) => model.kind === "forest" && row !== undefined && inBag(model, tree, row),
      leaves: range(training[0].length).map((row) => leafOf(root, training, row)),
    })),
  );
  return (queries, query, heldOut) => {
    const used = trees.filter(({ drew }) => !drew(heldOut));
    const apart = new Float64Array(training[0].length);
    for (const { root, weight, leaves } of used) {
      const own = leafOf(root, queries, query);
      leaves.forEach((leaf, row) => (apart[row] += leaf === own ? 0 : weight));
    }
    const all = total(used.map(({ weight }) => weight));
    return apart.map((weight) => weight / all);
  };
}

function assertEqualsScan(space, training, queries, k, heldOut) {
  const scan = scanner(space, training);
  const found = leafIndex(space, training).nearest(queries, k, heldOut);
  for (const query of range(queries[0].length)) {
    const distances = scan(queries, query, heldOut?.[query]);
    const best = range(distances.length)
      .sort((a, b) => distances[a] - distances[b] || a - b)
      .slice(0, k);
    const own = (list) => Array.from(list.subarray(query * k, (query + 1) * k));
    assert.deepEqual(own(found.rows), Number.isNaN(distances[0]) ? best.fill(-1) : best);
    assert.deepEqual(
      own(found.distances),
      best.map((row) => distances[row] ?? NaN),
    );
  }
}

/** Fewer queries than fill a block are scored one by one. */
function assertEqualsOneByOne(index, queries, k) {
  const found = index.nearest(queries, k);
  for (let start = 0; start < queries[0].length; start += 400) {
    const few = queries.map((values) => values.subarray(start, start + 400));
    const { rows, distances } = index.nearest(few, k);
    assert.deepEqual(found.rows.subarray(start * k, (start + 400) * k), rows);
    assert.deepEqual(found.distances.subarray(start * k, (start + 400) * k), distances);
  }
}

test("forest neighbours are exactly those of a scan, ties included, with all trees and out of bag", () => {
  const options = fc.record({
    ntree: fc.integer({ min: 1, max: 40 }),
    forestWeights: fc.constantFrom(undefined, [1, 3], [0, 0.5], [5, 5]),
    maxDepth: fc.constantFrom(1, 4, undefined),
    rfMode: fc.constantFrom("regression", "buildClasses"),
  });
  holds(
    fc.property(tables({ mostRows: 300 }), options, fc.nat(), ({ x, y, kinds, rowCount, seed }, chosen, pick) => {
      const targets = pick % 5 ? [y, simulateTarget(0, rowCount, seed + 1)] : [];
      const space = leafSpaceSchema.parse(quietly(() => forestSpace(x, targets, { ...chosen, seed })));
      const k = 1 + (pick % (pick % 2 ? rowCount : Math.min(rowCount, 3)));
      assertEqualsScan(space, x.columns, simulate(kinds, 15, seed + 1).columns, k);
      const heldOut = Int32Array.from(range(Math.min(rowCount, 15)), (i) => rowCount - 1 - i);
      assertEqualsScan(
        space,
        x.columns,
        x.columns.map((values) => floats(heldOut).map((row) => values[row])),
        k,
        heldOut,
      );
    }),
    50,
  );
});

test("they are also those of a scan over several blocks of queries, with hundreds of large leaves", () => {
  const x = simulate(["smooth", "grid", 4], 150, 1);
  const space = forestSpace(x, [simulateTarget(0, 150, 1)], { ntree: 300, maxDepth: 3, seed: 1 });
  const { columns } = simulate(["smooth", "grid", 4], 600, 2);
  assertEqualsScan(space, x.columns, columns, 4);
  assertEqualsOneByOne(leafIndex(space, x.columns), columns, 4);
});

test("a block of queries gets the neighbours that its queries get one by one, call after call", () => {
  const options = fc.record({ ntree: fc.constantFrom(1, 15, 16, 33, 128), maxDepth: fc.constantFrom(1, 4, undefined) });
  holds(
    fc.property(tables({ mostRows: 300 }), options, fc.nat(), ({ x, y, kinds, rowCount, seed }, chosen, pick) => {
      const index = leafIndex(
        quietly(() => forestSpace(x, [y], { ...chosen, seed })),
        x.columns,
      );
      const { columns } = simulate(kinds, 512 + (pick % 1100), seed + 1);
      columns[0][pick % 512] = NaN;
      for (const k of [1, 1 + (pick % Math.min(rowCount, 40))]) assertEqualsOneByOne(index, columns, k);
    }),
    30,
  );
});

/** A response that is 0 but in a few rows, so that most rows share a leaf. */
const rare = (rowCount, every) => target(floats(range(rowCount).map((row) => (row % every === 1 ? row : 0))));

test("so does a block whose responses are rare, and whose leaves hold most rows or all", () => {
  const options = fc.record({ ntree: fc.constantFrom(1, 2, 3, 21, 22), every: fc.constantFrom(7, 40, 1000) });
  holds(
    fc.property(tables({ mostRows: 400 }), options, fc.nat(), ({ x, y, kinds, rowCount, seed }, chosen, pick) => {
      const targets = [rare(rowCount, chosen.every), y, rare(rowCount, 13)].slice(0, 1 + (pick % 3));
      const space = quietly(() => forestSpace(x, targets, { ntree: chosen.ntree, seed }));
      const { columns } = simulate(kinds, 512 + (pick % 40), seed + 1);
      const k = 1 + (pick % Math.min(rowCount, 128));
      assertEqualsOneByOne(leafIndex(space, x.columns), columns, k);
      if (chosen.ntree < 4) assertEqualsScan(space, x.columns, columns, k);
    }),
    20,
  );
});

test("and one that visits more leaves of each size than can wait to be counted", () => {
  const x = simulate(["smooth", "smooth", 4], 140, 1);
  const targets = [rare(140, 70), rare(140, 50), simulateTarget(0, 140, 1)];
  const space = forestSpace(x, targets, { ntree: 700, seed: 1, threads: 1 });
  assertEqualsOneByOne(leafIndex(space, x.columns), simulate(["smooth", "smooth", 4], 600, 2).columns, 100);
});

test("queries that crowd together, with a few far away, find their leaves", () => {
  const x = simulate(["smooth", "smooth"], 200, 1);
  const space = forestSpace(x, [simulateTarget(0, 200, 1)], { ntree: 20, seed: 1 });
  for (const far of [1e3, Number.MAX_VALUE]) {
    const { columns } = simulate(["smooth", "smooth"], 512, 2);
    columns[0].set([far, -far]);
    columns[1].fill(columns[1][0]);
    assertEqualsScan(space, x.columns, columns, 2);
  }
});

test("and with more rows than 16 bits can number", () => {
  const x = simulate(["smooth", "smooth"], 70_000, 1);
  const space = forestSpace(x, [target(x.columns[0])], { ntree: 33, maxDepth: 6, seed: 1, threads: 1 });
  assertEqualsScan(
    space,
    x.columns,
    x.columns.map((values) => values.slice(-3)),
    30,
  );
  const deep = forestSpace(x, [target(x.columns[0])], { ntree: 3, seed: 1, threads: 1 });
  const last = x.columns.map((values) => values.slice(-512));
  assertEqualsOneByOne(leafIndex(deep, x.columns), last, 3);
});

test("boosted distances are those of a scan; the same leaves give equal distances, and exactly 0 to a twin", () => {
  holds(
    fc.property(tables({ mostRows: 200 }), ({ x, y, rowCount, seed }) => {
      const targets = [y, simulateTarget(0, rowCount, seed + 1)];
      const space = quietly(() => boostedSpace(x, targets, { ...boosting, forestWeights: [0.3, 1e-3], seed }));
      const queries = x.columns.map((values) => values.slice(0, 8));
      const scan = scanner(space, x.columns);
      const found = leafIndex(space, x.columns).nearest(queries, rowCount);
      for (const query of range(queries[0].length)) {
        const wanted = scan(queries, query);
        const [rows, distances] = [found.rows, found.distances].map((list) =>
          list.slice(query * rowCount).slice(0, rowCount),
        );
        assertClose(
          distances,
          floats(rows).map((row) => wanted[row]),
          1e-12,
        );
        assert.equal(distances[rows.indexOf(query)], 0);
        assert.equal(new Set(rows).size, rowCount);
        for (let i = 1; i < rowCount; i++) {
          assert.ok(distances[i - 1] < distances[i] || (distances[i - 1] === distances[i] && rows[i - 1] < rows[i]));
          if (wanted[rows[i - 1]] === wanted[rows[i]]) assert.equal(distances[i - 1], distances[i]);
        }
      }
    }),
    40,
  );
});

test("rows that share no leaf lie at 1, in their own order", () => {
  const x = numbers(range(40).map((row) => row % 2));
  const index = leafIndex(forestSpace(x, [target(x.columns[0])], { ntree: 10, seed: 1 }), x.columns);
  const { rows, distances } = index.nearest([floats([1])], 22);
  assert.deepEqual([...rows.slice(18)], [37, 39, 0, 2]);
  assert.deepEqual([...distances.slice(18)], [0, 0, 1, 1]);
});

test("the distance to a given row is the one that the search gives, and missing stays missing", () => {
  const x = simulate(["smooth", 4], 90, 1);
  const y = [simulateTarget(0, 90, 1)];
  const { columns } = simulate(["smooth", 4], 600, 2);
  columns[0].set([NaN, -Infinity], 5);
  for (const space of [forestSpace(x, y, { ntree: 20, seed: 1 }), boostedSpace(x, y, boosting)]) {
    const index = leafIndex(space, x.columns);
    const found = index.nearest(columns, 7);
    const [rows, wanted] = [found.rows, found.distances].map((list) => list.filter((_, i) => i % 7 === 6));
    assert.deepEqual([rows[5], rows[6], wanted[5], wanted[6]], [-1, -1, NaN, NaN]);
    [rows[0], wanted[0], rows[5]] = [-1, NaN, 3];
    assertClose(index.distances(columns, rows), wanted, 0);
  }
});
