import path from "node:path";
import {
  type Bench,
  compared,
  figure,
  type Line,
  memoryOf,
  oregonPlots,
  oursOf,
  race,
  raceBoth,
  ratioOf,
  runOurs,
  runPython,
  runR,
  scene,
  threads,
  timeOf,
} from "../bench";
import { raceMaps, square } from "./maps";

/** The workload of national maps. Its only peer is another checkout, whose map must be the same. */
export async function* speciesForestMap(bench: Bench): AsyncIterable<Line> {
  // Filing the plots under 2,500 trees comes first, on one thread, and weighs more on the smaller scene.
  for (const size of bench.quick ? [128] : [512, 1024]) yield speciesLine(bench, size);
}

async function speciesLine(bench: Bench, size: number): Promise<Line> {
  const settings = { plots: oregonPlots(), scene: scene(size) };
  const files = ["one.tif", "other.tif"].map((name) => path.join(bench.folder, name));
  // The checkouts take turns, and so the two files hold a map from each.
  let turn = 0;
  const [ours] = await raceBoth({ ...bench, repeats: Math.min(bench.repeats, 2) }, () =>
    runOurs("speciesForestMap", { ...settings, out: files[turn++ % 2] }),
  );
  const share = ours.before && runPython("agreement", { files }).share;
  return {
    work: `Forest-neighbour map, 25 responses of 100 trees, k = 5, ${square(size)}`,
    ...oursOf(ours),
    result: `${figure((1e6 * ours.seconds) / size ** 2)} µs a pixel`,
    ...(ours.before && {
      target: { text: "at most 5% slower than the other checkout", met: ratioOf(ours, ours.before).ratio <= 1.05 },
      check: { text: `${100 * share}% of cells agree`, met: share === 1 },
    }),
  };
}

export async function* randomForestMap(bench: Bench): AsyncIterable<Line> {
  const size = bench.quick ? 128 : 512;
  const pixels = path.join(bench.folder, "pixels.i2");
  const settings = { scene: scene(size), pixels };
  const { ours, theirs, agreement } = await raceMaps(bench, "randomForestMap", "random_forest_map", settings);
  const [ranger] = await race(bench, () => runR("ranger_map", [oregonPlots(), pixels, String(threads)]));
  const [fast, slow] = [
    { ...theirs, name: "scikit-learn with rasterio" },
    { ...ranger, name: "ranger with no files" },
  ].sort((a, b) => a.seconds - b.seconds);
  yield {
    work: `Random forest map, 500 trees, ${square(size)}`,
    peer: `${fast.name}; ${slow.name} takes ${timeOf(slow)}`,
    ...compared(ours, fast, 1),
    // Each side grows its own random forest, so the maps can only be alike.
    check: { text: `maps correlate at ${figure(agreement.correlation)}`, met: agreement.correlation > 0.95 },
  };
}

/** A window for each thread. Only the memory means anything. */
export async function* forestThreads(bench: Bench): AsyncIterable<Line> {
  const size = bench.quick ? 512 : 2048;
  const settings = { plots: oregonPlots(), scene: scene(size), threads: 64, out: path.join(bench.folder, "ours.tif") };
  const [ours] = await raceBoth({ ...bench, repeats: 1 }, () => runOurs("forestMap", settings));
  yield {
    work: `Forest-neighbour map, 500 trees, ${square(size)}, 64 threads`,
    ours: timeOf(ours),
    memory: memoryOf(ours),
    gain: ours.before && `it takes ${memoryOf(ours.before)}`,
    target: { text: "under 2,000 MB", met: ours.megabytes! < 2000 },
  };
}
