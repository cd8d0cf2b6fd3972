import { range } from "../../../dsl/common/columns";
import { checkOptions, is } from "../../../dsl/common/options";
import { counted } from "../../../dsl/common/wording";
import type { Axis, Ordination } from "../../../dsl/models/explain/ordination";
import { targetsOf } from "../../../dsl/models/targets";
import { coloredDots, type NamedColumn } from "../charts/colored-dots";
import { barsPanel } from "../charts/rows";
import { INK } from "../colors";
import { compose } from "../compose";
import { Figure } from "../figure";
import { axis, dots, field, hover, labelAxis, limitsOf, line, padded, rowsToDraw } from "../marks";
import { figureRules, type FigureOptions } from "../options";
import { noteOf, type Panel } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { type Colors, isColors } from "../scales";
import { escapeText, shortText } from "../text";

/** Options of the biplot of `model.ordination()`. */
export interface OrdinationPlotOptions extends FigureOptions {
  /** The two axes to draw, counting from 1. Default `[1, 2]`. */
  axes?: readonly [number, number];
  /** A response or column of the training table that colours the plots. Default: the first response. */
  color?: string;
  /** A scale's name or a list of colours for numbers, or colours by class. Default: as for a raster. */
  colors?: Colors;
  /** How many predictors get an arrow: those that follow the axes most closely. Default 8. */
  top?: number;
}

const titleOf = ({ name, share }: Axis): string =>
  `${name.replace("axis", "Axis ")} (${(100 * share).toFixed(share < 0.01 ? 1 : 0)}%)`;

/** Draws the plots on two axes, with an arrow for each predictor. */
export function plotOrdination(ordination: Ordination, options: OrdinationPlotOptions = {}): Figure {
  const { training, axes, predictors, method } = ordination;
  const isPair = is.rule(
    axes.length > 1 ? `two different axes from 1 to ${axes.length}` : "left out, as the space has one axis",
    (value) =>
      is.listOf(is.integer(1, axes.length)).test(value) &&
      (value as number[]).length === 2 &&
      new Set(value as number[]).size === 2,
  );
  checkOptions("plot", options, { ...figureRules, axes: isPair, color: is.text, colors: isColors, top: is.integer(0) });
  const { axes: chosen = [1, 2], top = 8, colors } = options;
  const [color]: readonly (NamedColumn | undefined)[] = options.color
    ? targetsOf({ type: "knn", training }, options.color, "plot")
    : training.data.responses;
  const drawn = chosen.flatMap((number) => axes[number - 1] ?? []);
  const shown = ordination.strongest(drawn).slice(0, top);
  const { rows, note } = rowsToDraw(range(training.table.rowCount));
  const [across, up] = drawn;
  const common = { x: across.scores, rows, ids: training.table.ids };

  const panels: Panel[] = [];
  if (up) {
    const place = [field(across.name, "x"), field(up.name, "y")].join("<br>");
    const named = shown.map((j) => ({ name: predictors[j], x: across.loadings[j], y: up.loadings[j] }));
    panels.push(biplot(across, up, coloredDots({ ...common, y: up.scores, place, color, colors }), named));
  } else {
    // One axis makes no biplot, so it is set against what it should predict.
    const { name = "Row", values = range(training.table.rowCount), levels } = color ?? {};
    const traces = coloredDots({ ...common, y: values, place: field(across.name, "x") });
    panels.push({ traces, x: axis(titleOf(across)), y: levels ? labelAxis(name, levels, "down") : axis(name) });
    const bars = { labels: shown.map((j) => predictors[j]), values: shown.map((j) => across.loadings[j]) };
    if (top) panels.push(barsPanel({ noun: "Predictor", measure: "Correlation with the axis", ...bars }));
  }
  const picture = {
    title: `The plots in the ${method} space`,
    note: noteOf(
      up ? top > 0 && "Arrows are correlations with the axes" : "The space has one axis",
      top > 0 && predictors.length > top && `the strongest ${top} of ${counted(predictors.length, "predictor")}`,
      note,
    ),
    panels,
    legendTitle: color?.levels && shortText(color.name),
  };
  return new Figure(compose(picture, options));
}

interface Arrow {
  name: string;
  x: number;
  y: number;
}

function biplot(across: Axis, up: Axis, plots: PlotlyTrace[], loadings: Arrow[]): Panel {
  const extents = [across, up].map(({ scores }) => limitsOf(scores).reduce((low, high) => high - low));
  const size = Math.max(...extents);
  // Both axes have one scale, unless that would flatten the lesser one.
  const [xUnit, yUnit] = extents.map((extent) => Math.min(size, 2 * extent));
  const placed = ({ name, x, y }: Arrow): Arrow => ({ name, x: x * xUnit, y: y * yUnit });
  const stretch = 0.36 / (Math.max(0, ...loadings.map(({ x, y }) => Math.hypot(x, y))) || 1);
  const scaled = loadings.map(({ name, x, y }) => ({ name, x: x * stretch, y: y * stretch }));
  const [tips, labels] = [scaled, apart(scaled, 0.035)].map((each) => each.map(placed));
  const [xs, ys] = (["x", "y"] as const).map((key) => labels.map((label) => label[key]));
  const arrows = tips.map(({ name, x, y }, i) =>
    line(
      [0, x],
      [0, y],
      { color: INK, width: 1.3 },
      {
        mode: "lines+markers",
        marker: { symbol: "arrow", angleref: "previous", size: [0, 9], color: INK, opacity: 1 },
        hoverinfo: "all",
        hovertemplate: hover(escapeText(name), `${loadings[i].x.toFixed(2)}, ${loadings[i].y.toFixed(2)}`),
      },
    ),
  );
  const names = dots(xs, ys, {
    mode: "text",
    text: labels.map(({ name }) => shortText(name, 18)),
    textposition: labels.map(({ x }) => (x < 0 ? "middle left" : "middle right")),
    textfont: { size: 12, color: INK, shadow: "auto" },
    cliponaxis: false,
    hoverinfo: "skip",
  } as Partial<PlotlyTrace>);
  const ends = labels.map(({ name, x }) => x + (x < 0 ? -1 : 1) * 0.02 * xUnit * Math.min(18, name.length));
  const [x, y] = [padded(limitsOf(across.scores, ends)), padded(limitsOf(up.scores, ys))];
  return {
    traces: [...plots, ...arrows, names],
    x: axis(titleOf(across), { range: x }),
    y: axis(titleOf(up), { range: y }),
    aspect: (y[1] - y[0]) / yUnit / ((x[1] - x[0]) / xUnit),
    scaleRatio: xUnit / yUnit,
  };
}

/** Moves labels up or down, away from the middle, until none covers another. */
function apart(tips: Arrow[], gap: number): Arrow[] {
  const placed: Arrow[] = [];
  const covers = (a: Arrow, b: Arrow): boolean =>
    a.x < 0 === b.x < 0 &&
    Math.abs(a.y - b.y) < gap &&
    Math.abs(a.x - b.x) < 0.6 * gap * Math.max(a.name.length, b.name.length);
  for (const tip of [...tips].sort((a, b) => Math.abs(a.y) - Math.abs(b.y))) {
    const label = { ...tip, x: tip.x + ((tip.x < 0 ? -1 : 1) * gap) / 4 };
    while (placed.some((other) => covers(label, other))) label.y += ((tip.y < 0 ? -1 : 1) * gap) / 4;
    placed.push(label);
  }
  return placed;
}
