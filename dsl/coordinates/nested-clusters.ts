import { type Columns, pick, range } from "../common/columns";
import { sum } from "../numeric/statistics";

interface Cluster {
  rows: number[];
  /** How much its best cut lowers the sum of squared distances to the centres; −1 if it is a single row. */
  gain: number;
  halves: number[][];
}

/**
 * Clusterings of some locations, from `fewest` clusters to one for each location, each with `step` times as many as the
 * last. The clusters whose best cut gains most are always cut first, so cuts fall in the gaps between plots.
 */
export function nestedClusters(places: Columns, fewest: number, step: number): number[][][] {
  const total = places[0].length;
  const clusterings: number[][][] = [];
  let clusters = [clusterOf(places, range(total))];
  while (clusters.length < total) {
    const cuts = Math.min(total - clusters.length, Math.max(1, Math.floor((step - 1) * clusters.length)));
    clusters = clusters
      .sort((a, b) => b.gain - a.gain)
      .flatMap((cluster, rank) =>
        rank < cuts && cluster.gain >= 0 ? cluster.halves.map((rows) => clusterOf(places, rows)) : cluster,
      );
    if (clusters.length >= Math.min(fewest, total)) clusterings.push(clusters.map(({ rows }) => rows));
  }
  return clusterings;
}

function clusterOf(places: Columns, rows: number[]): Cluster {
  let best = { gain: -1, sorted: rows, cut: 0 };
  for (const axis of places) {
    const sorted = [...rows].sort((a, b) => axis[a] - axis[b]);
    const values = pick(axis, sorted).map((value) => value - axis[rows[0]]);
    const [count, total] = [rows.length, sum(values)];
    for (let cut = 1, before = values[0]; cut < count; before += values[cut++]) {
      const gain = ((cut * (count - cut)) / count) * (before / cut - (total - before) / (count - cut)) ** 2;
      if (gain > best.gain) best = { gain, sorted, cut };
    }
  }
  return { rows, gain: best.gain, halves: [best.sorted.slice(0, best.cut), best.sorted.slice(best.cut)] };
}
