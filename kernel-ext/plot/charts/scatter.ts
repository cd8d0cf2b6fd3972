import { pick } from "../../../dsl/common/columns";
import { DataError, OptionError } from "../../../dsl/common/errors";
import { option } from "../../../dsl/common/message";
import { checkOptions, is, type Rules } from "../../../dsl/common/options";
import { namesWithUnits, withUnit } from "../../../dsl/common/units";
import { listOf, quote } from "../../../dsl/common/wording";
import { fitLinear } from "../../../dsl/numeric/regression";
import { INK, MOST_CLASSES } from "../colors";
import type { Figure } from "../figure";
import {
  axis,
  dots,
  dotStyle,
  field,
  hover,
  identityLine,
  labelAxis,
  limitsOf,
  line,
  named,
  padded,
  rowsToDraw,
} from "../marks";
import { isNames } from "../options";
import { noteOf, type Panel, type Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { escapeText, shortText } from "../text";
import { chartOf, chartRules, isLog, type Chart, type ChartOptions } from "./chart";
import { codesAsClasses, coloredDots, type NamedColumn } from "./colored-dots";
import {
  colorChoice,
  legendEntry,
  missingNote,
  seriesMaker,
  seriesRules,
  type Series,
  type SeriesOptions,
} from "./series";
import {
  endsReader,
  errorBarRules,
  errorBars,
  errorSourceOf,
  type ErrorBarOptions,
  type ErrorSource,
} from "./summaries";
import { findNames, namesOf, nounOf, toChartable } from "./variables";

/** Options of `plot.scatter`. */
export interface ScatterOptions extends ChartOptions, SeriesOptions, ErrorBarOptions {
  /** The column or band along the bottom. Default: the first, if there are just two. */
  x?: string;
  /** The column or band up the side, or several, each in its own colour. Default: the other of two. */
  y?: string | readonly string[];
  /** A column or band that colours the points, by class or on a scale; or one colour. Default: blue. */
  color?: string;
  /** Joins the points of each colour, from left to right. Default false. */
  lines?: boolean;
  /** Adds the least-squares line of each colour. On a log axis, it is fitted to the logarithms. Default false. */
  trend?: boolean;
  /** Adds the 1:1 line, and gives both axes one scale. Default false. */
  identity?: boolean;
}

const CALLER = "plot.scatter";

const rules: Rules<ScatterOptions> = {
  ...chartRules,
  ...seriesRules,
  ...errorBarRules,
  x: is.text,
  y: isNames,
  lines: is.boolean,
  trend: is.boolean,
  identity: is.boolean,
};

/** Equal axes, and the limits of both. */
export function squarePanel(
  xTitle: string,
  yTitle: string,
  ...lists: ArrayLike<number>[]
): Omit<Panel, "traces"> & { limits: [number, number] } {
  const limits = padded(limitsOf(...lists));
  const [x, y] = [xTitle, yTitle].map((title) => axis(title, { range: [...limits] }));
  return { x, y, aspect: 1, scaleRatio: 1, limits };
}

function trendLine(x: NamedColumn, { y, rows, color, label }: Series, options: ScatterOptions): PlotlyTrace[] {
  const onAxis = (side: "x" | "y", values: Float64Array): Float64Array =>
    isLog(options, side) ? values.map(Math.log10) : values;
  const asValues = (side: "x" | "y", places: number[]): number[] =>
    isLog(options, side) ? places.map((place) => 10 ** place) : places;
  const along = onAxis("x", pick(x.values, rows));
  const ends = limitsOf(along);
  if (!(ends[0] < ends[1])) return [];
  const [intercept, slope] = fitLinear([along.map(() => 1), along], onAxis("y", pick(y.values, rows))).coefficients;
  const heights = ends.map((end) => intercept + slope * end);
  return [line(asValues("x", ends), asValues("y", heights), { color, width: 2 }, named(label, false))];
}

function seriesTrace(x: NamedColumn, series: Series, isAlone: boolean, joined?: boolean): PlotlyTrace {
  const { y, rows, color, label } = series;
  const drawn = rowsToDraw(rows)
    .rows.slice()
    .sort((a, b) => (joined ? x.values[a] - x.values[b] : 0));
  return dots(pick(x.values, drawn), pick(y.values, drawn), {
    marker: dotStyle(drawn.length, color),
    ...(joined && { mode: drawn.length > 60 ? "lines" : "lines+markers", line: { color, width: 2 } }),
    hovertemplate: hover(!isAlone && escapeText(label), placeOf(x, y)),
    ...legendEntry(series, !isAlone),
  });
}

function placeOf(x: NamedColumn, y: NamedColumn): string {
  const part = ({ name, levels }: NamedColumn, key: string): string[] => (levels ? [] : [field(name, key)]);
  return [...part(x, "x"), ...part(y, "y")].join("<br>");
}

/** The axes of a scatter plot with the 1:1 line, and its ends. */
function identityAxes(
  x: NamedColumn,
  ys: NamedColumn[],
  yTitle: string,
  options: ScatterOptions,
): ReturnType<typeof squarePanel> {
  if (isLog(options, "x") !== isLog(options, "y"))
    throw new OptionError(`${CALLER}: identity gives both axes one scale, so write ${option({ log: "xy" })}.`);
  const lists = [x, ...ys].map(({ values }) => values);
  if (!options.log) return squarePanel(withUnit(x), yTitle, ...lists);
  const [low, high] = padded(limitsOf(...lists.map((values) => values.map(Math.log10))));
  const limits: [number, number] = [10 ** low, 10 ** high];
  return { x: axis(withUnit(x), { range: limits }), y: axis(yTitle, { range: limits }), aspect: 1, limits };
}

interface Roles {
  x: string;
  ys: string[];
  by?: string;
  paint?: string;
  errors: ErrorSource;
}

function scatterPicture(chart: Chart, roles: Roles, options: ScatterOptions): Picture {
  const [x, ys] = [chart.along("x", roles.x), roles.ys.map((name) => chart.along("y", name))];
  const { by, paint, errors } = roles;
  const color =
    by === undefined ? by : options.lines ? chart.classes(by, "color", MOST_CLASSES) : codesAsClasses(chart.column(by));
  const classes = [x, ...ys].find(({ levels }) => levels);
  if (classes && (options.trend || options.identity || (classes !== x && ys.length > 1)))
    throw new DataError(
      `${CALLER}: trend, identity and several y are for numbers, but ${quote(classes.name)} holds classes.`,
    );
  const groups = color?.levels && color.levels.length <= MOST_CLASSES ? color : undefined;
  const seriesIn = seriesMaker(ys, groups, { colors: options.colors, paint: color ? INK : paint });
  const endsOf = endsReader(CALLER, chart, errors);
  const yTitle = namesWithUnits(ys);
  const square = options.identity && identityAxes(x, ys, yTitle, options);
  const axes = square || {
    x: x.levels ? labelAxis(x.name, x.levels, "across") : axis(withUnit(x)),
    y: ys[0].levels ? labelAxis(yTitle, ys[0].levels, "down") : axis(yTitle),
  };

  let sampling: string | undefined;
  const panels = chart.panels((all): Panel => {
    const series = seriesIn(all).map((each) => ({
      ...each,
      rows: each.rows.filter((row) => Number.isFinite(x.values[row]) && Number.isFinite(each.y.values[row])),
    }));
    const { rows, note } = rowsToDraw(series.flatMap((each) => each.rows));
    const isBySeries = options.lines || ys.length > 1;
    sampling ??= isBySeries ? series.map((each) => rowsToDraw(each.rows).note).find(Boolean) : note;
    const marks = isBySeries
      ? series.map((each) => seriesTrace(x, each, ys.length === 1 && !color, options.lines))
      : coloredDots({
          x: x.values,
          y: ys[0].values,
          rows,
          ids: chart.ids,
          color,
          colors: options.colors,
          paint,
          place: placeOf(x, ys[0]),
        });
    const bars = (endsOf ? series : []).map(({ rows: some, y, color: stroke, label }) => {
      const drawn = rowsToDraw(some).rows;
      const error_y = errorBars(
        pick(y.values, drawn),
        drawn.map((row) => endsOf!(row, y.values[row])),
        stroke,
      );
      return dots(pick(x.values, drawn), pick(y.values, drawn), {
        marker: { opacity: 0 },
        error_y,
        hoverinfo: "skip",
        ...named(label, false),
      });
    });
    // A line in the colour of a crowd of dots would be lost among them.
    const trends = (options.trend ? series : []).flatMap((each) =>
      trendLine(x, groups || ys.length > 1 ? each : { ...each, color: INK }, options),
    );
    return { ...axes, traces: [...marks, ...bars, ...trends, ...(square ? [identityLine(square.limits)] : [])] };
  });
  const [given, ...measures] = [roles.x, ...roles.ys].map(chart.column);
  return {
    title: "",
    note: noteOf(errors.note, sampling, chart.ids && missingNote(given, measures, "point")),
    panels,
    legendTitle: color?.levels && shortText(color.name),
  };
}

/** One column or band against another. */
export function scatterOf(value: unknown, options: ScatterOptions = {}): Figure {
  checkOptions(CALLER, options, rules);
  const source = toChartable(value, CALLER, options);
  const [xs, ys, facets] = [options.x, options.y, options.facet].map((names) => findNames(CALLER, source, names));
  const { by, paint } = colorChoice(CALLER, source, options, ys.length);
  const errors = errorSourceOf(CALLER, source, options, ys.length || 1);
  if (errors.spread)
    throw new OptionError(`${CALLER}: error must name a column. To compute it for means, use plot.line or plot.bar.`);
  const rest = namesOf(source).filter((name) => ![...xs, ...ys, by, ...facets, ...errors.names].includes(name));
  const unsaid = [xs, ys].filter((names) => !names.length);
  if (unsaid.length && unsaid.length !== rest.length)
    throw new OptionError(
      `${CALLER}: say what to plot, as in { x: "a", y: "b" }. The ${nounOf(source)}s are ${listOf(namesOf(source))}.`,
    );
  unsaid.forEach((names, place) => names.push(rest[place]));
  const [roles, settled] = [{ x: xs[0], ys, by, paint, errors }, { ...options }];
  return chartOf(CALLER, source, [...xs, ...ys, by, ...errors.names], settled, (chart) =>
    scatterPicture(chart, roles, settled),
  );
}
