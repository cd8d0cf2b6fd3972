// What passes between the main thread and GDAL's. All of it is plain data.
import type { Stamp } from "./stamp";
import type { jobs } from "./worker/jobs";

export type Jobs = typeof jobs;

export interface Request {
  job: keyof Jobs;
  params: unknown;
  /** Where relative paths inside a file lead from. */
  directory: string;
  /** The worker keeps its first number at the percentage of the opened files' bytes that it has read. */
  progress: Int32Array;
}

/** `fault` ends a sentence that starts by naming the file. `crash` is GDAL's own end, after which it cannot be used. */
export type Reply = { result: unknown } | { fault: string; isUnexplained?: boolean } | { crash: string };

/** What a job saw of the disk. */
export interface Seen {
  /** Every path that it looked for, found or not. */
  stamps: [path: string, stamp: Stamp][];
  /** The files that it read. */
  read: { path: string; size: number; modified: number }[];
}

/** What is wrong with a file, in words for its user. */
export class Fault extends Error {
  /** Whether GDAL failed without giving a reason. */
  isUnexplained?: boolean;
}
