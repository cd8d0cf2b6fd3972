import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { range } from "../../../dsl/common/columns";
import { makeFolds } from "../../../dsl/estimators/folds";
import { groundDistance, placeOf, PlaceTree } from "../../../dsl/neighbors/place-tree";
import { holds } from "../../support/checks";

// Small whole numbers give many ties, and many rows exactly at the radius.
const place = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 3, maxLength: 3 });
const places = fc
  .tuple(fc.array(place, { minLength: 8, maxLength: 90, size: "max" }), fc.constantFrom(2, 3))
  .map(([rows, axes]) => range(axes).map((axis) => Float64Array.from(rows, (row) => row[axis])));

it("finds what a plain scan finds", () =>
  holds(
    fc.property(places, place, fc.integer({ min: -1, max: 10 }), (columns, from, radius) => {
      const query = from.slice(0, columns.length);
      const distances = range(columns[0].length).map((row) => groundDistance(columns, row, query));
      const tree = new PlaceTree(columns);
      const skipped = (row) => row % 3 === 0;
      const allowed = distances.filter((distance, row) => distance > radius && !skipped(row));
      assert.equal(tree.nearest(query, radius, skipped), Math.min(...allowed));
      if (radius >= 0) assert.equal(tree.reaches(query, radius), Math.min(...distances) <= radius);
    }),
  ));

it("leaves out of a fold exactly the rows in its test rows' buffers", () =>
  holds(
    fc.property(places, fc.boolean(), (coordinates, isShared) => {
      const rows = range(coordinates[0].length);
      const radii = Float64Array.from(rows, (row) => (isShared ? 1 : row % 2));
      const buffer = { coordinates, distance: isShared ? 1 : radii };
      for (const { train, test } of makeFolds({ buffer }, rows, { count: 8 })) {
        const isClear = (row) =>
          test.every((own) => groundDistance(coordinates, row, placeOf(coordinates, own)) > radii[own]);
        assert.deepEqual(train, rows.filter(isClear));
      }
    }),
  ));
