import type { Agreement, AgreementScale } from "../../../dsl/validation/agreement/report";
import { range } from "../../../dsl/common/columns";
import { withUnit } from "../../../dsl/common/units";
import { BLUE, INK, ORANGE } from "../colors";
import { axis, field, hover, line, named } from "../marks";
import type { VariablesOptions } from "../options";
import { chooseNames, type Panel, type Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { rounded, shortText } from "../text";
import { observedPredictedPanel } from "./observed-predicted";

const MOST_STEPS = 500;

function cumulativeTrace(name: string, values: Float64Array, color: string, showlegend: boolean): PlotlyTrace {
  const sorted = values.slice().sort();
  const steps = Math.min(sorted.length, MOST_STEPS);
  const counts = range(steps + 1).map((step) => Math.round((step * sorted.length) / steps));
  const [x, y] = [counts.map((count) => sorted[Math.max(0, count - 1)]), counts.map((count) => count / sorted.length)];
  const hovering = { hoverinfo: "all", hovertemplate: hover(field(name, "x"), "%{y:.0%} at or below") };
  return line(x, y, { color, width: 2, shape: "hv" }, { ...named(name, showlegend), ...hovering });
}

function scalePanels(
  { variable, unit, size, observed, predicted, measures }: AgreementScale,
  isFirst: boolean,
): Panel[] {
  const { ac, acSystematic, acUnsystematic, ks, slope, intercept, n } = measures;
  const title = `${shortText(variable, 20)}, ${size ? `hexagons of ${size.toLocaleString("en")}` : "plots"}`;
  const statistics = `AC ${rounded(ac)} (systematic ${rounded(acSystematic)}, unsystematic ${rounded(acUnsystematic)})`;
  const scatter = observedPredictedPanel({ observed, predicted, unit }, statistics);
  const ends = scatter.x.range!;
  const fitted = ends.map((end) => intercept + slope * end);
  scatter.traces.push(line(ends, fitted, { color: INK, width: 1.5 }, named("Geometric-mean line", isFirst)));
  const distributions = {
    note: `KS distance ${rounded(ks)}, n ${n.toLocaleString("en")}`,
    traces: [
      cumulativeTrace("Observed", observed, BLUE, isFirst),
      cumulativeTrace("Predicted", predicted, ORANGE, isFirst),
    ],
    x: axis(withUnit({ name: variable, unit })),
    y: axis("Cumulative share", { range: [0, 1.02] }),
  };
  return [{ ...scatter, title }, distributions];
}

/** A row for each variable at each scale: predicted against observed, and the two cumulative distributions. */
export function agreementPicture({ scales }: Agreement, { variables }: VariablesOptions): Picture {
  const all = [...new Set(scales.map(({ variable }) => variable))];
  const most = Math.max(1, Math.floor((4 * all.length) / scales.length));
  const { names, note } = chooseNames(all, variables, { caller: "plot", noun: "variable", option: "variables", most });
  const shown = names.flatMap((name) => scales.filter(({ variable }) => variable === name));
  return {
    title: "Agreement",
    note,
    panels: shown.flatMap((scale, place) => scalePanels(scale, place === 0)),
    columns: 2,
  };
}
