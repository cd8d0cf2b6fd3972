import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { Random } from "../common/random";
import { counted } from "../common/wording";
import { runWork, type WorkOptions } from "../common/work";
import { sum } from "../numeric/statistics";
import { centresOf, nearestTwo, squaredDistance, type Cloud, type Clustering } from "./cloud";
import { hartiganWong } from "./hartigan-wong";

/** How k-means improves its clusters. */
export type KMeansAlgorithm = "Hartigan-Wong" | "Lloyd";

export interface KMeans extends Clustering {
  centres: Float64Array;
  sizes: Int32Array;
  /** The sum of squared distances to its centre, for each cluster. */
  withinSS: Float64Array;
}

function lloyd(cloud: Cloud, start: Float64Array, mostRounds: number): Clustering {
  let centres = start;
  let [cluster] = nearestTwo(cloud, centres);
  for (let rounds = 2; rounds <= mostRounds; rounds++) {
    const previous = cluster;
    ({ centres } = centresOf(cloud, cluster, centres));
    [cluster] = nearestTwo(cloud, centres);
    if (cluster.every((own, point) => own === previous[point])) return { cluster, rounds, converged: true };
  }
  return { cluster, rounds: mostRounds, converged: false };
}

/** K-means from the given centres. */
export function kMeansFrom(cloud: Cloud, start: Float64Array, algorithm: KMeansAlgorithm): KMeans {
  // One of Lloyd's rounds does much less than one of Hartigan and Wong's.
  const clustering = algorithm === "Lloyd" ? lloyd(cloud, start, 1000) : hartiganWong(cloud, start, 100);
  const { centres, sizes } = centresOf(cloud, clustering.cluster, start);
  const withinSS = new Float64Array(sizes.length);
  clustering.cluster.forEach((own, point) => (withinSS[own] += squaredDistance(cloud, point, centres, own)));
  return { ...clustering, centres, sizes, withinSS };
}

/** Points that differ from each other, chosen at random, so that no cluster starts empty. */
function randomStart({ values, count, dimensions }: Cloud, k: number, random: Random): Float64Array {
  const chosen = new Map<string, Float64Array>();
  for (const point of random.shuffle(range(count))) {
    const place = values.subarray(point * dimensions, (point + 1) * dimensions);
    if (chosen.set(place.join(), place).size === k)
      return Float64Array.from([...chosen.values()].flatMap((each) => [...each]));
  }
  throw new DataError(
    `getSample: cannot make ${k} strata from ${counted(count, "cell")} with ` +
      `${counted(chosen.size, "distinct value")}. Lower strata.`,
  );
}

/** The best of several random starts. */
export function kMeans(
  cloud: Cloud,
  k: number,
  options: WorkOptions & { algorithm: KMeansAlgorithm; nStarts: number; seed: number },
): KMeans {
  return runWork("Clustering", options.nStarts, options, (work) => {
    let best: KMeans | undefined;
    for (let start = 0; start < options.nStarts; start++) {
      const fit = kMeansFrom(cloud, randomStart(cloud, k, new Random(options.seed, start)), options.algorithm);
      if (!best || sum(fit.withinSS) < sum(best.withinSS)) best = fit;
      work.advance();
    }
    return best!;
  });
}
