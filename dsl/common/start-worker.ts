import path from "node:path";
import { Worker, type ResourceLimits } from "node:worker_threads";

/** Starts a thread on one of our modules, named without its extension: `.js` once built, and `.ts` from source. */
export function startWorker(directory: string, name: string, resourceLimits?: ResourceLimits): Worker {
  const extension = path.extname(__filename);
  // A user's flags, such as -e or --inspect, must not reach the thread. From source, it inherits the TypeScript hook.
  const execArgv = extension === ".ts" ? undefined : [];
  return new Worker(path.join(directory, name + extension), { execArgv, resourceLimits });
}
