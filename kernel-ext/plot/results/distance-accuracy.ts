import { DistanceAccuracy } from "../../../dsl/accuracy/distance-accuracy";
import { extremes, pick, range } from "../../../dsl/common/columns";
import { checkOptions, checkValue, is } from "../../../dsl/common/options";
import { withUnit } from "../../../dsl/common/units";
import { toTable } from "../../../dsl/table/table";
import { BLUE, ORANGE } from "../colors";
import { compose } from "../compose";
import { Figure } from "../figure";
import { axis, dots, field, hover, line, named, rowsToDraw } from "../marks";
import { figureRules, type FigureOptions } from "../options";
import { noteOf } from "../picture";
import { escapeText, rounded, shortText } from "../text";

/** Options of `plot.distanceAccuracy`. */
export interface DistanceAccuracyPlotOptions extends FigureOptions {
  /** The confidence level of the band. Default 0.95. */
  level?: number;
}

const STEPS = 80;

function verdictOf({ link, pValue, significant }: DistanceAccuracy): string {
  const fit = `${link[0].toUpperCase()}${link.slice(1)} fit`;
  if (Number.isNaN(pValue)) return `${fit}, no p-value: one of the two never varies`;
  return `${fit}, p = ${rounded(pValue)}${significant ? "" : " (not significant)"}`;
}

/**
 * Draws accuracy against distance: each row, the fitted line with its confidence band, and the p-value. The line is
 * dashed if it is not significant.
 */
export function plotDistanceAccuracy(fit: DistanceAccuracy, options: DistanceAccuracyPlotOptions = {}): Figure {
  const caller = "plot.distanceAccuracy";
  checkValue(
    caller,
    "the fit",
    fit,
    is.rule("what model.distanceAccuracy gives", (value) => value instanceof DistanceAccuracy),
  );
  checkOptions(caller, options, { ...figureRules, level: is.fraction });
  const { level = 0.95 } = options;
  const { ids, distances, outcomes } = fit.rows;
  const [nearest, farthest] = extremes(distances);
  const steps = range(STEPS + 1).map((step) => nearest + ((farthest - nearest) * step) / STEPS);
  const along = [...steps, ...(fit.breakpoint === undefined ? [] : [fit.breakpoint])].sort((a, b) => a - b);
  const band = toTable(fit.band(along, { level }), caller);
  const [middle, lower, upper] = ["fit", "lower", "upper"].map((name) => band.column(name).values);

  const isClass = fit.outcome === "correct";
  const measure = isClass ? "Chance of the right class" : "Absolute error";
  const { rows, note } = rowsToDraw(range(ids.length));
  const traces = [
    dots(pick(distances, rows), pick(outcomes, rows), {
      ...named(isClass ? "Right (1) or wrong (0)" : "Rows"),
      ...(isClass && {
        marker: { symbol: "line-ns-open", size: 12, color: BLUE, opacity: rows.length > 1500 ? 0.15 : 0.6 },
      }),
      text: rows.map((row) => escapeText(ids[row])),
      hovertemplate: hover("row %{text}", field("Distance", "x"), field(fit.outcome, "y")),
    }),
    line(
      [...along, ...along.slice().reverse()],
      [...upper, ...lower.slice().reverse()],
      { width: 0 },
      {
        ...named(`${rounded(100 * level)}% band`),
        fill: "toself",
        fillcolor: `${ORANGE}33`,
      },
    ),
    line(
      along,
      middle,
      { color: ORANGE, width: 2.5, dash: fit.significant ? "solid" : "dash" },
      {
        ...named("Fit"),
        hoverinfo: "all",
        hovertemplate: hover(field("Distance", "x"), field(measure, "y")),
      },
    ),
  ];
  const panel = {
    traces,
    x: axis("Distance to the nearest neighbour"),
    y: axis(withUnit({ name: measure, unit: fit.rows.unit }), isClass ? { range: [-0.05, 1.05] } : {}),
  };
  const title = `${shortText(fit.variable, 40)}: ${isClass ? "accuracy" : "error"} against distance`;
  return new Figure(compose({ title, note: noteOf(verdictOf(fit), note), panels: [panel] }, options));
}
