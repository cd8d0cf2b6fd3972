import { pick, type Label } from "../../../dsl/common/columns";
import { formatNumber } from "../../../dsl/common/description-text";
import { DataError, OptionError } from "../../../dsl/common/errors";
import { option } from "../../../dsl/common/message";
import { asList, checkOptions, is, type Rules } from "../../../dsl/common/options";
import { sharedUnit, withUnit } from "../../../dsl/common/units";
import { counted, quote } from "../../../dsl/common/wording";
import { sum } from "../../../dsl/numeric/statistics";
import { MOST_CLASSES } from "../colors";
import type { Figure } from "../figure";
import { axis, field, hover, line, named } from "../marks";
import { isNames, warnIfGiven } from "../options";
import { chooseNames, type Panel, type Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { escapeText, shortText } from "../text";
import { binsFor, type Bins } from "./bins";
import { chartOf, chartRules, isLog, type Chart, type ChartOptions } from "./chart";
import type { NamedColumn } from "./colored-dots";
import { countPanel } from "./frequency";
import { colorChoice, seriesMaker, seriesRules, type SeriesOptions } from "./series";
import { findNames, namesOf, nounOf, toChartable } from "./variables";

/** Options of `plot.histogram`. */
export interface HistogramOptions extends ChartOptions, SeriesOptions {
  /** The columns or bands to show, a panel for each. Default: the first 12. */
  x?: string | readonly string[];
  /** Draws all of `x` in one panel, on the same bins. Default false. */
  overlay?: boolean;
  /** How many bins, or their edges. A bin holds its lower edge. Default: to suit the data, with round edges. */
  bins?: number | readonly number[];
  /** Shows shares rather than counts, to compare groups of different sizes. Default false. */
  share?: boolean;
  /** Values to mark with a dashed line. Default: none. */
  marks?: number | readonly number[];
}

const CALLER = "plot.histogram";

const areEdges = is.rule(
  "a rising list of edges",
  (value) =>
    Array.isArray(value) &&
    value.length > 1 &&
    value.every((edge, at) => Number.isFinite(edge) && !(edge <= value[at - 1])),
);

const rules: Rules<HistogramOptions> = {
  ...chartRules,
  ...seriesRules,
  x: isNames,
  overlay: is.boolean,
  bins: is.either(is.integer(1, 1000), areEdges),
  share: is.boolean,
  marks: is.oneOrList(is.number),
};

export interface Batch {
  label: Label;
  color: string;
  values: Float64Array;
  rank?: number;
}

function batchTrace(
  { label, color, values, rank = 0 }: Batch,
  bins: Bins,
  unit: string,
  isAlone: boolean,
): PlotlyTrace {
  const { edges } = bins;
  const counts = bins.count(values);
  const total = unit === "Share" ? sum(counts) || 1 : 1;
  const heights = counts.map((count) => count / total);
  const spans = counts.map((_, bin) => `${formatNumber(edges[bin])} to ${formatNumber(edges[bin + 1])}`);
  const hovertemplate = hover(!isAlone && escapeText(label), "%{hovertext}", field(unit, "y"));
  if (isAlone) {
    const x = counts.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2);
    const marker = { color, line: { color: "white", width: 0.5 } };
    const width = counts.map((_, bin) => edges[bin + 1] - edges[bin]);
    return { type: "bar", x, y: heights, width, marker, hovertext: spans, hovertemplate };
  }
  // Bars would hide one another, so each batch is an outline.
  const fill = { fill: "tozeroy", fillcolor: `${color}22` };
  const hovering = { hoverinfo: "all", hovertext: ["", ...spans, ""], hovertemplate };
  return line(
    [edges[0], ...edges],
    [0, ...heights, 0],
    { color, width: 2, shape: "hv" },
    { ...fill, ...hovering, ...named(label), legendrank: rank + 1 },
  );
}

/** Batches of numbers on the same bins. `unit` titles the counts; "Share" makes them shares. */
export function histogramPanel(
  name: string,
  batches: Batch[],
  unit: string,
  options: HistogramOptions = {},
  bins = binsFor(
    batches.map(({ values }) => values),
    options.bins,
  ),
  isAlone = batches.length === 1,
): Panel {
  const traces = batches.map((batch) => batchTrace(batch, bins, unit, isAlone));
  const known = sum(batches.map(({ values }) => values.filter(Number.isFinite).length));
  const beyond = Array.isArray(options.bins) ? known - sum(batches.flatMap(({ values }) => bins.count(values))) : 0;
  const note = !known ? "No data" : beyond ? `${counted(beyond, "value")} beyond the bins` : undefined;
  return { traces, x: axis(name), y: axis(unit), marks: asList(options.marks ?? []), note };
}

function classPanel({ name, values, levels = [] }: NamedColumn, rows: number[], unit: string, paint?: string): Panel {
  const counts = levels.map(() => 0);
  for (const row of rows) if (values[row] >= 0) counts[values[row]]++;
  const total = unit === "Share" ? sum(counts) : 1;
  return countPanel(
    name,
    levels,
    counts.map((count) => count / total),
    unit,
    paint,
  );
}

function histogramPicture(
  chart: Chart,
  names: string[],
  { by, paint }: { by?: string; paint?: string },
  options: HistogramOptions,
): Picture {
  const unit = options.share ? "Share" : chart.unit;
  const columns = names.map((name) => chart.along("x", name));
  const classes = columns.find((column) => column.levels);
  if (classes && (options.overlay || by))
    throw new DataError(
      `${CALLER}: overlay and color are for numbers, but ${quote(classes.name)} holds classes. Choose with x, or use plot.bar.`,
    );
  if (columns.every(({ levels }) => levels)) warnIfGiven(CALLER, options, ["bins", "marks"], "classes are counted");
  const groups = by === undefined ? by : chart.classes(by, "color", MOST_CLASSES);
  const panels = (options.overlay ? [columns] : columns.map((column) => [column])).flatMap((shown) => {
    if (shown[0].levels) return chart.panels((rows) => classPanel(shown[0], rows, unit, paint));
    const seriesIn = seriesMaker(shown, groups, { ...options, paint });
    const bins = binsFor(
      shown.map(({ values }) => values),
      options.bins,
      isLog(options, "x"),
    );
    return chart.panels((rows) => {
      const batches = seriesIn(rows).map((series) => ({ ...series, values: pick(series.y.values, series.rows) }));
      return histogramPanel(
        withUnit({ name: options.overlay ? "Value" : shown[0].name, unit: sharedUnit(shown) }),
        batches,
        unit,
        options,
        bins,
        !groups && shown.length === 1,
      );
    });
  });
  return { title: "", panels, legendTitle: by && shortText(by) };
}

/** Draws the distribution of a list, of a table's columns or of a raster's bands. Classes are counted. */
export function plotHistogram(value: unknown, options: HistogramOptions = {}): Figure {
  checkOptions(CALLER, options, rules);
  if (options.overlay && options.color) throw new OptionError(`${CALLER}: give overlay or color, not both.`);
  const source = toChartable(value, CALLER, options);
  const color = colorChoice(CALLER, source, options, options.overlay ? 2 : 1);
  const keys = [color.by, ...findNames(CALLER, source, options.facet)];
  const wording = { caller: CALLER, noun: nounOf(source), option: "x" };
  const { names, note } = chooseNames(
    namesOf(source).filter((name) => options.x || !keys.includes(name)),
    options.x,
    wording,
  );
  if (!names.length) throw new DataError(`${CALLER}: there is no ${wording.noun} to show.`);
  if (options.facet && names.length > 1 && !options.overlay)
    throw new OptionError(`${CALLER}: with facet, choose one ${wording.noun}, as in ${option({ x: names[0] })}.`);
  const settled = { ...options };
  return chartOf(CALLER, source, [...names, color.by], settled, (chart) => ({
    ...histogramPicture(chart, names, color, settled),
    note,
  }));
}
