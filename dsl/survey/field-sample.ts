import { rowsByKey } from "../common/group-by";
import type { SamplingDesign } from "../design/design";
import { type Linearised, weightedRatio } from "../design/linearised";

/** What was observed of one number on a plot, and what was independently predicted. */
export interface Plot {
  observed: number;
  predicted: number;
  /** Plots that were drawn together share it. A plot that was drawn alone has its own. */
  cluster: number;
  /** The row of its first visit, by which the sampling design knows it. */
  row: number;
}

export function clustersOf(plots: readonly Plot[]): Plot[][] {
  return [...rowsByKey(plots.map(({ cluster }) => cluster)).values()].map((rows) => rows.map((row) => plots[row]));
}

const rowsOf = (plots: readonly Plot[]): number[] => plots.map(({ row }) => row);

export function directEstimate(design: SamplingDesign, plots: readonly Plot[]): Linearised {
  return weightedRatio(design, rowsOf(plots), (at) => plots[at].observed);
}

/** The map's mean, corrected by its mean error at the plots. */
export function differenceEstimate(design: SamplingDesign, plots: readonly Plot[], mapMean: number): Linearised {
  const { estimate, totals } = weightedRatio(design, rowsOf(plots), (at) => plots[at].observed - plots[at].predicted);
  return { estimate: mapMean + estimate, totals };
}
