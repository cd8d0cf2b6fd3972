// What the benchmark's rows share: child processes, scenes, and the shape of a line of the table.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { needsShared, shared } from "../support/shared";

export interface Bench {
  quick: boolean;
  repeats: number;
  /** Another built checkout of standin, to time beside this one. */
  against?: string;
  /** For outputs; removed at the end. */
  folder: string;
}

export interface Verdict {
  text: string;
  met: boolean;
}

export interface Line {
  work: string;
  ours: string;
  memory?: string;
  peer?: string;
  theirs?: string;
  result?: string;
  /** Beside the other checkout. */
  gain?: string;
  /** A miss is reported. */
  target?: Verdict;
  /** Whether the answers are right. A failure fails the run. */
  check?: Verdict;
}

/** What a job prints as its last line: its time, and whatever else its row asks for. */
export interface Timing {
  seconds: number;
  megabytes?: number;
  /** Of a race: the seconds of every run. */
  runs?: number[];
  /** Of a race: the same job in the other checkout. */
  before?: Timing;
  [figure: string]: any; // eslint-disable-line @typescript-eslint/no-explicit-any
}

export const threads = 2;

/** Debian's packages serve Debian's Python, which may not be the first on the path. */
export const python = process.env.PYTHON ?? (fs.existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

// The peers get their threads from their own pools, and OpenBLAS picks the best kernel for the processor.
const peerEnvironment = {
  ...process.env,
  ...{ OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", PYTHONDONTWRITEBYTECODE: "1" },
  ...{ OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined },
};

function run(program: string, words: string[], env = process.env): string {
  const { status, stdout, stderr, error } = spawnSync(program, words, { env, encoding: "utf8" });
  if (status === 0) return stdout.trim().split("\n").at(-1)!;
  throw new Error(`${program} stopped. docs/performance.md lists what the benchmark needs.\n${error ?? stderr}`);
}

const here = path.resolve(__dirname, "../..");
let checkout = here;

/** Runs one of the jobs of jobs/ on the built package. */
export function runOurs(job: string, settings: object): Timing {
  const script = path.join(__dirname, "ours.cjs");
  return JSON.parse(run(process.execPath, [script, job, JSON.stringify({ threads, checkout, ...settings })]));
}

export function runPython(script: string, settings: object): Timing {
  const file = path.join(__dirname, "peers", `${script}.py`);
  return JSON.parse(run(python, [file, JSON.stringify({ threads, ...settings })], peerEnvironment));
}

export function runR(script: string, words: string[]): Timing {
  return JSON.parse(run("Rscript", [path.join(__dirname, "peers", `${script}.R`), ...words], peerEnvironment));
}

/** Runs the sides in turn, so that a busy spell slows them alike. Gives each one's least time and greatest memory. */
export async function race({ repeats }: Bench, ...sides: (() => Timing | Promise<Timing>)[]): Promise<Timing[]> {
  const runs: Timing[][] = sides.map(() => []);
  for (let round = 0; round < repeats; round++) for (const [i, side] of sides.entries()) runs[i].push(await side());
  return runs.map((timings) => ({
    ...timings.reduce((best, timing) => (timing.seconds < best.seconds ? timing : best)),
    runs: timings.map(({ seconds }) => seconds),
    megabytes: Math.max(...timings.map(({ megabytes = 0 }) => megabytes)),
  }));
}

/** A race whose first side is ours, and is also run in the other checkout if there is one. */
export async function raceBoth(bench: Bench, ...sides: (() => Timing)[]): Promise<Timing[]> {
  if (!bench.against) return race(bench, ...sides);
  const inOther = () => {
    checkout = bench.against!;
    try {
      return sides[0]();
    } finally {
      checkout = here;
    }
  };
  // It goes first, so that the files that are compared are ours.
  const [before, ours, ...others] = await race(bench, inOther, ...sides);
  return [{ ...ours, before }, ...others];
}

export function reference(...parts: string[]): string {
  if (needsShared.skip) throw new Error(`It needs the reference data, but ${needsShared.skip}.`);
  return shared(...parts);
}

export const oregonPlots = () => reference("data", "oregon", "plots.csv");

/** The 18-band scene of a size, made on first use and kept in the system's temporary folder. */
export function scene(size: number): string {
  const file = path.join(os.tmpdir(), "standin-bench", `scene-${size}.tif`);
  if (!fs.existsSync(file)) {
    const partial = `${file}.${process.pid}.tif`;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    run(python, [reference("tools", "make-scene"), String(size), partial]);
    fs.renameSync(partial, file);
  }
  return file;
}

/** A simulated scene of 64 embedding bands and its plots, made and kept likewise. */
export function embeddings(size: number, plotCount: number): { scene: string; plots: string } {
  const stem = path.join(os.tmpdir(), "standin-bench", `embeddings-${size}-${plotCount}`);
  const [scene, plots, partial] = [`${stem}.tif`, `${stem}.csv`, `${stem}.${process.pid}.tif`];
  if (!fs.existsSync(scene)) {
    fs.mkdirSync(path.dirname(scene), { recursive: true });
    run(python, [reference("tools", "make-embeddings"), String(size), String(plotCount), partial, plots]);
    fs.renameSync(partial, scene);
  }
  return { scene, plots };
}

export const figure = (value: number) => (value < 1000 ? value.toPrecision(3) : Math.round(value).toLocaleString("en"));
export const timeOf = ({ seconds }: Timing) => `${figure(seconds)} s`;
export const memoryOf = ({ megabytes }: Timing) => (megabytes ? `${Math.round(megabytes)} MB` : "");

/** One side's time over another's, with the least and the greatest of that ratio in single rounds. */
export function ratioOf(slow: Timing, fast: Timing) {
  const rounds = slow.runs!.map((seconds, round) => seconds / fast.runs![round]);
  const [ratio, least, most] = [slow.seconds / fast.seconds, Math.min(...rounds), Math.max(...rounds)];
  return { ratio, least, text: `${figure(ratio)}${rounds.length > 1 ? ` (${figure(least)} to ${figure(most)})` : ""}` };
}

/** The cells that tell of our side alone. */
export const oursOf = (ours: Timing) => ({
  ours: timeOf(ours),
  memory: memoryOf(ours),
  gain: ours.before && ratioOf(ours.before, ours).text,
});

/** The cells of a race in which we should be at least so many times as fast. */
export function compared(ours: Timing, theirs: Timing, wanted: number) {
  const { ratio, text } = ratioOf(theirs, ours);
  return {
    ...oursOf(ours),
    theirs: timeOf(theirs),
    result: `${text} times as fast`,
    target: { text: wanted === 1 ? "as fast" : `${wanted} times`, met: ratio >= wanted },
  };
}

/** The cells of a race in which we should take at most so many times as long as some other work of ours. */
export function costing(ours: Timing, base: Timing, most: number) {
  const { ratio, text } = ratioOf(ours, base);
  return {
    ...oursOf(ours),
    theirs: timeOf(base),
    result: `${text} times the time`,
    target: { text: `${most} times at most`, met: ratio <= most },
  };
}

export function machine(): string {
  const memory = `${Math.round(os.totalmem() / 2 ** 30)} GB`;
  const hardware = `${os.cpus()[0].model.trim()}, ${os.availableParallelism()} cores, ${memory}`;
  return `${hardware}; ${os.type()} ${os.arch()}; Node ${process.versions.node}.`;
}
