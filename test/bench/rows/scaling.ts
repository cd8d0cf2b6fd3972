import path from "node:path";
import {
  type Bench,
  figure,
  type Line,
  memoryOf,
  oregonPlots,
  race,
  runOurs,
  scene,
  timeOf,
  type Timing,
} from "../bench";
import { sceneSize, square } from "./maps";

/** The k = 1 map, and `impute` from that map, again at ten times the pixels. */
export async function* scaling(bench: Bench): AsyncIterable<Line> {
  const sizes = [sceneSize(bench), bench.quick ? 1024 : 6500];
  const plots = oregonPlots();
  const ids = (size: number) => path.join(bench.folder, `ids-${size}.tif`);

  async function line(work: string, run: (size: number) => Timing): Promise<Line> {
    const [small, large] = await race(bench, ...sizes.map((size) => () => run(size)));
    const time = large.seconds / small.seconds;
    const growth = large.megabytes! / small.megabytes! - 1;
    return {
      work: `${work}, ${square(sizes[1])}`,
      ours: timeOf(large),
      memory: memoryOf(large),
      peer: `standin at ${square(sizes[0])}, in ${memoryOf(small)}`,
      theirs: timeOf(small),
      result: `${figure(time)} times the time; memory ${growth < 0 ? "−" : "+"}${Math.round(100 * Math.abs(growth))}%`,
      target: { text: "11 times, +20% and 600 MB at most", met: time <= 11 && growth < 0.2 && large.megabytes! < 600 },
    };
  }

  yield line("Euclidean map, k = 1", (size) =>
    runOurs("euclideanMap", { plots, k: 1, layer: "id", scene: scene(size), out: ids(size) }),
  );
  yield line("`impute`, 10 columns", (size) =>
    runOurs("impute", { plots, ids: ids(size), out: path.join(bench.folder, "ours.tif") }),
  );
}
