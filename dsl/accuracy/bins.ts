// The error by range of the observed value, which is where a map that saturates shows it.
import { extremes, range } from "../common/columns";
import { formatNumber } from "../common/description-text";
import { is } from "../common/options";
import type { Figures } from "./figures";
import { numberMeasures, numberSums } from "./measures";
import { type Pairs, somePairs } from "./pairs";

/** A number of ranges of equal width, the edges of the ranges, or `true` for about five with round edges. */
export type Bins = boolean | number | readonly number[];

const areEdges = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length > 0 &&
  value.every((edge, at) => typeof edge === "number" && (at ? edge > value[at - 1] : edge < Infinity));

export const isBins = is.rule(
  "a number of ranges (1 to 100), their edges in rising order, such as [0, 10, 20, 30], or true",
  (value) => is.boolean.test(value) || is.integer(1, 100).test(value) || areEdges(value),
);

/** The pairs whose observed value is at least `from` and below `to`. The last range also holds its upper edge. */
export interface Bin {
  from: number;
  to: number;
  pairs: Pairs;
}

export function edgesOf(bins: Bins, [low, high]: readonly [number, number]): readonly number[] {
  if (typeof bins === "object") return bins;
  if (!(high > low)) return [low, high];
  const tidy = (edge: number): number => Number(edge.toPrecision(14));
  if (typeof bins === "number")
    return [low, ...range(bins - 1).map((at) => tidy(low + ((at + 1) * (high - low)) / bins)), high];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * [1, 2, 5, 10].find((multiple) => 7 * multiple * power >= high - low)!;
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  const edges = range(last - first + 1).map((at) => tidy((first + at) * step));
  return [Math.min(low, edges[0]), ...edges.slice(1, -1), Math.max(high, edges.at(-1)!)];
}

/** 0 is below the first edge, and `edges.length` above the last. */
export function binOf(value: number, edges: readonly number[]): number {
  const above = edges.findIndex((edge) => edge > value);
  return above >= 0 ? above : edges.length - Number(edges.length > 1 && value === edges.at(-1));
}

/** `parts` follow `binOf`. The two beyond the edges are kept only if they hold something. */
export function binsFrom(parts: readonly Pairs[], edges: readonly number[]): Bin[] {
  return parts
    .map((pairs, at) => ({ from: edges[at - 1] ?? -Infinity, to: edges[at] ?? Infinity, pairs }))
    .filter(({ pairs }, at) => pairs.rows.length || (at > 0 && at < edges.length));
}

export function binsOf(pairs: Pairs, bins: Bins): Bin[] {
  if (pairs.census) return pairs.census.bins ?? [];
  if (!pairs.rows.length) return [];
  const edges = edgesOf(bins, extremes(pairs.observed));
  const members = range(edges.length + 1).map((): number[] => []);
  pairs.observed.forEach((value, pair) => members[binOf(value, edges)].push(pair));
  return binsFrom(
    members.map((chosen) => somePairs(pairs, chosen)),
    edges,
  );
}

export function binName({ from, to }: Bin): string {
  const [low, high] = [from, to].map((edge) => formatNumber(edge));
  return from === -Infinity ? `below ${high}` : to === Infinity ? `from ${low}` : `${low} to ${high}`;
}

/** A bin's figures. `observed` and `predicted` are its means. */
export function binMeasures({ from, to, pairs }: Bin): Record<string, number> {
  const { n, bias, rmse, mae } = numberMeasures(pairs);
  const observed = n ? numberSums(pairs).center : NaN;
  return { from, to, n, observed, predicted: observed + bias, bias, rmse, mae };
}

export function binFigures(
  variables: readonly Pairs[],
  bins: Bins,
  measure: (bin: Bin) => Figures["rows"][number] = binMeasures,
): Figures {
  const all = variables.flatMap((pairs) => binsOf(pairs, bins));
  const isOne = variables.length === 1;
  return {
    corner: isOne ? variables[0].name : "variable.range",
    index: all.map((bin) => (isOne ? binName(bin) : `${bin.pairs.name}.${binName(bin)}`)),
    columns: ["from", "to", "n", "observed", "predicted", "bias", "rmse", "mae", ...(isOne ? [] : ["variable"])],
    rows: all.map((bin) => ({ ...measure(bin), variable: bin.pairs.name })),
  };
}
