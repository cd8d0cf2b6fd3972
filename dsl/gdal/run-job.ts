import path from "node:path";
import type { Worker } from "node:worker_threads";
import { FileError } from "../common/errors";
import { startWorker } from "../common/start-worker";
import { Work, type WorkOptions } from "../common/work";
import type { Jobs, Reply, Request } from "./messages";

/** GDAL takes a second to load, so it is kept this long for the next file. */
const IDLE_MS = 10_000;
const POLL_MS = 40;

let worker: Worker | undefined;
let retirement: NodeJS.Timeout | undefined;
let isBusy = false;

function newWorker(): Worker {
  const started = startWorker(__dirname, "worker/main");
  const forget = (): void => void (worker === started && (worker = undefined));
  return started.on("error", forget).on("exit", forget);
}

async function stopWorker(): Promise<void> {
  const stopping = worker?.terminate();
  worker = undefined;
  await stopping;
}

/** GDAL cannot be asked to stop, so when `poll` throws, its thread is ended. */
async function ask(request: Request, poll: () => void): Promise<Reply> {
  clearTimeout(retirement);
  const asked = (worker ??= newWorker());
  let reply: Reply | undefined;
  let wake = (): void => {};
  const answer = (given: Reply): void => {
    reply ??= given;
    wake();
  };
  const fail = (cause: Error | number): void => answer({ crash: String(cause) });
  asked.on("message", answer).on("error", fail).on("exit", fail).postMessage(request);
  try {
    while (!reply) {
      poll();
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((wake = resolve), POLL_MS)));
      clearTimeout(timer);
    }
    return reply;
  } finally {
    asked.off("message", answer).off("error", fail).off("exit", fail).unref();
    if (!reply || "crash" in reply) await stopWorker();
    else retirement = setTimeout(() => void stopWorker(), IDLE_MS).unref();
  }
}

/** GDAL remembers a VRT's source that it could not open, and then fails without a word, even once that is repaired. */
async function askAfresh(request: Request, poll: () => void): Promise<Reply> {
  const isUsed = worker !== undefined;
  const reply = await ask(request, poll);
  if (!isUsed || !("fault" in reply) || !reply.isUnexplained) return reply;
  await stopWorker();
  return ask(request, poll);
}

/** Has GDAL do a job on its own thread, one at a time. `verb` ("read", "write") and `file` are for messages. */
export async function runJob<Name extends keyof Jobs>(
  job: Name,
  params: Parameters<Jobs[Name]>[1],
  { verb, file, signal }: { verb: "read" | "write"; file: string } & Pick<WorkOptions, "signal">,
): Promise<ReturnType<Jobs[Name]>> {
  const work = new Work(`${verb === "read" ? "Reading" : "Writing"} ${path.basename(file)}`, 100, { signal });
  const progress = new Int32Array(new SharedArrayBuffer(4));
  let shown = 0;
  const poll = (): void => {
    const gain = Math.max(0, Atomics.load(progress, 0) - shown);
    shown += gain;
    // As with every other file, an interrupt waits for a write, so that a `finally` block can save its results.
    if (verb === "read") work.advance(gain);
  };
  try {
    for (poll(); isBusy; poll()) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    isBusy = true;
    const reply = await askAfresh({ job, params, directory: process.cwd(), progress }, poll).finally(
      () => (isBusy = false),
    );
    if ("result" in reply) return reply.result as ReturnType<Jobs[Name]>;
    const cause =
      "fault" in reply
        ? reply.fault
        : `GDAL stopped (${reply.crash}). The file may be damaged, or need more than GDAL's 2 GB of memory.`;
    throw new FileError(`Cannot ${verb} "${file}": ${cause}`);
  } finally {
    work.end();
  }
}
