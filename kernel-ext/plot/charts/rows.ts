import { range, type Label } from "../../../dsl/common/columns";
import { BLUE } from "../colors";
import { axis, dots, field, hover, labelAxis, plain, whiskers } from "../marks";
import type { Panel } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { escapeText } from "../text";

/** A value for each of some named things, which are listed down the side. */
export interface Rows {
  /** What the things are, and what is measured of them. */
  noun: string;
  measure: string;
  labels: readonly Label[];
  values: ArrayLike<number>;
}

const ROW_HEIGHT = 22;

function rowsPanel({ noun, measure, labels }: Rows, trace: PlotlyTrace): Panel {
  const hovering = { hovertext: labels.map(escapeText), hovertemplate: hover("%{hovertext}", field(measure, "x")) };
  const y = labelAxis(noun, labels, "down");
  return {
    traces: [{ ...trace, ...hovering }],
    x: axis(measure),
    y,
    aspect: 0.25,
    minHeight: Math.max(130, ROW_HEIGHT * labels.length),
  };
}

export function barsPanel(rows: Rows, color: string | string[] = BLUE): Panel {
  const { values, labels } = rows;
  return rowsPanel(rows, {
    type: "bar",
    orientation: "h",
    x: plain(values),
    y: range(labels.length),
    marker: { color },
  });
}

/** Dots with their confidence intervals. */
export function intervalsPanel(
  rows: Rows,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  color: string | string[] = BLUE,
): Panel {
  const { values, labels } = rows;
  const more = { marker: { color, size: 9 }, error_x: whiskers(values, lower, upper, "#555") };
  return rowsPanel(rows, dots(values, range(labels.length), more));
}
