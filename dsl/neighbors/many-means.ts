import type { Columns } from "../common/columns";
import type { Neighbors } from "./neighbor-index";
import { batchBytes, batchSize, Kernel } from "./search/kernel";

/** Columns go this many at a time, which bounds the memory that their copy takes. */
const MOST_COLUMNS = 32;

/**
 * The means of several finite columns over each query's first k neighbours, in WebAssembly. A training row's values lie
 * together there, so each neighbour is looked up once for four columns.
 */
export function manyMeans(
  neighbors: Neighbors,
  k: number,
  weights: Float64Array | undefined,
  columns: Columns,
): Float64Array[] {
  if (columns.length > MOST_COLUMNS)
    return [columns.slice(0, MOST_COLUMNS), columns.slice(MOST_COLUMNS)].flatMap((some) =>
      manyMeans(neighbors, k, weights, some),
    );
  const { rows, k: depth } = neighbors;
  const [queryCount, rowCount] = [rows.length / depth, columns[0].length];
  const width = 4 * Math.ceil(columns.length / 4);
  const kernel = Kernel.lending({
    meanTable: rowCount * width * 8,
    foundRows: batchSize * depth * 4,
    foundDistances: batchBytes(k),
    means: batchBytes(width),
  });
  const table = kernel.float64("meanTable", rowCount * width).fill(0);
  columns.forEach((values, column) => {
    for (let row = 0; row < rowCount; row++) table[row * width + column] = values[row];
  });
  const batchRows = kernel.int32("foundRows", batchSize * depth);
  const batchWeights = kernel.float64("foundDistances", batchSize * k).fill(1);
  const batch = kernel.float64("means", width * batchSize);
  const batchMeans = columns.map((_, column) => batch.subarray(column * batchSize, (column + 1) * batchSize));
  const means = columns.map(() => new Float64Array(queryCount));
  for (let first = 0; first < queryCount; first += batchSize) {
    const count = Math.min(batchSize, queryCount - first);
    batchRows.set(rows.subarray(first * depth, (first + count) * depth));
    if (weights) batchWeights.set(weights.subarray(first * k, (first + count) * k));
    kernel.functions.weighMeans(count, depth, k, width);
    batchMeans.forEach((found, column) =>
      means[column].set(count < batchSize ? found.subarray(0, count) : found, first),
    );
  }
  return means;
}
