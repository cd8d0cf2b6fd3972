import assert from "node:assert/strict";
import { it } from "node:test";
import { range } from "../../../dsl/common/columns";
import { mean, sum } from "../../../dsl/numeric/statistics";
import { cleanPlots, faults, FORMULA, rounded, without } from "./tables";

// With no IDs and no blanks, only the numbers or a label can give a row away.
const plots = without(cleanPlots(), "plot_id");
const stands = [..."ABCD"].map((stand) => plots.filter((row) => row.stand === stand));

function rowOf(statistic, rows = plots, stand = "A", decimals = 1) {
  const cell = (name) => [name, rounded(statistic(rows.map((row) => row[name])), decimals)];
  return { stand, ...Object.fromEntries(["height", "dem", "bright", "wet"].map(cell)) };
}

const found = (table, fx = FORMULA) =>
  faults(table, fx).flatMap(([kind, , rows]) => (kind === "summaryRows" ? rows : []));

it("a sum or a mean is found at either end, however it is rounded", () => {
  for (const statistic of [sum, mean])
    for (const decimals of [0, 1, 10]) {
      const row = rowOf(statistic, plots, "A", decimals);
      assert.deepEqual([found([...plots, row]), found([row, ...plots])], [[60], [0]]);
    }
  assert.deepEqual(found([...plots, rowOf(sum), rowOf(mean)]), [60, 61]);
  assert.deepEqual(found([...plots, { ...rowOf(mean), bright: Number(rowOf(sum).bright.toPrecision(3)) }]), [60]);
  const long = without(cleanPlots(6000), "plot_id");
  assert.deepEqual(found([...long, rowOf(mean, long)]), [6000]);
});

it("a labelled row is found anywhere, with the other statistics next to it", () => {
  const block = ["SD", "Mean", "n"].map((stand) => ({ ...plots[0], stand }));
  assert.deepEqual(found(plots.toSpliced(25, 0, ...block)), [25, 26, 27]);
  const subtotals = stands.flatMap((rows) => [...rows, rowOf(sum, rows, "Total")]);
  assert.deepEqual(found([...subtotals, rowOf(sum, plots, "Total")]), [15, 31, 47, 63, 64]);
});

it("a class that is spelt like a statistic is not a label", () => {
  assert.deepEqual(found(plots.map((row, at) => (at % 10 === 9 ? { ...row, stand: "total" } : row))), []);
  assert.deepEqual(found(plots.with(59, { ...plots[59], stand: "N" })), []);
});

it("the centre plot of a cluster is not a mean of the others", () => {
  const [x, y] = [[0, -90, 90, 0, 0, -60, 60], [0, 0, 0, -90, 90, -60, 60]]; // prettier-ignore
  const cluster = range(7).map((at) => ({ x: 500_000.25 + x[at], y: 5e6 + y[at], height: plots[at].height }));
  assert.deepEqual(found(cluster, "height ~ x + y"), []);
});
