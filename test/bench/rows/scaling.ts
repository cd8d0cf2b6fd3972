import path from "node:path";
import { type Bench, figure, type Line, memoryOf, oregonPlots, race, runOurs, scene, timeOf } from "../bench";
import { sceneSize, square } from "./maps";

/** The k = 1 map again, at ten times the pixels. */
export async function* scaling(bench: Bench): AsyncIterable<Line> {
  const sizes = [sceneSize(bench), bench.quick ? 1024 : 6500];
  const settings = { plots: oregonPlots(), k: 1, layer: "id", out: path.join(bench.folder, "ours.tif") };
  const sides = sizes.map(scene).map((file) => () => runOurs("euclideanMap", { ...settings, scene: file }));
  const [small, large] = await race(bench, ...sides);
  const time = large.seconds / small.seconds;
  const growth = large.megabytes! / small.megabytes! - 1;
  yield {
    work: `Euclidean map, k = 1, ${square(sizes[1])}`,
    ours: timeOf(large),
    memory: memoryOf(large),
    peer: `standin at ${square(sizes[0])}, in ${memoryOf(small)}`,
    theirs: timeOf(small),
    result: `${figure(time)} times the time; memory ${growth < 0 ? "−" : "+"}${Math.round(100 * Math.abs(growth))}%`,
    target: { text: "11 times, +20% and 600 MB at most", met: time <= 11 && growth < 0.2 && large.megabytes! < 600 },
  };
}
