import { type Columns, range } from "../../common/columns";
import type { Random } from "../../common/random";
import type { Work } from "../../common/work";
import { mean, median } from "../../numeric/statistics";
import { nearestOthers, type Others } from "./nearest-others";
import type { SoftError } from "./soft-error";

/** The softmax runs over this many nearest rows, which are sought anew in each round. */
export const CANDIDATES = 40;
const ROUNDS = 4;
const STEPS_A_ROUND = 20;
const BATCH_ROWS = 32;
/** The steps of `work` that one descent takes. */
export const STEPS = ROUNDS * STEPS_A_ROUND;

/** The pull towards equal weights. It is divided by the number of rows, so it fades as they say more. */
const SHRINKAGE = 0.2;

/**
 * The logarithm of each predictor's stretch that minimises the leave-one-out error of the rows `among`. Their mean sets
 * the softmax's width. It takes a fixed number of steps on small batches, so the cost hardly grows with the rows.
 */
export function descend(z: Columns, error: SoftError, among: number[], random: Random, work: Work): Float64Array {
  const [logs, gradient, average] = range(3).map(() => new Float64Array(z.length));
  const adam = new Adam(z.length);
  for (let round = 0; round < ROUNDS; round++) {
    const queries = random.shuffle([...among]).slice(0, STEPS_A_ROUND * BATCH_ROWS);
    const others = nearestOthers(z, logs.map(Math.exp), { queries, among, depth: CANDIDATES });
    if (round === 0) logs.fill(-Math.log(startingWidth(others)));
    for (let step = 0, next = 0; step < STEPS_A_ROUND; step++) {
      const [stretch, center] = [logs.map(Math.exp), mean(logs)];
      logs.forEach((log, j) => (gradient[j] = (BATCH_ROWS * SHRINKAGE * (log - center)) / among.length));
      for (let i = 0; i < BATCH_ROWS; i++, next = (next + 1) % queries.length)
        error.softmax(queries[next], others[next].rows, stretch, gradient);
      adam.step(logs, gradient);
      // The steps wander about the minimum, so the mean of the later half lies nearer than the last.
      if (round >= ROUNDS / 2) logs.forEach((log, j) => (average[j] += (2 * log) / STEPS));
      work.advance();
    }
  }
  return average;
}

/** The width at which about ten neighbours have appreciable weight. */
function startingWidth(others: Others[]): number {
  return median(others.map(({ distances: d }) => d[Math.min(10, d.length - 1)] ** 2 - d[0] ** 2)) || 1;
}

/** Kingma and Ba (2015): steps of about `RATE`, along a running mean of the gradient over its running size. */
class Adam {
  private static readonly RATE = 0.25;
  private readonly drift: Float64Array;
  private readonly squares: Float64Array;
  private steps = 0;

  constructor(count: number) {
    [this.drift, this.squares] = [new Float64Array(count), new Float64Array(count)];
  }

  step(values: Float64Array, gradient: Float64Array): void {
    const { drift, squares } = this;
    this.steps++;
    const [quick, slow] = [0.2, 0.05].map((rate) => rate / (1 - (1 - rate) ** this.steps));
    gradient.forEach((slope, j) => {
      drift[j] += quick * (slope - drift[j]);
      squares[j] += slow * (slope * slope - squares[j]);
      values[j] -= (Adam.RATE * drift[j]) / (Math.sqrt(squares[j]) + 1e-7);
    });
  }
}
