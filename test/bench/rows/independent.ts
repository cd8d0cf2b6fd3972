import { type Bench, type Line, memoryOf, race, runOurs, timeOf } from "../bench";
import { simulateTable } from "../simulate";

/** A matrix of all distances between 100,000 plots would take 80 GB. */
export async function* independent(bench: Bench): AsyncIterable<Line> {
  const rows = bench.quick ? 10_000 : 100_000;
  // The first of the 19 columns is the response.
  const training = simulateTable(bench, "training", rows, 19);
  const [ours] = await race(bench, () => runOurs("independent", { training, predictors: 19 }));
  yield {
    work: `\`predictIndependent\`, k = 5, ${rows.toLocaleString("en")} simulated plots, 18 predictors`,
    ours: timeOf(ours),
    memory: memoryOf(ours),
    target: { text: "under 600 MB", met: ours.megabytes! < 600 },
    check: { text: `${ours.predicted.toLocaleString("en")} predictions`, met: ours.predicted === rows },
  };
}
