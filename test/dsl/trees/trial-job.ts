import { isMainThread } from "node:worker_threads";
import { defineJob } from "../../../dsl/trees/threads/job";

export const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

const faults = {
  exits: () => process.exit(1),
  throws() {
    throw new Error("Out of luck.");
  },
  stalls: () => sleep(60_000),
};

/** The calling thread stays on its first task until a worker has taken one, which then meets `fault`. */
export const trialJob = defineJob(__filename, "trialJob", ({ arrived, fault }, tick) => (task) => {
  if (isMainThread) {
    while (!Atomics.load(arrived, 0)) {
      sleep(20);
      tick(0);
    }
  } else {
    Atomics.store(arrived, 0, 1);
    faults[fault]?.();
  }
  sleep(10);
  tick(1);
  return { square: task * task, isMainThread };
});
