import { pick, range } from "../../../dsl/common/columns";
import { dots, field, hover, identityLine, rowsToDraw } from "../marks";
import { noteOf, type Panel } from "../picture";
import { squarePanel } from "../charts/scatter";

/** Predictions against observations on equal axes, with the 1:1 line. */
export function observedPredictedPanel(observed: Float64Array, predicted: Float64Array, statistics: string): Panel {
  const { limits, ...axes } = squarePanel("Observed", "Predicted", observed, predicted);
  const { rows, note } = rowsToDraw(range(observed.length));
  const hovertemplate = hover(field("Observed", "x"), field("Predicted", "y"));
  const traces = [dots(pick(observed, rows), pick(predicted, rows), { hovertemplate }), identityLine(limits)];
  return { ...axes, traces, note: noteOf(statistics, note) };
}
