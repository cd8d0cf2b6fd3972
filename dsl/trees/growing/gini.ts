import type { Random } from "../../common/random";
import type { Criterion } from "./criterion";
import type { Lineup } from "./lineup";

/** Levels are put in order by the share of each of this many of a node's commonest classes. */
const MOST_ORDERINGS = 8;

/** Impurity as the Gini index times the rows. All but the last step of each sum is in whole numbers. */
export class Gini implements Criterion {
  weight = 0;
  gain = -1;
  /** The classes in the node: the first `presentCount` of these. */
  readonly present: Int32Array;
  presentCount = 0;
  /** The node's rows in each class. */
  readonly totals: Int32Array;
  private readonly moved: Int32Array;
  private squares = 0;

  constructor(
    readonly classes: Int32Array,
    classCount: number,
    readonly weights: Int32Array,
  ) {
    this.present = new Int32Array(classCount);
    this.totals = new Int32Array(classCount);
    this.moved = new Int32Array(classCount);
  }

  enter(members: Int32Array, start: number, end: number): boolean {
    const { classes, weights, present, totals } = this;
    for (let i = 0; i < this.presentCount; i++) totals[present[i]] = 0;
    let presentCount = 0;
    let weight = 0;
    for (let i = start; i < end; i++) {
      const row = members[i];
      if (!totals[classes[row]]) present[presentCount++] = classes[row];
      totals[classes[row]] += weights[row];
      weight += weights[row];
    }
    let squares = 0;
    for (let i = 0; i < presentCount; i++) squares += totals[present[i]] * totals[present[i]];
    this.presentCount = presentCount;
    this.weight = weight;
    this.squares = squares;
    this.gain = -1;
    return presentCount > 1;
  }

  cut({ rows, keys, count }: Lineup, least: number): number {
    const { classes, weights, totals, moved, present, weight } = this;
    for (let i = 0; i < this.presentCount; i++) moved[present[i]] = 0;
    let best = 0;
    let before = 0;
    let squaresBefore = 0;
    let squaresAfter = this.squares;
    for (let i = 1; i < count; i++) {
      const times = weights[rows[i - 1]];
      const label = classes[rows[i - 1]];
      squaresBefore += times * (2 * moved[label] + times);
      squaresAfter -= times * (2 * (totals[label] - moved[label]) - times);
      moved[label] += times;
      before += times;
      const fall = this.fall(before, squaresBefore, squaresAfter);
      if (fall > this.gain && keys[i - 1] !== keys[i] && before >= least && weight - before >= least) {
        this.gain = fall;
        best = i;
      }
    }
    return best;
  }

  /** The fall in impurity from one side's rows, and from each side's sum of squared class counts. */
  fall(before: number, squaresBefore: number, squaresAfter: number): number {
    return squaresBefore / before + squaresAfter / (this.weight - before) - this.squares / this.weight;
  }

  /** For two classes one ordering holds the best subset. For more, these are good guesses. */
  scores(): ((row: number) => number)[] {
    const { classes, totals, presentCount } = this;
    const commonest = Array.from(this.present.subarray(0, presentCount)).sort((a, b) => totals[b] - totals[a]);
    return commonest
      .slice(0, presentCount === 2 ? 1 : MOST_ORDERINGS)
      .map((label) => (row) => Number(classes[row] === label));
  }

  /** The node's commonest class. A tie is drawn by lot, so that no class gains from its place in the alphabet. */
  majority(random: Random): number {
    const { present, totals } = this;
    let winner = present[0];
    let tied = 1;
    for (let i = 1; i < this.presentCount; i++) {
      const lead = totals[present[i]] - totals[winner];
      if (lead > 0) tied = 1;
      if (lead > 0 || (lead === 0 && random.below(++tied) === 0)) winner = present[i];
    }
    return winner;
  }
}
