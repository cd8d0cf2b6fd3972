import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { runWork, threadCount, type Work, type WorkOptions } from "../../common/work";
import { type Assignment, ENDED, type Job, NEXT_TASK, type Outcome, RESULTS_SENT, STEPS_DONE } from "./job";
import { borrowWorkers, hasWorkers } from "./pool";

/** Milliseconds of work ahead that repay a worker: one that must be started, and one that is waiting. */
const WORTH_STARTING = 150;
const WORTH_WAKING = 15;
/** The pace of the first milliseconds, before the code is optimised, says little. */
const TRIAL_MILLISECONDS = 10;
const POLL_MILLISECONDS = 20;

export interface Plan {
  /** What the progress bar says. */
  title: string;
  taskCount: number;
  /** The steps that all tasks together report. */
  stepCount: number;
}

/** Runs a job's tasks on this thread and, once they prove long enough, on workers too. Gives their results in order. */
export function runJob<Params, Result>(
  job: Job<Params, Result>,
  params: Params,
  plan: Plan,
  options: WorkOptions,
): Result[] {
  return runWork(plan.title, plan.stepCount, options, (work) => {
    const run = new JobRun(job, params, plan, work, threadCount(options));
    try {
      return run.finish();
    } finally {
      run.end();
    }
  });
}

class JobRun<Params, Result> {
  private readonly counters = new Int32Array(new SharedArrayBuffer(16));
  private readonly results = new Map<number, Result>();
  private readonly ports: MessagePort[] = [];
  private readonly started = performance.now();
  private stepsShown = 0;

  constructor(
    private readonly job: Job<Params, Result>,
    private readonly params: Params,
    private readonly plan: Plan,
    private readonly work: Work,
    private threads: number,
  ) {}

  finish(): Result[] {
    const { counters, results } = this;
    const { taskCount } = this.plan;
    const run = this.job.prepare(this.params, (steps) => this.tick(steps));
    let longest = 0;
    for (let task; (task = Atomics.add(counters, NEXT_TASK, 1)) < taskCount;) {
      const before = performance.now();
      results.set(task, run(task));
      longest = Math.max(longest, performance.now() - before);
    }
    this.awaitWorkers(longest);
    // Whether a silent worker is slow or dead, running its task here gives the same result.
    return Array.from({ length: taskCount }, (_, task) => results.get(task) ?? run(task));
  }

  end(): void {
    Atomics.store(this.counters, ENDED, 1);
    for (const port of this.ports) port.close();
  }

  private tick(steps: number): void {
    Atomics.add(this.counters, STEPS_DONE, steps);
    this.collect();
    // A task that was run twice has counted its steps twice.
    const fresh = Math.min(Atomics.load(this.counters, STEPS_DONE), this.plan.stepCount) - this.stepsShown;
    this.stepsShown += fresh;
    if (fresh) this.work.advance(fresh);
    else this.work.check();
    if (this.threads > 1) this.recruit();
  }

  private recruit(): void {
    const { job, params, counters, stepsShown } = this;
    const { taskCount, stepCount } = this.plan;
    const elapsed = performance.now() - this.started;
    const ahead = (elapsed * (stepCount - stepsShown)) / Math.max(stepsShown, 1);
    if (elapsed < TRIAL_MILLISECONDS || ahead < (hasWorkers() ? WORTH_WAKING : WORTH_STARTING)) return;
    const untaken = taskCount - Atomics.load(counters, NEXT_TASK);
    const wanted = Math.min(this.threads - 1, untaken, Math.ceil(ahead / WORTH_STARTING));
    this.threads = 1;
    for (const worker of borrowWorkers(Math.max(wanted, 0))) {
      const { port1, port2: port } = new MessageChannel();
      const assignment: Assignment = { file: job.file, name: job.name, params, taskCount, counters, port };
      worker.postMessage(assignment, [port]);
      this.ports.push(port1);
    }
  }

  private collect(): void {
    for (const port of this.ports) {
      for (let received; (received = receiveMessageOnPort(port));) {
        const { task, result } = received.message as Outcome<Result>;
        this.results.set(task, result);
      }
    }
  }

  /** Waits for the tasks that workers hold, but no longer than it would take to run one. */
  private awaitWorkers(patience: number): void {
    const deadline = performance.now() + patience;
    for (;;) {
      const sent = Atomics.load(this.counters, RESULTS_SENT);
      this.collect();
      const left = this.results.size < this.plan.taskCount ? deadline - performance.now() : 0;
      this.tick(0);
      if (left <= 0) return;
      Atomics.wait(this.counters, RESULTS_SENT, sent, Math.min(left, POLL_MILLISECONDS));
    }
  }
}
