import { categorical, range } from "../../../dsl/common/columns";
import { OptionError } from "../../../dsl/common/errors";
import { checkOptions, is, type Rules } from "../../../dsl/common/options";
import { withUnit } from "../../../dsl/common/units";
import { listOf } from "../../../dsl/common/wording";
import { Raster } from "../../../dsl/raster/raster";
import { MOST_CLASSES } from "../colors";
import type { Figure } from "../figure";
import { axis, dots, field, hover, labelAxis } from "../marks";
import { isNames } from "../options";
import { noteOf, type Picture } from "../picture";
import { escapeText, shortText } from "../text";
import { chartOf, chartRules, type Chart, type ChartOptions } from "./chart";
import type { NamedColumn } from "./colored-dots";
import {
  checkNumbers,
  colorChoice,
  legendEntry,
  missingNote,
  seriesMaker,
  seriesRules,
  type SeriesOptions,
} from "./series";
import {
  checkSpread,
  errorBars,
  errorSourceOf,
  hiddenNote,
  measureOf,
  summariser,
  summaryRules,
  type Summary,
  type SummaryOptions,
} from "./summaries";
import { findNames, namesOf, nounOf, toChartable } from "./variables";

/** Options of `plot.line`. */
export interface LineOptions extends ChartOptions, SeriesOptions, SummaryOptions {
  /** The column along the bottom. Default: the first of two, or else the rows' IDs. */
  x?: string;
  /** The column up the side, or several, with a line for each. Default: the other of two. */
  y?: string | readonly string[];
}

const CALLER = "plot.line";

const rules: Rules<LineOptions> = { ...chartRules, ...seriesRules, ...summaryRules, x: is.text, y: isNames };

/** The rows' IDs, in the table's order if they are text. */
function idColumn({ ids = [] }: Chart): NamedColumn {
  const name = ids.every((id, row) => id === row) ? "Row" : "ID";
  if (ids.every((id) => typeof id === "number")) return { name, values: Float64Array.from(ids) };
  return { name, values: Float64Array.from(range(ids.length)), levels: ids };
}

/** Years and other whole numbers get no ticks between them. */
function xAxisOf({ name, unit, values, levels }: NamedColumn): ReturnType<typeof axis> {
  if (levels) return labelAxis(name, levels, "across");
  const distinct = categorical(values).levels as number[];
  const isFewWhole = distinct.every(Number.isInteger) && distinct.at(-1)! - distinct[0] <= 8;
  return axis(withUnit({ name, unit }), isFewWhole ? { dtick: 1 } : {});
}

export function linesOf(value: unknown, options: LineOptions): Figure {
  checkOptions(CALLER, options, rules);
  const source = toChartable(value, CALLER, options);
  const [xs, names] = [options.x, options.y].map((chosen) => findNames(CALLER, source, chosen));
  const { by, paint } = colorChoice(CALLER, source, options, names.length);
  const errors = errorSourceOf(CALLER, source, options, names.length || 1);
  const taken = [...xs, ...names, by, ...errors.names, ...findNames(CALLER, source, options.facet)];
  const free = namesOf(source).filter((name) => !taken.includes(name));
  if (!xs.length && free.length === (names.length ? 1 : 2)) xs.push(free.shift()!);
  if (!names.length && free.length === 1) names.push(free[0]);
  if (!names.length || (!xs.length && source instanceof Raster))
    throw new OptionError(
      `${CALLER}: say what to plot, as in { x: "a", y: "b" }. The ${nounOf(source)}s are ${listOf(namesOf(source))}.`,
    );

  return chartOf(CALLER, source, [...xs, ...names, by, ...errors.names], options, (chart): Picture => {
    const x = xs.length ? chart.along("x", xs[0]) : idColumn(chart);
    const ys = names.map((name) => chart.column(name));
    checkNumbers(CALLER, "y", ys);
    const classes = by === undefined ? undefined : chart.classes(by, "color", MOST_CLASSES);
    const seriesIn = seriesMaker(ys, classes, { ...options, paint });
    const summarise = summariser(CALLER, chart, x, errors, options.stat);
    const summaries: Summary[] = [];
    const [hasLegend, across] = [Boolean(classes) || ys.length > 1, xAxisOf(x)];
    const panels = chart.panels((rows) => {
      const traces = seriesIn(rows).map((series) => {
        const [summary, { color }] = [summarise(series), series];
        summaries.push(summary);
        return dots(summary.x, summary.y, {
          mode: summary.x.length > 60 ? "lines" : "lines+markers",
          marker: { color, size: 6 },
          line: { color, width: 2 },
          ...(summary.ends && { error_y: errorBars(summary.y, summary.ends, color) }),
          ...(x.levels && { hovertext: summary.x.map((code) => escapeText(x.levels![code])) }),
          hovertemplate: hover(
            classes && escapeText(series.label),
            x.levels ? "%{hovertext}" : field(x.name, "x"),
            field(series.y.name, "y"),
          ),
          ...legendEntry(series, hasLegend),
        });
      });
      return { traces, x: across, y: {} };
    });
    checkSpread(CALLER, errors, summaries);
    const y = axis(measureOf(ys, summaries, options.stat));
    return {
      title: "",
      note: noteOf(errors.note, chart.ids && missingNote(x, ys, "row"), hiddenNote(options, "y", summaries)),
      panels: panels.map((panel) => ({ ...panel, y })),
      legendTitle: classes && shortText(classes.name),
    };
  });
}
