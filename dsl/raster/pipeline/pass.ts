import { threadCount, Work, type WorkOptions } from "../../common/work";
import type { Window } from "../grid";
import { sourcesOf, type Recipe } from "../recipe/recipe";
import { WINDOW_SIDE } from "../windows";
import { Engine } from "./engine";
import type { PortableCall, Storages } from "./gathering";
import type { WindowResult } from "./messages";

export interface PassOptions extends WorkOptions {
  /** What progress calls the work, such as "Mapping". */
  task: string;
}

/** Work shorter than this is done before threads could start. */
const SMALL_JOB_MS = 100;
const POLL_MS = 50;
const RUN_MS = 1500;
const RUN_BYTES = 2 ** 25;
const BATCH_MS = 20;
const MOST_BATCHED = 32;

/** Runs asynchronous work of `total` steps. */
export async function withWork<T>(total: number, options: PassOptions, body: (work: Work) => Promise<T>): Promise<T> {
  const work = new Work(options.task, total, options);
  try {
    work.check();
    return await body(work);
  } finally {
    work.end();
  }
}

/** Waits for a result, but not once the work is stopped. */
function unlessStopped<T>(result: Promise<T>, work: Pass["work"]): Promise<T> {
  let timer: NodeJS.Timeout;
  const stopped = new Promise<never>((_, reject) => {
    timer = setInterval(
      () =>
        void Promise.resolve()
          .then(() => work.check())
          .catch(reject),
      POLL_MS,
    );
  });
  return Promise.race([result, stopped]).finally(() => clearInterval(timer));
}

/** Groups neighbouring windows that share the strips or wide tiles of a file, so that one thread decodes those. */
function runsOf(windows: readonly Window[], recipe: Recipe, windowMs: number, sampleBytes: number): Window[][] {
  const blockWidth = Math.max(...sourcesOf(recipe).map((source) => source.blockWidth));
  const windowBytes = WINDOW_SIDE ** 2 * recipe.bands.length * sampleBytes;
  const length = Math.max(
    1,
    Math.floor(Math.min(Math.ceil(blockWidth / WINDOW_SIDE), RUN_MS / windowMs, RUN_BYTES / windowBytes)),
  );
  const runs: Window[][] = [];
  for (const window of windows) {
    const follows = runs.at(-1)?.at(-1)?.left === window.left - WINDOW_SIDE;
    if (follows && (window.left / WINDOW_SIDE) % length) runs.at(-1)!.push(window);
    else runs.push([window]);
  }
  return runs;
}

/** Groups any windows, so that the messages cost less than the work. It leaves enough groups to share among the threads. */
function batchesOf(windows: readonly Window[], windowMs: number, threads: number): Window[][] {
  const length = Math.max(1, Math.floor(Math.min(MOST_BATCHED, BATCH_MS / windowMs, windows.length / (8 * threads))));
  return Array.from({ length: Math.ceil(windows.length / length) }, (_, at) =>
    windows.slice(at * length, (at + 1) * length),
  );
}

interface Pass {
  recipe: Recipe;
  windows: readonly Window[];
  /** Has the windows encoded as tiles. */
  storage?: Storages;
  /** Gives a `Gather`, whose results come in place of the pixels, or beside the tiles. */
  gathering?: PortableCall;
  /** Whether the windows are scattered and little is gathered from each, so that many may go to a thread at once. */
  isSparse?: boolean;
  /** Advanced by one for each window. */
  work: Pick<Work, "check" | "advance">;
  options: WorkOptions;
}

/** Computes windows, and hands them over in the order given. Only a few are under way at a time. */
export async function runPass<Data extends Float64Array | Uint8Array>(
  { recipe, windows, storage, gathering, isSparse, work, options }: Pass,
  consume: (window: Window, result: WindowResult<Data>) => void,
): Promise<void> {
  let ended = false;
  const check = (): void => {
    work.check();
    if (ended) throw new Error("The pass has ended.");
  };
  for (const source of sourcesOf(recipe)) await source.prepare?.(check);
  const engine = new Engine(recipe, { storage, gathering }, check);
  const threads = threadCount(options);
  const expectedMs = (windows.reduce((sum, { width, height }) => sum + width * height, 0) * engine.pixelCost) / 1000;
  const windowMs = expectedMs / windows.length;
  const runs = isSparse ? batchesOf(windows, windowMs, threads) : runsOf(windows, recipe, windowMs, storage ? 2 : 8);
  const underWay: Promise<WindowResult[]>[] = [];
  const started = performance.now();
  try {
    for (let done = 0; done < runs.length; done++) {
      // The estimate can be wrong, so a job that proves slow moves to threads.
      const spentMs = performance.now() - started;
      const provesSlow = spentMs > 3 * SMALL_JOB_MS && (spentMs / done) * (runs.length - done) > 3 * SMALL_JOB_MS;
      if (expectedMs > SMALL_JOB_MS || provesSlow) engine.useThreads(threads);
      for (const run of runs.slice(done + underWay.length, done + (engine.threaded ? 3 * threads : 1))) {
        underWay.push(engine.compute(run));
        // Its failure is met when its turn comes, if the pass lasts so long.
        underWay.at(-1)!.catch(() => {});
      }
      const results = await unlessStopped(underWay.shift()!, work);
      results.forEach((result, position) => {
        consume(runs[done][position], result as WindowResult<Data>);
        work.advance();
      });
    }
  } finally {
    ended = true;
    engine.close();
  }
}
