import { highInflation, type VarianceInflation } from "../../../dsl/accuracy/variance-inflation";
import { barsPanel } from "../charts/rows";
import { BLUE, ORANGE } from "../colors";
import { hover } from "../marks";
import type { Picture } from "../picture";
import { rounded } from "../text";
import { figuresOf } from "./figures";

/** A bar for each term, on a log scale. An infinite factor runs to the edge. */
export function varianceInflationPicture({ table }: VarianceInflation): Picture {
  const { labels, adjusted } = figuresOf(table, "adjusted");
  const edge = 2.5 * Math.max(highInflation, ...adjusted.filter(Number.isFinite));
  const rows = {
    noun: "Term",
    measure: "Variance inflation factor",
    labels,
    values: adjusted.map((value) => Math.min(value, edge)),
  };
  const panel = barsPanel(
    rows,
    adjusted.map((value) => (value > highInflation ? ORANGE : BLUE)),
  );
  const text = adjusted.map((value) => (value === Infinity ? "∞" : rounded(value)));
  // Plotly would turn a narrow label on its side, and ∞ would read as 8.
  const traces = [{ ...panel.traces[0], text, textangle: 0, hovertemplate: hover("%{hovertext}: %{text}") }];
  const x = {
    ...panel.x,
    type: "log",
    range: [0, Math.log10(edge)],
    dtick: edge > 1000 ? 1 : "D2",
    minorloglabels: "complete",
    exponentformat: "none",
  };
  return {
    title: "Collinearity of the predictors",
    note: `Above ${highInflation}, the other terms explain over 90% of a term's variance`,
    panels: [{ ...panel, traces, x, marks: [highInflation] }],
  };
}
