import type { Worker } from "node:worker_threads";
import { startWorker } from "../../common/start-worker";

/** Workers stay this long after a job, so that the fits of a cross-validation share them. */
const IDLE_MILLISECONDS = 5000;

const workers = new Set<Worker>();
let idleTimer: NodeJS.Timeout | undefined;

export function hasWorkers(): boolean {
  return workers.size > 0;
}

/** Up to `count` workers. None of them keeps the process alive. */
export function borrowWorkers(count: number): Worker[] {
  try {
    while (workers.size < count) workers.add(newWorker());
  } catch {
    // Threads are forbidden or used up: the calling thread does the rest.
  }
  // The timer cannot fire during a job, which never yields to the event loop.
  clearTimeout(idleTimer);
  idleTimer = setTimeout(stopWorkers, IDLE_MILLISECONDS).unref();
  return [...workers].slice(0, count);
}

function newWorker(): Worker {
  const worker = startWorker(__dirname, "worker");
  const forget = (): void => void workers.delete(worker);
  worker.on("error", forget).on("exit", forget).unref();
  return worker;
}

function stopWorkers(): void {
  for (const worker of workers) void worker.terminate();
  workers.clear();
}
