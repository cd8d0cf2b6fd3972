import { type Bin, binMeasures, binName } from "../../../dsl/accuracy/bins";
import { withUnit } from "../../../dsl/common/units";
import { counted } from "../../../dsl/common/wording";
import { GREY, INK } from "../colors";
import { axis, dots, field, hover, limitsOf, line, named, padded } from "../marks";
import type { Panel } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { shortText } from "../text";

/** The bias and the RMSE of each range, at its mean observed value. */
export function binsPanel(name: string, all: readonly Bin[], unit?: string): Panel {
  const bins = all.filter(({ pairs }) => pairs.rows.length);
  const figures = bins.map(binMeasures);
  const [observed, bias, rmse] = ["observed", "bias", "rmse"].map((key) => figures.map((row) => row[key]));
  const hovertext = bins.map((bin, at) => `${binName(bin)}: ${counted(figures[at].n, "value")}`);
  const path = (label: string, values: number[], color: string, symbol: string): PlotlyTrace =>
    dots(observed, values, {
      ...named(label),
      mode: "lines+markers",
      marker: { color, size: 8, symbol },
      line: { color, width: 2 },
      hovertext,
      hovertemplate: hover("%{hovertext}", field(label, "y")),
    });
  const ends = padded(limitsOf(observed, ...bins.map(({ from, to }) => [from, to])));
  const counts = figures.map(({ n }) => n.toLocaleString("en"));
  return {
    title: `Error by range of ${shortText(name, 25)}`,
    note: counts.length <= 8 ? `n ${counts.join(" · ")}` : undefined,
    traces: [
      line(ends, [0, 0], { color: GREY, width: 1.2, dash: "dash" }),
      path("RMSE", rmse, GREY, "square"),
      path("Bias", bias, INK, "diamond"),
    ],
    x: axis(withUnit({ name: "Observed, mean of each range", unit }), { range: ends }),
    y: axis(unit ? `Predicted − observed (${unit})` : "Error (predicted − observed)"),
    aspect: 1,
  };
}
