// Means, ratios and their variances by Taylor linearisation, as in R's survey, with no finite population correction.
import { groupBy } from "../common/group-by";
import { sum } from "../numeric/statistics";
import type { SamplingDesign } from "./design";

/** An estimate, and for each cluster that it uses, the sum of its rows' linearised values. These add up to 0. */
export interface Linearised {
  estimate: number;
  totals: Map<number, number>;
}

/** An estimate, with the degrees of freedom of its variance. */
export interface MeanEstimate {
  estimate: number;
  variance: number;
  df: number;
}

/** A value for each of some rows, by its position among them. */
type ValueAt = (position: number) => number;

/** Σwy / Σwa over some rows of the sample. Without a `denominator`, it is their weighted mean. */
export function weightedRatio(
  { weights, clusters }: SamplingDesign,
  rows: readonly number[],
  numerator: ValueAt,
  denominator: ValueAt = () => 1,
): Linearised {
  const total = (valueAt: ValueAt): number => sum(rows.map((row, at) => (weights?.[row] ?? 1) * valueAt(at)));
  const base = total(denominator);
  const estimate = base ? total(numerator) / base : NaN;
  const totals = new Map<number, number>();
  rows.forEach((row, at) => {
    const value = ((weights?.[row] ?? 1) * (numerator(at) - estimate * denominator(at))) / base;
    totals.set(clusters[row], (totals.get(clusters[row]) ?? 0) + value);
  });
  return { estimate, totals };
}

/** A sum of multiples of estimates from one sample. Clusters that they share make their errors correlated. */
export function combination(...terms: [multiple: number, of: Linearised][]): Linearised {
  const totals = new Map<number, number>();
  for (const [multiple, term] of terms)
    for (const [cluster, value] of term.totals) totals.set(cluster, (totals.get(cluster) ?? 0) + multiple * value);
  return { estimate: sum(terms.map(([multiple, { estimate }]) => multiple * estimate)), totals };
}

/** The ratio of two estimates from one sample. It is `NaN` unless the second is above 0. */
export function quotient(numerator: Linearised, denominator: Linearised): Linearised {
  const base = denominator.estimate > 0 ? denominator.estimate : NaN;
  const estimate = numerator.estimate / base;
  return { estimate, totals: combination([1 / base, numerator], [-estimate / base, denominator]).totals };
}

/** The estimate with its variance, which is `NaN` if it rests on one cluster. The clusters that it does not use count as 0. */
export function withVariance(
  { strata }: Pick<SamplingDesign, "strata">,
  { estimate, totals }: Linearised,
): MeanEstimate {
  let [variance, wholeStrata] = [0, 0];
  for (const members of groupBy([...totals], ([cluster]) => strata?.ofCluster[cluster] ?? 0)) {
    const size = strata?.sizes[strata.ofCluster[members[0][0]]] ?? members.length;
    // A stratum's only cluster is centred on the overall mean, which is 0.
    const centre = size > 1 ? sum(members.map(([, value]) => value)) / size : 0;
    const squares = sum(members.map(([, value]) => (value - centre) ** 2)) + (size - members.length) * centre ** 2;
    variance += size > 1 ? (size / (size - 1)) * squares : squares;
    wholeStrata += Number(size > 1 && size === members.length);
  }
  // Only a stratum that is used whole spends a degree of freedom on its own mean.
  return { estimate, variance: totals.size < 2 ? NaN : variance, df: totals.size - Math.max(1, wholeStrata) };
}
