// The statistics of a raster over an area, be it a plot's circle or a larger cell. Each value counts by the area that it
// covers, so none depends on how many cells the area is cut into.
import { OptionError } from "../../common/errors";
import { asList, is } from "../../common/options";
import { listOf } from "../../common/wording";
import { kindOf, type Band } from "../band";

/**
 * A statistic in which each cell counts by its area. `"p95"` is the 95th percentile, and `"above2"` the share of the
 * area, from 0 to 1, whose value is over 2. Any other number may stand in their place.
 */
export type AreaStat = "mean" | "sd" | "min" | "max" | "median" | `p${number}` | `above${number}`;

/** Shares of an area that differ by less are equal but for rounding. */
const NOISE = 1e-9;

/** Values, each with the area that it covers. Clear it to use it again. */
export class WeightedValues {
  values: Float64Array = new Float64Array(64);
  weights: Float64Array = new Float64Array(64);
  count = 0;
  total = 0;

  /** No data, and a cell that is only touched, are left out. */
  add(value: number, weight: number): void {
    if (Number.isNaN(value) || weight <= NOISE) return;
    if (this.count === this.values.length) [this.values, this.weights] = [doubled(this.values), doubled(this.weights)];
    this.values[this.count] = value;
    this.weights[this.count++] = weight;
    this.total += weight;
  }

  clear(): void {
    this.count = this.total = 0;
  }

  /** The weighted mean of a function of the values. */
  meanOf(term: (value: number) => number): number {
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += this.weights[i] * term(this.values[i]);
    return sum / this.total;
  }
}

function doubled(list: Float64Array): Float64Array {
  const longer = new Float64Array(2 * list.length);
  longer.set(list);
  return longer;
}

/** Sums up at least one value. It may reorder them. */
export type WeightedSummary = (found: WeightedValues) => number;

export function weightedMean({ values, weights, count, total }: WeightedValues): number {
  // Taken from the first value, so that the mean of equal values is exactly that value.
  const origin = Number.isFinite(values[0]) ? values[0] : 0;
  let sum = 0;
  for (let i = 0; i < count; i++) sum += weights[i] * (values[i] - origin);
  return origin + sum / total;
}

function weightedSd(found: WeightedValues): number {
  const mean = weightedMean(found);
  return Math.sqrt(found.meanOf((value) => (value - mean) ** 2));
}

function extreme({ values, count }: WeightedValues, sign: number): number {
  let best = values[0];
  for (let i = 1; i < count; i++) if (sign * values[i] > sign * best) best = values[i];
  return best;
}

/** The least value at or below which `wanted` of the weight lies, by quickselect. */
function select({ values, weights, count }: WeightedValues, wanted: number): number {
  for (let start = 0, end = count; ;) {
    const pivot = values[(start + end) >> 1];
    let less = start,
      more = end,
      below = 0,
      equal = 0;
    for (let i = start; i < more;) {
      const value = values[i],
        weight = weights[i];
      if (value === pivot) {
        equal += weight;
        i++;
        continue;
      }
      const place = value < pivot ? less++ : --more;
      values[i] = values[place];
      weights[i] = weights[place];
      values[place] = value;
      weights[place] = weight;
      if (value > pivot) continue;
      below += weight;
      i++;
    }
    if (less > start && wanted <= below) end = less;
    else if (more === end || wanted <= below + equal) return pivot;
    else {
      wanted -= below + equal;
      start = more;
    }
  }
}

/** Where the share falls exactly between two values, their mean. For equal weights, that is R's quantile of type 2. */
function weightedQuantile(found: WeightedValues, share: number): number {
  return (select(found, (share - NOISE) * found.total) + select(found, (share + NOISE) * found.total)) / 2;
}

const NAMED = new Map<string, WeightedSummary>([
  ["mean", weightedMean],
  ["sd", weightedSd],
  ["min", (found) => extreme(found, -1)],
  ["max", (found) => extreme(found, 1)],
  ["median", (found) => weightedQuantile(found, 0.5)],
]);

/** `undefined` for a name that is no statistic. */
export function summaryOfStat(stat: string): WeightedSummary | undefined {
  const [, kind, digits] = /^(p|above)(-?\d+(?:\.\d+)?)$/.exec(stat) ?? [];
  const number = Number(digits);
  if (kind === "above") return (found) => found.meanOf((value) => (value > number ? 1 : 0));
  if (kind === "p" && number >= 0 && number <= 100) return (found) => weightedQuantile(found, number / 100);
  return NAMED.get(stat);
}

const isStat = is.rule("", (value) => typeof value === "string" && summaryOfStat(value) !== undefined);

export const areStats = {
  wanted:
    'one or more of "mean", "sd", "min", "max", "median", a percentile such as "p95", and the share above a value, ' +
    'such as "above2"',
  test: (value: unknown): boolean => is.oneOrList(isStat).test(value) && asList(value).length > 0,
  choices: [...NAMED.keys()],
};

/** The statistics to take, once each. Classes and angles have none, so some band must hold numbers. */
export function statsFor(bands: readonly Band[], stats: AreaStat | readonly AreaStat[], caller: string): AreaStat[] {
  if (bands.some((band) => kindOf(band) === "number")) return [...new Set(asList(stats))];
  throw new OptionError(
    `${caller}: stats needs a band of numbers, but there are only classes or angles in ` +
      `${listOf(bands.map(({ name }) => name))}. Leave stats out.`,
  );
}

/** The band, or column, that holds a statistic of a band. */
export const statBand = ({ name }: Band, stat: AreaStat): Band => ({
  name: `${name}_${stat}`,
  type: "float64",
  kind: "number",
});
