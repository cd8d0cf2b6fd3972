import assert from "node:assert/strict";
import { test } from "node:test";
import { rowsByKey } from "../../../dsl/common/group-by";
import { hexagonMembers } from "../../../dsl/validation/agreement/hexagons";
import { range } from "../../../dsl/common/columns";
import { Random } from "../../../dsl/common/random";

test("points share a hexagon exactly when they share the nearest centre", () => {
  const random = new Random(1);
  const [x, y] = [0, 1].map(() => Float64Array.from(range(2000), () => 100 * random.next() - 50));
  const steps = range(21).map((step) => step - 10);
  const centres = steps.flatMap((row) => steps.map((column) => [20 * column + 10 * row, 10 * Math.sqrt(3) * row]));
  const nearest = range(2000).map((point) => {
    const distances = centres.map(([east, north]) => Math.hypot(x[point] - east, y[point] - north));
    return distances.indexOf(Math.min(...distances));
  });
  assert.deepEqual(hexagonMembers(x, y, 20), [...rowsByKey(nearest).values()]);
});
