// A chain of verbs on a simulated tree list. Both sides are timed from a table in memory, on their first run.
import fs from "node:fs";
import path from "node:path";
import { type Bench, costing, type Line, race, runOurs, runPython } from "../bench";

const NAMES = ["PLT_CN", "STATUSCD", "SPCD", "DIA", "HT", "BA", "TPA_UNADJ"];

/** Thirty trees a plot, of 40 species. One in fifty has no diameter. */
function writeTrees(file: string, count: number): void {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const values = new Float64Array(count * NAMES.length);
  for (let row = 0; row < count; row++) {
    const diameter = random() < 0.02 ? NaN : Math.round(10 - 80 * Math.log(random())) / 10;
    const [status, species] = [random() < 0.8 ? 1 : 2, 15 + 23 * Math.floor(40 * random() ** 2)];
    const height = Math.round(10 + 100 * random());
    const tree = [
      4e13 + 1000 * Math.floor(row / 30),
      status,
      species,
      diameter,
      height,
      0.005454 * diameter ** 2,
      diameter < 5 ? 75 : 6,
    ];
    tree.forEach((value, column) => (values[column * count + row] = value));
  }
  fs.writeFileSync(file, values);
}

export async function* verbs(bench: Bench): AsyncIterable<Line> {
  const count = bench.quick ? 50_000 : 1_000_000;
  const settings = { trees: path.join(bench.folder, "trees.f64"), names: NAMES };
  writeTrees(settings.trees, count);
  const [ours, theirs] = await race(
    bench,
    () => runOurs("verbs", settings),
    () => runPython("verbs", settings),
  );
  // Groups with equal sums may come in either order.
  const [a, b]: number[][] = [ours, theirs].map(({ rows }) => rows.sort((p, q) => p[0] - q[0] || p[1] - q[1]).flat());
  const agree = a.length === b.length && a.every((value, at) => Math.abs(value - b[at]) <= 1e-9 * Math.abs(value));
  yield {
    work: `\`filter\`, \`mutate\` and a grouped \`summarise\`, ${count.toLocaleString("en")} simulated trees`,
    peer: "pandas",
    ...costing(ours, theirs, 2),
    check: { text: `${ours.rows.length} groups ${agree ? "agree" : "differ"}`, met: agree },
  };
}
