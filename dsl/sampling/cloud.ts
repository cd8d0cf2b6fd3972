/** Points to cluster, each a run of `dimensions` values. Centres are laid out in the same way. */
export interface Cloud {
  values: Float64Array;
  count: number;
  dimensions: number;
}

export interface Clustering {
  /** Of each point, from 0. */
  cluster: Int32Array;
  rounds: number;
  converged: boolean;
}

export function squaredDistance(
  { values, dimensions }: Cloud,
  point: number,
  centres: Float64Array,
  centre: number,
): number {
  let total = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const gap = values[point * dimensions + axis] - centres[centre * dimensions + axis];
    total += gap * gap;
  }
  return total;
}

/** The nearest centre to each point, and the next nearest. Of equals, the earlier. */
export function nearestTwo(cloud: Cloud, centres: Float64Array): [Int32Array, Int32Array] {
  const [first, second] = [new Int32Array(cloud.count), new Int32Array(cloud.count)];
  const k = centres.length / cloud.dimensions;
  for (let point = 0; point < cloud.count; point++) {
    let least = Infinity;
    let next = Infinity;
    for (let centre = 0; centre < k; centre++) {
      const distance = squaredDistance(cloud, point, centres, centre);
      if (distance >= next) continue;
      second[point] = distance < least ? first[point] : centre;
      if (distance < least) first[point] = centre;
      next = Math.max(distance, least);
      least = Math.min(distance, least);
    }
  }
  return [first, second];
}

/** The mean and size of each cluster. An empty one keeps its previous centre. */
export function centresOf(
  { values, count, dimensions }: Cloud,
  cluster: Int32Array,
  previous: Float64Array,
): { centres: Float64Array; sizes: Int32Array } {
  const sums = new Float64Array(previous.length);
  const sizes = new Int32Array(previous.length / dimensions);
  for (let point = 0; point < count; point++) {
    sizes[cluster[point]]++;
    for (let axis = 0; axis < dimensions; axis++)
      sums[cluster[point] * dimensions + axis] += values[point * dimensions + axis];
  }
  const sizeAt = (place: number): number => sizes[Math.floor(place / dimensions)];
  return { centres: sums.map((sum, place) => (sizeAt(place) ? sum / sizeAt(place) : previous[place])), sizes };
}
