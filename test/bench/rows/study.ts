// `standin run`, from the start of its kernel to its report.
import path from "node:path";
import { type Bench, costing, type Line, oregonPlots, raceBoth, runOurs, scene } from "../bench";
import { square } from "./maps";

export async function* study(bench: Bench): AsyncIterable<Line> {
  const size = bench.quick ? 512 : 4096;
  const settings = { plots: oregonPlots(), scene: scene(size), out: path.join(bench.folder, "study") };
  const [ours, map] = await raceBoth(bench, ...["study", "studyMap"].map((job) => () => runOurs(job, settings)));
  // The job's memory is not that of the kernel that it starts.
  const cells = costing({ ...ours, megabytes: undefined }, map, 2.2);
  yield { work: `The study, two responses, ${square(size)}`, peer: "One map of ours", ...cells };
}
