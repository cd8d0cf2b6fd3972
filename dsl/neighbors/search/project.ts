import type { Columns } from "../../common/columns";
import type { LinearSpace } from "../space";
import { batchBytes, batchSize, Kernel } from "./kernel";

/** A space as ../assembly/project.ts reads it. */
export function packSpace({ center, scale, rotation, dimensions }: LinearSpace): Float64Array {
  const inputs = center.length;
  const packed = new Float64Array(2 + 2 * inputs + (rotation?.length ?? 0));
  packed.set([inputs, rotation ? dimensions : 0]);
  packed.set(center, 2);
  packed.set(scale, 2 + inputs);
  if (rotation) packed.set(rotation, 2 + 2 * inputs);
  return packed;
}

/** The coordinates of some rows in a space, one array for each axis. */
export function project(space: LinearSpace, columns: Columns): Float64Array[] {
  const { dimensions } = space;
  const inputBytes = batchBytes(columns.length);
  const kernel = Kernel.holding(
    { space: packSpace(space) },
    { predictors: inputBytes, scaled: inputBytes, coordinates: batchBytes(dimensions) },
  );
  const [packed, source, target] = ["space", "predictors", "coordinates"].map((name) => kernel.address(name));
  const batch = kernel.float64("coordinates", dimensions * batchSize);
  const axes = Array.from({ length: dimensions }, () => new Float64Array(columns[0].length));
  kernel.eachBatch(columns, (first, count) => {
    kernel.functions.project(packed, source, target, count);
    axes.forEach((values, axis) => values.set(batch.subarray(axis * batchSize, axis * batchSize + count), first));
  });
  return axes;
}
