// Search alone, on one thread, over sizes of simulated table. The queries are in no order.
import fs from "node:fs";
import path from "node:path";
import { type Bench, figure, type Line, memoryOf, race, runOurs, runPython } from "../bench";
import { simulateTable } from "../simulate";

const k = 5;

export async function* sweep(bench: Bench): AsyncIterable<Line> {
  const plotCounts = bench.quick ? [100, 3000] : [100, 3000, 100_000];
  for (const plots of plotCounts) for (const predictors of [2, 18, 100]) yield search(bench, plots, predictors, true);
  // Without correlation no tree can prune, which is the worst case.
  for (const predictors of [18, 100]) yield search(bench, plotCounts.at(-1)!, predictors, false);
}

async function search(bench: Bench, plots: number, predictors: number, correlated: boolean): Promise<Line> {
  const isSlow = plots * predictors > 1e6 && (!correlated || predictors > 18);
  const queryCount = bench.quick || isSlow ? 5000 : 100_000;
  const settings = {
    k,
    predictors,
    training: simulateTable(bench, "training", plots, predictors, correlated),
    queries: simulateTable(bench, "queries", queryCount, predictors, correlated),
  };
  const files = ["ours.i32", "theirs.i32"].map((name) => path.join(bench.folder, name));
  const [ours, theirs] = await race(
    bench,
    () => runOurs("search", { ...settings, out: files[0] }),
    () => runPython("search", { ...settings, out: files[1] }),
  );
  const [ourRows, theirRows] = files.map((file) => new Int32Array(new Uint8Array(fs.readFileSync(file)).buffer));
  const share = ourRows.filter((row, at) => row === theirRows[at]).length / (queryCount * k);
  const perQuery = ({ seconds }) => `${figure((seconds / queryCount) * 1e6)} µs a query`;
  return {
    work: `Search, k = ${k}, ${plots.toLocaleString("en")} simulated plots, ${predictors}${correlated ? "" : " uncorrelated"} predictors`,
    ours: `${perQuery(ours)}; index in ${figure(ours.buildSeconds)} s`,
    memory: memoryOf(ours),
    peer: theirs.method,
    theirs: perQuery(theirs),
    result: `${figure(theirs.seconds / ours.seconds)} times as fast`,
    check: { text: `${Number((100 * share).toFixed(3))}% of neighbours agree`, met: share >= 0.999 },
  };
}
