import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { nearestExcluding } from "../../../dsl/neighbors/exclusion";
import { linearIndex } from "../../../dsl/neighbors/search/linear-index";
import { rawSpace } from "../../../dsl/neighbors/spaces/linear";
import { sum } from "../../../dsl/numeric/statistics";
import { holds } from "../../support/checks";

it("searching past excluded rows equals sorting the rows that are left", () => {
  const row = fc.record({ x: fc.integer({ min: 0, max: 9 }), group: fc.integer({ min: 0, max: 3 }) });
  holds(
    fc.property(
      fc.array(row, { minLength: 2, maxLength: 60, size: "max" }),
      fc.integer({ min: 1, max: 6 }),
      (rows, k) => {
        const x = [Float64Array.from(rows, (each) => each.x)];
        const excludes = (a, b) => rows[a].group === rows[b].group;
        const exclusion = { heldOut: Int32Array.from(rows.keys()), excludes, tooFew: () => new Error("too few") };
        const search = () => [...nearestExcluding(linearIndex(rawSpace(1), x), x, k, exclusion).rows];
        const wanted = rows.map((own, a) =>
          [...rows.keys()]
            .filter((b) => !excludes(a, b))
            .sort((b, c) => Math.abs(rows[b].x - own.x) - Math.abs(rows[c].x - own.x))
            .slice(0, k),
        );
        if (wanted.some((found) => found.length < k)) assert.throws(search, /too few/);
        else assert.deepEqual(search(), wanted.flat());
      },
    ),
  );
});

it("leaving each of 100,000 rows out asks only for a few neighbours of each, a batch at a time", () => {
  const heldOut = new Int32Array(100_000).map((_, row) => row);
  const x = [Float64Array.from(heldOut)];
  const index = linearIndex(rawSpace(1), x);
  const asked = [];
  const nearest = (queries, k) => (asked.push(queries[0].length * k), index.nearest(queries, k));
  const exclusion = { heldOut, excludes: (a, b) => a === b };
  const { rows } = nearestExcluding({ rowCount: index.rowCount, nearest }, x, 1, exclusion);
  assert.ok(rows.every((row, query) => row === (query ? query - 1 : 1)));
  assert.equal(sum(asked), 200_000);
  assert.ok(Math.max(...asked) < 10_000);
});
