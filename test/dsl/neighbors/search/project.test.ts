import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Random } from "../../../../dsl/common/random";
import { project } from "../../../../dsl/neighbors/search/project";
import { holds } from "../../../support/checks";
import { fill, plainCoordinates, rowOf } from "./plain-scan";

test("projects as the space's definition does, bit for bit", () => {
  const widths = fc.integer({ min: 1, max: 12 });
  holds(
    fc.property(fc.nat(), fc.nat(300), widths, widths, fc.boolean(), (seed, rowCount, width, axes, rotates) => {
      const random = new Random(seed);
      const numbers = (length) => Float64Array.from({ length }, () => random.normal());
      const space = {
        kind: "linear",
        center: numbers(width),
        scale: numbers(width),
        rotation: rotates ? numbers(width * axes) : null,
        dimensions: rotates ? axes : width,
      };
      const columns = fill(width, () => numbers(rowCount).map((value) => (value > 2.5 ? NaN : value)));
      const projected = project(space, columns);
      assert.deepEqual(
        projected.map((values) => values.length),
        fill(space.dimensions, () => rowCount),
      );
      assert.deepEqual(
        fill(rowCount, (row) => rowOf(projected, row)),
        fill(rowCount, (row) => plainCoordinates(space, rowOf(columns, row))),
      );
    }),
  );
});
