import type { Progress, WorkWatcher } from "../../dsl/common/work";

/** Work shorter than this shows no bar. */
const QUIET_MS = 500;
const REDRAW_MS = 200;
const BAR_WIDTH = 24;

export interface Bar {
  task: string;
  fraction: number;
  /** Such as "42%, 1 min 5 s left". */
  status: string;
}

export interface BarCanvas {
  draw(bar: Bar): void;
  erase(): void;
}

interface Job {
  task: string;
  startedAt: number;
  progress?: Progress;
}

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function barText({ task, fraction, status }: Bar): string {
  const filled = Math.round(fraction * BAR_WIDTH);
  return `${task} ${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${status}`;
}

/** Shows all the work under way as one bar: that of the outermost work that has advanced. */
export class ProgressBars {
  private readonly jobs = new Set<Job>();
  private drawnAt: number | undefined;

  constructor(
    private readonly canvas: BarCanvas,
    private readonly now: () => number = () => performance.now(),
  ) {}

  watch(task: string): Omit<WorkWatcher, "interrupted"> {
    const job: Job = { task, startedAt: this.now() };
    this.jobs.add(job);
    return {
      update: (progress) => {
        job.progress = progress;
        this.draw();
      },
      end: () => {
        if (this.jobs.delete(job) && !this.jobs.size) this.clear();
      },
    };
  }

  /** Forgets all work, also any that was stopped before it could end. */
  clear(): void {
    this.jobs.clear();
    if (this.drawnAt !== undefined) this.canvas.erase();
    this.drawnAt = undefined;
  }

  private draw(): void {
    const now = this.now();
    if (this.drawnAt !== undefined && now - this.drawnAt < REDRAW_MS) return;
    const jobs = [...this.jobs];
    const job = jobs.find(({ progress }) => progress);
    if (!job?.progress || now - jobs[0].startedAt < QUIET_MS) return;
    const fraction = Math.min(1, job.progress.fraction);
    const left = fraction > 0 ? `, ${duration(((now - job.startedAt) * (1 - fraction)) / fraction)} left` : "";
    this.drawnAt = now;
    this.canvas.draw({ task: job.task, fraction, status: `${Math.floor(fraction * 100)}%${left}` });
  }
}
