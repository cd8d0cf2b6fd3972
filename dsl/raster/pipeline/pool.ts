import type { PassPlan, Task, WindowResult } from "./messages";
import { Thread } from "./thread";

/** One task at work and one waiting, so that a thread never idles while the main thread writes. */
const TASKS_A_THREAD = 2;

/** Settles when the pool that was opened last is closed. */
let lastTurn: Promise<unknown> = Promise.resolve();

/** The worker threads of one pass. Pools take turns, so passes that run at once do not multiply threads and memory. */
export class Pool {
  private readonly threads: Thread[] = [];
  private readonly queue: ((takeThread: () => Thread) => void)[] = [];
  private state: "waiting" | "open" | "closed" = "waiting";
  private endTurn = (): void => {};

  constructor(
    private readonly plan: PassPlan,
    private readonly size: number,
  ) {
    const ended = new Promise<void>((resolve) => (this.endTurn = resolve));
    lastTurn = lastTurn.then(() => {
      if (this.state === "waiting") this.state = "open";
      this.dispatch();
      return ended;
    });
  }

  run(task: Task): Promise<WindowResult[]> {
    return new Promise((resolve, reject) => {
      this.queue.push((takeThread) => {
        try {
          void takeThread()
            .run(task)
            .then(resolve, reject)
            .finally(() => this.dispatch());
        } catch (error) {
          reject(error);
        }
      });
      this.dispatch();
    });
  }

  close(): void {
    this.state = "closed";
    for (const thread of this.threads) thread.release();
    this.endTurn();
  }

  private dispatch(): void {
    const hasRoom = (): boolean =>
      this.threads.length < this.size || this.threads.some((thread) => thread.load < TASKS_A_THREAD);
    while (this.state === "open" && this.queue.length && hasRoom()) this.queue.shift()!(() => this.leastBusy());
  }

  private leastBusy(): Thread {
    const [thread] = [...this.threads].sort((a, b) => a.load - b.load);
    if (thread && (thread.load === 0 || this.threads.length === this.size)) return thread;
    const fresh = Thread.take();
    this.threads.push(fresh);
    fresh.send({ plan: this.plan });
    return fresh;
  }
}
