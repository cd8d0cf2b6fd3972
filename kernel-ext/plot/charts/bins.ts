import { range } from "../../../dsl/common/columns";
import { limitsOf } from "../marks";

/** Intervals, each holding its lower edge. The last holds its upper edge too. */
export interface Bins {
  edges: number[];
  /** How many of the values fall in each. Those that are not finite, or beyond the edges, fall in none. */
  count(values: ArrayLike<number>): number[];
}

/** The nearest of 1, 2 and 5 times a power of ten. */
function roundWidth(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  const digit = width / power;
  return power * (digit < 1.5 ? 1 : digit < 3.2 ? 2 : digit < 7.1 ? 5 : 10);
}

function edgesFor(lists: readonly Float64Array[], wanted: number | undefined): number[] {
  const [low, high] = limitsOf(...lists);
  if (!(low < high)) return low === high ? [low - 0.5, low + 0.5] : [0, 1];
  if (wanted) return range(wanted + 1).map((edge) => (edge === wanted ? high : low + (edge * (high - low)) / wanted));
  const rows = Math.max(...lists.map((values) => values.length));
  const width = roundWidth((high - low) / Math.min(60, Math.max(6, 3 * Math.cbrt(rows))));
  // Bins narrower than 1 would leave gaps between whole numbers.
  if (width <= 1 && lists.every((values) => values.every((value) => !(value % 1))))
    return range(high - low + 2).map((edge) => low - 0.5 + edge);
  const first = Math.floor(low / width);
  // Rounding takes the noise from such edges as 3 × 0.1.
  return range(Math.max(1, Math.ceil(high / width) - first) + 1).map((edge) =>
    Number(((first + edge) * width).toPrecision(15)),
  );
}

/** Edges that are equally spaced on a log axis. */
function logEdgesFor(lists: readonly Float64Array[], wanted: number | undefined): number[] {
  const [low, high] = limitsOf(...lists);
  const count = wanted ?? Math.round(Math.min(40, Math.max(6, 2 * Math.cbrt(lists[0].length))));
  if (!(low < high)) return low === high ? [low / 2, low * 2] : [1, 10];
  return range(count + 1).map((edge) => (edge === count ? high : low * (high / low) ** (edge / count)));
}

/** Bins that span some lists: `wanted` of them, or else a suitable number with round edges. Or those with these edges. */
export function binsFor(lists: readonly Float64Array[], wanted?: number | readonly number[], isLog = false): Bins {
  const edges = typeof wanted === "object" ? [...wanted] : (isLog ? logEdgesFor : edgesFor)(lists, wanted);
  const [least, most] = typeof wanted === "object" ? [edges[0], edges.at(-1)!] : [-Number.MAX_VALUE, Number.MAX_VALUE];
  const count = (values: ArrayLike<number>): number[] => {
    const counts = edges.slice(1).map(() => 0);
    for (let row = 0; row < values.length; row++) {
      if (!(values[row] >= least && values[row] <= most)) continue;
      let [low, high] = [0, counts.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (values[row] >= edges[middle]) low = middle;
        else high = middle - 1;
      }
      counts[low]++;
    }
    return counts;
  };
  return { edges, count };
}
