import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";
import { Aggregator } from "../../../dsl/neighbors/aggregate";
import { holds } from "../../support/checks";

test("means that are found together equal those found one by one, bit for bit", () => {
  const cases = fc.record({
    seed: fc.noBias(fc.nat()),
    columnCount: fc.constantFrom(5, 6, 8, 37),
    k: fc.constantFrom(1, 2, 7),
    aggregate: fc.constantFrom("mean" as const, "dstWeighted" as const),
    weights: fc.constantFrom(undefined, "inverse" as const, "triangular" as const, (distance) => Number(distance < 1)),
  });
  holds(
    fc.property(cases, ({ seed, columnCount, ...how }) => {
      const random = new Random(seed);
      const [depth, queryCount, rowCount] = [how.k + 1, 250, 12];
      const [rows, distances] = [new Int32Array(queryCount * depth), new Float64Array(queryCount * depth)];
      for (let at = 0; at < rows.length; at++) {
        const isMissing = !random.below(12) || (at % depth > 0 && rows[at - 1] < 0);
        rows[at] = isMissing ? -1 : random.below(rowCount);
        distances[at] = isMissing ? NaN : (at % depth ? distances[at - 1] : 0) + random.below(3) * random.next();
      }
      const draw = () => [0.1, 0.1, 0.1, 0, -0, 1.7e308, random.normal()][random.below(7)];
      const columns = range(columnCount).map(() => ({ values: Float64Array.from(range(rowCount), draw) }));
      [columns[0].values[3], columns[1].values[3]] = [NaN, Infinity];
      const aggregator = new Aggregator({ k: depth, rows, distances }, { ...how, aggregateFactors: "closest" });
      const shared = aggregator.sharedValues(columns);
      assert.deepEqual([...shared.keys()], columns.slice(2));
      for (const [column, means] of shared) assert.deepEqual([...means], [...aggregator.values(column)]);
    }),
    60,
  );
});
