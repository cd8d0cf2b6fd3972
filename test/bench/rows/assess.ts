// A map's accuracy at scattered plots. Both sides are timed from plots in memory and a GeoTIFF on disk.
import fs from "node:fs";
import path from "node:path";
import { Random } from "../../../dsl/common/random";
import { type Bench, compared, type Line, race, runOurs, runPython, scene } from "../bench";
import { square } from "./maps";

export async function* assess(bench: Bench): AsyncIterable<Line> {
  const [size, count] = bench.quick ? [512, 200] : [6500, 5000];
  const settings = { scene: scene(size), plots: path.join(bench.folder, "plots.json") };
  // Each plot's position across and down the scene, as shares, and its simulated observation.
  const random = new Random(1);
  const plots = Array.from({ length: count }, () => [random.next(), random.next(), 1000 * random.next()]);
  fs.writeFileSync(settings.plots, JSON.stringify(plots));
  const [ours, theirs] = await race(
    bench,
    () => runOurs("assess", settings),
    () => runPython("assess", settings),
  );
  const cells = compared(ours, theirs, 1);
  const agree = ours.n === theirs.n && Math.abs(ours.rmse / theirs.rmse - 1) < 1e-9;
  yield {
    work: `\`accuracy\` of a map at ${count.toLocaleString("en")} simulated plots, ${square(size)}`,
    peer: "rasterio's `sample`",
    ...cells,
    target: { text: "as fast, in under 400 MB", met: cells.target.met && ours.megabytes! < 400 },
    check: { text: `the RMSEs at ${ours.n} plots ${agree ? "agree" : "differ"}`, met: agree },
  };
}
