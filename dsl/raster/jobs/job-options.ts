import { is, type Rules } from "../../common/options";

/** Options of work that writes a file and may be too long for one run or one machine. */
export interface JobOptions {
  /**
   * Carries on from an earlier run that was killed, and keeps its own progress if it is stopped. It refuses if the
   * model, the inputs or the options have changed. Needs `out`. Default false.
   */
  resume?: boolean;
  /** Computes only one share of the work, such as `"3/8"`, for `mergeShards` to join. Needs `out`. Default: all of it. */
  shard?: string;
}

/** An option of all that writes a GeoTIFF. */
export interface OverviewOptions {
  /** Whether the file holds coarser copies of itself, so that a GIS draws it at once. Default: if a side is over 4,096 cells. */
  overviews?: boolean;
}

export const MOST_SHARDS = 100_000;

/** Share `number`, counted from 1, of `count`. */
export interface Shard {
  number: number;
  count: number;
}

export function parseShard(text: unknown): Shard | undefined {
  const [number, count] =
    /^(\d+)\/(\d+)$/
      .exec(typeof text === "string" ? text : "")
      ?.slice(1)
      .map(Number) ?? [];
  return number >= 1 && number <= count && count <= MOST_SHARDS ? { number, count } : undefined;
}

export const jobRules: Rules<JobOptions> = {
  resume: is.boolean,
  shard: is.rule(
    `"I/N", such as "3/8", with I from 1 to N and N at most ${MOST_SHARDS}`,
    (value) => parseShard(value) !== undefined,
  ),
};

/** Which of `count` shards has a window, of `total`. Short runs are dealt in turn, to share out empty regions too. */
export function shardOf(window: number, total: number, count: number): number {
  const run = Math.max(1, Math.min(32, Math.floor(total / count / 8)));
  return (Math.floor(window / run) % count) + 1;
}
