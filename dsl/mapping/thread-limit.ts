import { totalmem } from "node:os";
import { threadCount, type WorkOptions } from "../common/work";
import { WINDOW_SIDE } from "../raster/windows";

/** Three windows are under way for each thread, besides the one that it works on. */
const BAND_BYTES = 4 * 8 * WINDOW_SIDE ** 2;

/** The machine's memory, or less in a container or a cluster's job. */
function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** The threads wanted, or as many as fit in half the memory when each holds a model and windows of so many bands. */
export function threadsThatFit(
  options: WorkOptions,
  modelBytes: number,
  bands: number,
  memory = memoryLimit(),
): number {
  const most = Math.floor(memory / 2 / (modelBytes + bands * BAND_BYTES));
  return Math.max(1, Math.min(threadCount(options), most));
}
