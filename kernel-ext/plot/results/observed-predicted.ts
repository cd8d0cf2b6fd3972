import type { Group } from "../../../dsl/accuracy/breakdown";
import { pick, range } from "../../../dsl/common/columns";
import { withUnit } from "../../../dsl/common/units";
import { classColors } from "../colors";
import { dots, dotStyle, field, hover, identityLine, named, rowsToDraw } from "../marks";
import { noteOf, type Panel } from "../picture";
import { squarePanel } from "../charts/scatter";

/** Predictions against observations on equal axes, with the 1:1 line. */
export function observedPredictedPanel(
  { observed, predicted, unit }: { observed: Float64Array; predicted: Float64Array; unit?: string },
  statistics: string,
  groups?: readonly Group[],
): Panel {
  const { limits, ...axes } = squarePanel(
    withUnit({ name: "Observed", unit }),
    withUnit({ name: "Predicted", unit }),
    observed,
    predicted,
  );
  const { rows, note } = rowsToDraw(range(observed.length));
  const hovertemplate = hover(field("Observed", "x"), field("Predicted", "y"));
  const colors = groups && classColors(groups.map(({ group }) => group));
  const marks = groups
    ? groups.map(({ group, pairs }, at) => {
        // Each group is drawn in the same proportion.
        const count = Math.ceil((pairs.rows.length * rows.length) / observed.length);
        const own = range(count).map((step) => Math.floor((step * pairs.rows.length) / count));
        const marker = dotStyle(rows.length, colors![at]);
        return dots(pick(pairs.observed, own), pick(pairs.predicted, own), { ...named(group), marker, hovertemplate });
      })
    : [dots(pick(observed, rows), pick(predicted, rows), { hovertemplate })];
  const traces = [...marks, identityLine(limits)];
  return { ...axes, traces, note: noteOf(statistics, note) };
}
