// A simulated tree list, from its CSV file to sums by plot and species. Both sides are timed on their first run.
import fs from "node:fs";
import path from "node:path";
import { type Bench, costing, type Line, race, runOurs, runPython } from "../bench";

const TREES_A_PLOT = 30;
const MOST_MEGABYTES = 500;
const SPECIES = ["PICO", "ABLA", "PIEN", "PSME", "POTR5", "PIPO", "JUOS", "PIFL2", "PIAL", "JUSC2", "QUMA2", "POAN3"];

/** As R writes them on Windows: quoted names and text, NA and CRLF. The plots have IDs of 14 digits. */
function writeTreeList(files: { plots: string; trees: string }, count: number): void {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const idOf = (plot: number) => 40404876010690 + 1e6 * plot;
  const trees = Array.from({ length: count }, (_, row) => {
    const diameter = Math.round(10 - 80 * Math.log(random())) / 10;
    return [
      idOf(Math.floor(row / TREES_A_PLOT)),
      random() < 0.8 ? 1 : 2,
      `"${SPECIES[Math.floor(SPECIES.length * random() ** 2)]}"`,
      random() < 0.02 ? "NA" : diameter,
      random() < 0.05 ? "" : Math.round(10 + 100 * random()),
      diameter < 5 ? 74.965282 : 6.018046,
    ].join();
  });
  const plots = Array.from({ length: Math.ceil(count / TREES_A_PLOT) }, (_, at) => `${idOf(at)},${2011 + (at % 10)}`);
  fs.writeFileSync(files.trees, `"PLT_CN","STATUSCD","SPECIES","DIA","HT","TPA_UNADJ"\r\n${trees.join("\r\n")}\r\n`);
  fs.writeFileSync(files.plots, `"PLT_CN","INVYR"\r\n${plots.join("\r\n")}\r\n`);
}

export async function* treeList(bench: Bench): AsyncIterable<Line> {
  const count = bench.quick ? 50_000 : 1_000_000;
  const files = { plots: path.join(bench.folder, "tree-plots.csv"), trees: path.join(bench.folder, "trees.csv") };
  writeTreeList(files, count);
  const [ours, theirs] = await race(
    bench,
    () => runOurs("treeList", files),
    () => runPython("tree_list", files),
  );
  const totals = Object.entries<number>(theirs.totals);
  const agree = totals.every(([name, total]) => Math.abs(ours.totals[name] - total) <= 1e-9 * total);
  const { target, ...cost } = costing(ours, theirs, 2);
  yield {
    work: `\`readTable\` and \`tally\`, ${count.toLocaleString("en")} simulated trees in 6 columns`,
    peer: "pandas",
    ...cost,
    target: { text: `${target.text}, in ${MOST_MEGABYTES} MB`, met: target.met && ours.megabytes! <= MOST_MEGABYTES },
    check: { text: `${totals.length} columns of sums ${agree ? "agree" : "differ"}`, met: agree },
  };
}
