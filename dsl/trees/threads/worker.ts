// The entry of a worker thread.
import { parentPort } from "node:worker_threads";
import { AbortError } from "../../common/errors";
import { type Assignment, ENDED, type Job, NEXT_TASK, RESULTS_SENT, STEPS_DONE } from "./job";

function takeTasks({ file, name, params, taskCount, counters, port }: Assignment): void {
  const tick = (steps: number): void => {
    if (Atomics.load(counters, ENDED)) throw new AbortError("The job has ended.");
    Atomics.add(counters, STEPS_DONE, steps);
  };
  tick(0);
  const run = (require(file)[name] as Job<unknown, unknown>).prepare(params, tick);
  for (let task; (task = Atomics.add(counters, NEXT_TASK, 1)) < taskCount;) {
    port.postMessage({ task, result: run(task) });
    Atomics.add(counters, RESULTS_SENT, 1);
    Atomics.notify(counters, RESULTS_SENT);
  }
}

parentPort?.on("message", (assignment: Assignment) => {
  try {
    takeTasks(assignment);
  } catch {
    // The calling thread runs every task that gets no answer, and so meets any real fault itself.
  }
});
