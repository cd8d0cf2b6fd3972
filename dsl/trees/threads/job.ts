import type { MessagePort } from "node:worker_threads";

/** Reports finished steps, or with 0 only that the task is alive. It throws when the work should stop. */
export type Tick = (steps: number) => void;

/** Numbered tasks. A task's result depends on nothing but the params and its number, so any thread may run it. */
export interface Job<Params, Result> {
  /** The module that exports this job, and its name there: how a worker finds it. */
  file: string;
  name: string;
  /** Called once on each thread. */
  prepare(params: Params, tick: Tick): (task: number) => Result;
}

export function defineJob<Params, Result>(
  file: string,
  name: string,
  prepare: Job<Params, Result>["prepare"],
): Job<Params, Result> {
  return { file, name, prepare };
}

/** Positions in the counters that a job's threads share. */
export const NEXT_TASK = 0;
export const STEPS_DONE = 1;
export const RESULTS_SENT = 2;
export const ENDED = 3;

/** What a worker is sent. It answers on `port` with an `Outcome` for each task that it takes. */
export interface Assignment {
  file: string;
  name: string;
  params: unknown;
  taskCount: number;
  counters: Int32Array;
  port: MessagePort;
}

export interface Outcome<Result> {
  task: number;
  result: Result;
}
