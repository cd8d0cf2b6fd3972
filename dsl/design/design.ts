import { type Label, pick, range } from "../common/columns";
import { counted, listOf } from "../common/wording";
import { type DesignColumns, unsampledStrata } from "./options";

/** A sample, as R's `svydesign(~cluster, strata, weights, nest = TRUE)` describes it. */
export interface SamplingDesign {
  /** For each row: the weight of its plot. Default: 1. */
  weights?: ArrayLike<number>;
  /** For each row: a number that it shares with the rows that were drawn with it. */
  clusters: ArrayLike<number>;
  /**
   * Each cluster's stratum, and each stratum's number of clusters. Without them, whichever rows an estimate uses are
   * taken for a simple random sample of clusters.
   */
  strata?: { ofCluster: ArrayLike<number>; sizes: readonly number[] };
}

/** The rows of the sample (default: all), and for each row a code of its plot (default: its own) and of its cluster. */
export interface SampleLayout {
  rows?: readonly number[];
  plotOf?: ArrayLike<number>;
  clusterOf?: ArrayLike<number | string>;
}

/** For each row, its sample weight, or else its stratum's area over the number of plots that the sample has there. */
export function weightsOf(columns: DesignColumns, { rows, plotOf }: SampleLayout = {}): Float64Array {
  if (columns.weights) return columns.weights;
  const { values, levels } = columns.strata!;
  const plots = levels.map(() => new Set<number>());
  for (const row of rows ?? values.keys()) plots[values[row]].add(plotOf?.[row] ?? row);
  const unsampled = levels.filter((_, stratum) => !plots[stratum].size);
  if (unsampled.length) throw unsampledStrata(columns.caller, unsampled);
  return values.map((stratum) => columns.areas![stratum] / plots[stratum].size);
}

/** The design of rows with these weights and codes of strata. A row has the same cluster whichever `rows` are sampled. */
export function samplingDesign(
  weights: ArrayLike<number>,
  strata: ArrayLike<number> | undefined,
  { rows = range(weights.length), plotOf, clusterOf = plotOf }: SampleLayout = {},
): SamplingDesign {
  const codes = new Map<string, number>();
  const ofCluster: number[] = [];
  const clusters = range(weights.length).map((row) => {
    const stratum = strata?.[row] ?? 0;
    const key = `${stratum} ${clusterOf?.[row] ?? row}`;
    if (!codes.has(key)) codes.set(key, ofCluster.push(stratum) - 1);
    return codes.get(key)!;
  });
  const sizes: number[] = [];
  for (const cluster of new Set(rows.map((row) => clusters[row])))
    sizes[ofCluster[cluster]] = (sizes[ofCluster[cluster]] ?? 0) + 1;
  return { weights, clusters, strata: { ofCluster, sizes } };
}

export function designOf(columns: DesignColumns, layout: SampleLayout = {}): SamplingDesign {
  return samplingDesign(weightsOf(columns, layout), columns.strata?.values, layout);
}

/** For each of some rows: its weight, and codes of its stratum and cluster. Unlike a `SamplingDesign`, it can be subset. */
export type RowDesign = Partial<Record<"weights" | "strata" | "clusters", Float64Array>>;

export function rowDesignOf(columns: DesignColumns | undefined, layout?: SampleLayout): RowDesign | undefined {
  return columns && { weights: weightsOf(columns, layout), strata: columns.strata?.values };
}

export function pickDesign(design: RowDesign | undefined, rows: ArrayLike<number>): RowDesign | undefined {
  if (!design) return undefined;
  const [weights, strata, clusters] = [design.weights, design.strata, design.clusters].map(
    (each) => each && pick(each, rows),
  );
  return { weights, strata, clusters };
}

/** What a report of accuracy says of its design. */
export function weightingNotes(columns: DesignColumns | undefined, clusterOf?: SampleLayout["clusterOf"]): string[] {
  if (!columns) return [];
  const single = singleUnitNote(
    columns.strata?.levels,
    [designOf(columns, { clusterOf })],
    clusterOf ? "cluster" : "plot",
  );
  return [`The figures are for ${columns.text}. Counts of plots are not weighted.`, ...(single ? [single] : [])];
}

/** Says which strata have only one plot or cluster, if any. */
export function singleUnitNote(
  levels: readonly Label[] | undefined,
  designs: readonly SamplingDesign[],
  unit: string,
): string | false {
  const single = (levels ?? []).filter((_, stratum) => designs.some(({ strata }) => strata?.sizes[stratum] === 1));
  return (
    single.length > 0 &&
    `${counted(single.length, "stratum has", "strata have")} only one ${unit} (${listOf(single, 4)}), and so no variance ` +
      `of its own. That ${unit} was centred on the overall mean, which tends to overstate the error.`
  );
}
