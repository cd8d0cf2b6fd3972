import type { Criterion } from "./criterion";
import type { Lineup } from "./lineup";

/** Impurity as the sum of squared deviations. */
export class Variance implements Criterion {
  weight = 0;
  gain = -1;
  mean = 0;
  /** Each row's deviation from the node's mean, times its weight. Centring keeps a large offset from drowning it. */
  private readonly deviations: Float64Array;

  constructor(
    private readonly values: Float64Array,
    readonly weights: Int32Array,
  ) {
    this.deviations = new Float64Array(values.length);
  }

  enter(members: Int32Array, start: number, end: number): boolean {
    const { values, weights, deviations } = this;
    const first = values[members[start]];
    let weight = 0;
    let total = 0;
    let spread = 0;
    for (let i = start; i < end; i++) {
      const row = members[i];
      weight += weights[row];
      total += weights[row] * (values[row] - first);
      spread += Math.abs(values[row] - first);
    }
    const shift = total / weight;
    for (let i = start; i < end; i++) {
      const row = members[i];
      deviations[row] = weights[row] * (values[row] - first - shift);
    }
    this.weight = weight;
    this.mean = first + shift;
    this.gain = -1;
    return spread > 0;
  }

  cut({ rows, keys, count }: Lineup, least: number): number {
    const { weights, deviations, weight } = this;
    let { gain } = this;
    let best = 0;
    let before = 0;
    let total = 0;
    for (let i = 1; i < count; i++) {
      before += weights[rows[i - 1]];
      total += deviations[rows[i - 1]];
      const fall = (total * total * weight) / (before * (weight - before));
      if (fall > gain && keys[i - 1] !== keys[i] && before >= least && weight - before >= least) {
        gain = fall;
        best = i;
      }
    }
    this.gain = gain;
    return best;
  }

  /** For a number, the best subset is always a cut of the levels in order of their means. */
  scores(): ((row: number) => number)[] {
    return [(row) => this.deviations[row] / this.weights[row]];
  }
}
