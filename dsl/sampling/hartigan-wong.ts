import { centresOf, nearestTwo, squaredDistance, type Cloud, type Clustering } from "./cloud";

/** The quick-transfer stage can cycle on rounding error, so it stops after this many steps for each point. */
const MOST_QUICK_STEPS = 50;

/**
 * K-means after Hartigan and Wong (1979). A point moves when that lowers the sum of squares, counting the movement
 * of both centres, so the result is one that no single move improves. Each round tries every point against every
 * cluster that has lately changed, and then, until nothing moves, against only the cluster that came second.
 */
export function hartiganWong(cloud: Cloud, start: Float64Array, mostRounds: number): Clustering {
  const { count, dimensions, values } = cloud;
  const k = start.length / dimensions;
  const [cluster, second] = nearestTwo(cloud, start);
  const { centres, sizes } = centresOf(cloud, cluster, start);
  /** Visits to points so far, in both stages; and when each cluster last changed. */
  let clock = 0;
  const changedAt = new Float64Array(k);
  /** When each point was last tried against all clusters. */
  const triedAt = new Float64Array(count).fill(-1);

  const gainOfLeaving = (point: number, from: number): number =>
    (squaredDistance(cloud, point, centres, from) * sizes[from]) / (sizes[from] - 1);
  const costOfJoining = (point: number, to: number): number =>
    (squaredDistance(cloud, point, centres, to) * sizes[to]) / (sizes[to] + 1);

  function move(point: number, to: number): void {
    const from = cluster[point];
    sizes[from]--;
    sizes[to]++;
    for (let axis = 0; axis < dimensions; axis++) {
      const value = values[point * dimensions + axis];
      centres[from * dimensions + axis] += (centres[from * dimensions + axis] - value) / sizes[from];
      centres[to * dimensions + axis] += (value - centres[to * dimensions + axis]) / sizes[to];
    }
    cluster[point] = to;
    second[point] = from;
    changedAt[from] = changedAt[to] = clock;
  }

  function optimalTransfers(): boolean {
    let moved = false;
    for (let point = 0; point < count; point++) {
      const own = cluster[point];
      const since = triedAt[point];
      triedAt[point] = ++clock;
      if (sizes[own] === 1) continue;
      let best = second[point];
      let least = costOfJoining(point, best);
      for (let other = 0; other < k; other++) {
        const settled = changedAt[own] < since && changedAt[other] < since;
        if (settled || other === own || other === second[point]) continue;
        const cost = costOfJoining(point, other);
        if (cost >= least) continue;
        best = other;
        least = cost;
      }
      second[point] = best;
      if (least >= gainOfLeaving(point, own)) continue;
      move(point, best);
      moved = true;
    }
    return moved;
  }

  function quickTransfers(): void {
    for (let step = 0, idle = 0; idle < count && step < MOST_QUICK_STEPS * count; step++) {
      const point = step % count;
      const own = cluster[point];
      const other = second[point];
      const since = ++clock - count;
      idle++;
      if (sizes[own] === 1 || (changedAt[own] < since && changedAt[other] < since)) continue;
      if (costOfJoining(point, other) >= gainOfLeaving(point, own)) continue;
      move(point, other);
      idle = 0;
    }
  }

  let rounds = 1;
  for (; k > 1 && rounds <= mostRounds && optimalTransfers(); rounds++) quickTransfers();
  return { cluster, rounds: Math.min(rounds, mostRounds), converged: rounds <= mostRounds };
}
