import { DataError } from "../../common/errors";
import { rowsByKey } from "../../common/group-by";
import { Random } from "../../common/random";
import { normalTwoSided, tQuantile } from "../../numeric/distributions";
import { quantiles } from "../../numeric/statistics";
import type { ValidationSetup } from "../setup";

/** Resamples the rows that were tested. Rows of one group or block are drawn together, as they are not independent. */
export class Bootstrap {
  readonly entryCount: number;
  /** Positions in the setup's `tested`. */
  private readonly units: number[][];

  constructor(
    { tested, units }: Pick<ValidationSetup, "tested" | "units">,
    entries: readonly number[],
    readonly level: number,
    private readonly seed: number,
  ) {
    const keys = entries.map((entry) => units?.[tested[entry]] ?? tested[entry]);
    this.units = [...rowsByKey(keys).values()].map((members) => members.map((member) => entries[member]));
    this.entryCount = entries.length;
    if (this.units.length < 2) throw new DataError("An interval needs two or more tested rows, groups or blocks.");
  }

  /** The positions in `tested` of one resample. */
  resample(number: number): number[] {
    const random = new Random(this.seed, number);
    const drawn: number[] = [];
    for (let draw = 0; draw < this.units.length; draw++)
      for (const entry of this.units[random.below(this.units.length)]) drawn.push(entry);
    return drawn;
  }

  /** A percentile interval, widened as Student's t widens a normal one: with few units it would be too narrow. */
  interval(resampled: Float64Array): { lower: number; upper: number } {
    const n = this.units.length;
    const tail = normalTwoSided(Math.sqrt(n / (n - 1)) * tQuantile((1 + this.level) / 2, n - 1)) / 2;
    const known = resampled.filter((value) => !Number.isNaN(value));
    const [lower, upper] = quantiles(known, [tail, 1 - tail]);
    return { lower, upper };
  }
}
