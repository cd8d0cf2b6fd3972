import { pick, range } from "../common/columns";
import { Random } from "../common/random";
import { dot, mean } from "./statistics";

export interface Breakpoint {
  /** Where two joined lines fit best. */
  at: number;
  /** Tests the two lines against no relation at all. */
  pValue: number;
  /** Tests them against one line. */
  bendPValue: number;
}

const shuffles = 999;

/**
 * Searches the values of `x` for the best bend in a line, keeping a tenth of the rows on each side. A searched bend
 * fits noise better than F tables allow, so the tests repeat the whole search on shuffled data. Gives `undefined` when
 * there are too few distinct values.
 */
export function findBreakpoint(x: Float64Array, y: Float64Array, seed: number): Breakpoint | undefined {
  const order = range(x.length).sort((a, b) => x[a] - x[b]);
  const center = mean(x);
  const sorted = pick(x, order).map((value) => value - center);
  const lengths = hingeLengths(sorted);
  if (!lengths.some((length) => length > 0)) return undefined;
  const values = pick(y, order);
  const best = search(sorted, lengths, values);
  const random = new Random(seed);
  const test = (pool: Float64Array, statistic: (found: Found) => number): number => {
    let asGood = 1;
    for (let round = 0; round < shuffles; round++)
      if (!(statistic(search(sorted, lengths, random.shuffle(pool))) < statistic(best) * (1 - 1e-12))) asGood++;
    return asGood / (shuffles + 1);
  };
  return {
    at: x[order[best.row]],
    pValue: test(values, ({ lineGain, bendGain }) => lineGain + bendGain),
    bendPValue: test(best.residuals.slice(), ({ bendGain, residuals }) => bendGain / dot(residuals, residuals)),
  };
}

/** For a bend at each row, the squared length of the part of max(x − bend, 0) that no line explains; 0 if not allowed. */
function hingeLengths(x: Float64Array): Float64Array {
  const n = x.length;
  const margin = Math.max(3, Math.ceil(n / 10));
  const spread = dot(x, x);
  const lengths = new Float64Array(n);
  let [total, squares] = [0, 0];
  for (let row = n - 1; row >= margin - 1; row--) {
    const [bend, beyond] = [x[row], n - 1 - row];
    if (beyond >= margin && x[0] < bend && bend < x[row + 1] && x[row + 1] < x[n - 1]) {
      const own = squares - 2 * bend * total + beyond * bend ** 2;
      const length = own - (total - beyond * bend) ** 2 / n - (squares - bend * total) ** 2 / spread;
      if (length > 1e-10 * own) lengths[row] = length;
    }
    total += bend;
    squares += bend ** 2;
  }
  return lengths;
}

interface Found {
  row: number;
  /** The sums of squares that one line explains, and that the bend adds. */
  lineGain: number;
  bendGain: number;
  /** From the one line. */
  residuals: Float64Array;
}

/** Tries every bend in one pass, from running sums. `x` is sorted and centred. */
function search(x: Float64Array, lengths: Float64Array, y: Float64Array): Found {
  const [level, spread] = [mean(y), dot(x, x)];
  const slope = dot(x, y) / spread;
  const found = { row: -1, lineGain: slope ** 2 * spread, bendGain: -1, residuals: new Float64Array(x.length) };
  let [total, moment] = [0, 0];
  for (let row = x.length - 1; row >= 0; row--) {
    const gain = lengths[row] ? (moment - x[row] * total) ** 2 / lengths[row] : -1;
    if (gain > found.bendGain) [found.row, found.bendGain] = [row, gain];
    const residual = (found.residuals[row] = y[row] - level - slope * x[row]);
    total += residual;
    moment += residual * x[row];
  }
  return found;
}
