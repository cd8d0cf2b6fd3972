import { range } from "../common/columns";
import { release } from "../common/release";
import type { Aggregation } from "../neighbors/aggregate";
import type { Neighbors } from "../neighbors/neighbor-index";
import { neighborWeights } from "../neighbors/weights";
import { takePixels } from "../raster/operation";

/** How many neighbours contribute to each prediction of a number; 0 if it is no mean of theirs. */
export function donorCount({ k, aggregate }: Aggregation): number {
  return aggregate === "closest" || k === 1 ? 1 : aggregate === "median" ? 0 : k;
}

/**
 * A band for each of those neighbours. To halve what is copied, one number holds both its position among the training
 * rows and, as the fraction, half its share of the weight.
 */
export function donorBands(neighbors: Neighbors, aggregation: Aggregation): Float64Array[] {
  const count = donorCount(aggregation);
  const isWeighted = count > 1 && aggregation.aggregate === "dstWeighted";
  const shares = neighborWeights(neighbors, count, isWeighted ? aggregation.weights : alike);
  scaleToHalves(shares, count);
  const bands = range(count).map((rank) => donorBand(neighbors, shares, count, rank));
  release(shares);
  return bands;
}

const alike = (): number => 1;

function scaleToHalves(weights: Float64Array, count: number): void {
  for (let start = 0; start < weights.length; start += count) {
    let total = 0;
    for (let at = start; at < start + count; at++) total += weights[at];
    const scale = 0.5 / total;
    for (let at = start; at < start + count; at++) weights[at] *= scale;
  }
}

/** A neighbour that is lacking has no weight, and gives −1 or `NaN`. */
function donorBand({ rows, k }: Neighbors, shares: Float64Array, count: number, rank: number): Float64Array {
  const band = takePixels(rows.length / k);
  for (let pixel = 0; pixel < band.length; pixel++) band[pixel] = rows[pixel * k + rank] + shares[pixel * count + rank];
  return band;
}
