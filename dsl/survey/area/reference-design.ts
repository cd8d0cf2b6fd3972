// A reference sample that is not simply stratified by the map's classes.
import type { Pairs } from "../../accuracy/pairs";
import { DataError } from "../../common/errors";
import { designOf, type SamplingDesign, samplingDesign, singleUnitNote } from "../../design/design";
import type { DesignColumns } from "../../design/options";
import { sum } from "../../numeric/statistics";
import { checkStrata, type StratifiedSample } from "./area-estimate";
import { sharesOfDesign } from "./class-shares";

/** The design and the clusters that the options give, if any. */
export interface Given {
  columns?: DesignColumns;
  clusterOf?: Float64Array;
}

/** With clusters alone, the mapped classes still give the weights. They are also the strata, unless a cluster spans two. */
function designByClass(sample: StratifiedSample, { rows, predicted }: Pairs, clusterOf: Float64Array): SamplingDesign {
  const sizes = sample.counts.map((row) => sum(row));
  checkStrata(sample, sizes);
  const [weights, strata] = [new Float64Array(clusterOf.length), new Float64Array(clusterOf.length)];
  const classOf = new Map<number, number>();
  rows.forEach((row, pair) => {
    classOf.set(clusterOf[row], (strata[row] = predicted[pair]));
    weights[row] = sample.pixels[predicted[pair]] / sizes[predicted[pair]];
  });
  const areNested = rows.every((row) => classOf.get(clusterOf[row]) === strata[row]);
  return samplingDesign(weights, areNested ? strata : undefined, { rows, clusterOf });
}

export function designedShares(
  sample: StratifiedSample,
  pairs: Pairs,
  { columns, clusterOf }: Given,
): StratifiedSample["designed"] {
  if (!columns && !clusterOf) return undefined;
  if (!pairs.rows.length)
    throw new DataError("estimateArea: no reference point lies on the map. Check where the points lie, and their CRS.");
  const design = columns ? designOf(columns, { clusterOf }) : designByClass(sample, pairs, clusterOf!);
  const premise = columns ? `are ${columns.text}` : "were drawn at random";
  const notes = [
    `This holds if the ${clusterOf ? "clusters" : "points"} ${premise}, and did not train the map.`,
    singleUnitNote(
      columns ? columns.strata?.levels : sample.classes.filter(() => design.strata!.sizes.length > 1),
      [design],
      clusterOf ? "cluster" : "point",
    ),
  ];
  return { shares: sharesOfDesign(design, pairs, sample.classes.length), notes };
}
