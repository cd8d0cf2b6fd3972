import { MessageChannel, receiveMessageOnPort, type Worker } from "node:worker_threads";
import * as errors from "../../common/errors";
import { startWorker } from "../../common/start-worker";
import { fetchHere } from "../../files/remote/remote-bytes";
import { failureOf, revivedError } from "./messages";
import type { FetchReply, FetchRequest, Reply, Request, Task, WindowResult } from "./messages";

/** An idle thread is kept this long, so that the next map finds it warm. */
const IDLE_MS = 10_000;

const idle = new Map<Thread, NodeJS.Timeout>();

async function fetchFor({ copy, ranges, port }: FetchRequest): Promise<void> {
  port.postMessage(await fetchHere(copy, ranges).then((extents): FetchReply => ({ extents }), failureOf));
  port.close();
}

/** A worker thread. It never keeps the process alive. */
export class Thread {
  private readonly worker: Worker;
  private readonly waiting: { resolve(results: WindowResult[]): void; reject(error: Error): void }[] = [];
  private death: Error | undefined;

  /** An idle thread, or else a new one. */
  static take(): Thread {
    const [thread = new Thread()] = idle.keys();
    thread.wake();
    return thread;
  }

  private constructor() {
    // A small nursery is swept often, and with it the arrays of finished windows.
    this.worker = startWorker(__dirname, "worker", { maxYoungGenerationSizeMb: 3 });
    this.worker.on("message", (reply: Reply | FetchRequest) => {
      if ("ranges" in reply) return void fetchFor(reply);
      const task = this.waiting.shift();
      if ("error" in reply) task?.reject(revivedError(reply));
      else task?.resolve(reply.results);
    });
    this.worker.on("error", (error) => this.die(error.message));
    this.worker.on("messageerror", (error) => this.die(error.message));
    this.worker.on("exit", (code) => this.die(`exit code ${code}`));
    this.worker.unref();
  }

  /** Tasks sent and not yet answered. */
  get load(): number {
    return this.waiting.length;
  }

  send(request: Request): void {
    this.worker.postMessage(request);
  }

  run(task: Task): Promise<WindowResult[]> {
    if (this.death) return Promise.reject(this.death);
    this.send(task);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** As `run`, but it blocks this thread. A death cannot be seen meanwhile, so it gives up after `patienceMs`. */
  runNow(task: Task, patienceMs: number): WindowResult[] | undefined {
    const { port1, port2: port } = new MessageChannel();
    const flag = new Int32Array(new SharedArrayBuffer(4));
    this.worker.postMessage({ ...task, replyTo: { port, flag } } satisfies Task, [port]);
    Atomics.wait(flag, 0, 0, patienceMs);
    const reply = receiveMessageOnPort(port1)?.message as Reply | undefined;
    port1.close();
    if (!reply) this.die("no answer");
    else if ("error" in reply) throw revivedError(reply);
    return reply?.results;
  }

  /** Ends its part in a pass. One that is still at work is stopped where it stands. */
  release(): void {
    if (this.load || this.death) return void this.worker.terminate();
    this.send({ plan: undefined });
    const retire = (): void => {
      this.wake();
      void this.worker.terminate();
    };
    idle.set(this, setTimeout(retire, IDLE_MS).unref());
  }

  private wake(): void {
    clearTimeout(idle.get(this));
    idle.delete(this);
  }

  private die(cause: string): void {
    this.wake();
    this.death ??= new errors.StandinError(
      `A worker thread died (${cause}). If memory ran short, try again with fewer threads.`,
    );
    for (const task of this.waiting.splice(0)) task.reject(this.death);
  }
}
