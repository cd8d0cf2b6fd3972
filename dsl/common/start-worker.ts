import path from "node:path";
import { Worker, type ResourceLimits } from "node:worker_threads";

/** Starts a thread on one of our modules, named without its extension: `.js` once built, and `.ts` from source. */
export function startWorker(directory: string, name: string, resourceLimits?: ResourceLimits): Worker {
  const extension = path.extname(__filename);
  // The parent's own flags, such as -e, --test or --inspect, must not reach the thread.
  const execArgv = extension === ".ts" ? ["--require", require.resolve("tsx/cjs")] : [];
  return new Worker(path.join(directory, name + extension), { execArgv, resourceLimits });
}
