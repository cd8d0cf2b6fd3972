import { pick, range } from "../../../dsl/common/columns";
import { DataError, OptionError } from "../../../dsl/common/errors";
import { checkOptions, is, type Rules } from "../../../dsl/common/options";
import { counted, listOf, quote } from "../../../dsl/common/wording";
import { fitLinear } from "../../../dsl/numeric/regression";
import { Raster } from "../../../dsl/raster/raster";
import { BLUE, INK, MOST_CLASSES, seriesColor } from "../colors";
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
import { figureRules, isNames, type FigureOptions } from "../options";
import { chooseNames, noteOf, type Panel, type Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { isColors, type Colors } from "../scales";
import { escapeText, shortText } from "../text";
import { coloredDots, groupsOf, type Group, type NamedColumn } from "./colored-dots";
import { chartOf, namesOf, toChartable, type Variables } from "./variables";

/** Options of `plot.scatter`. */
export interface ScatterOptions extends FigureOptions {
  /** The column or band along the bottom. Default: the first, if there are just two. */
  x?: string;
  /** The column or band up the side, or several, each in its own colour. Default: the other of two. */
  y?: string | readonly string[];
  /** A column or band that colours the points: by class, or on a scale. Default: none. */
  color?: string;
  /** A scale's name or a list of colours for numbers, or colours by class. Default: as for a raster. */
  colors?: Colors;
  /** Joins the points of each colour, from left to right. Default false. */
  lines?: boolean;
  /** Adds the least-squares line of each colour. Default false. */
  trend?: boolean;
  /** Adds the 1:1 line, and gives both axes one scale. Default false. */
  identity?: boolean;
}

const CALLER = "plot.scatter";

const rules: Rules<ScatterOptions> = {
  ...figureRules,
  x: is.text,
  y: isNames,
  color: is.text,
  colors: isColors,
  lines: is.boolean,
  trend: is.boolean,
  identity: is.boolean,
};

/** The points that one line joins or is fitted to. */
type Strand = Group & { y: NamedColumn };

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

function trendLine(x: NamedColumn, { y, rows, color, label }: Strand): PlotlyTrace[] {
  const along = pick(x.values, rows);
  const ends = limitsOf(along);
  if (!(ends[0] < ends[1])) return [];
  const [intercept, slope] = fitLinear([along.map(() => 1), along], pick(y.values, rows)).coefficients;
  return [
    line(
      ends,
      ends.map((end) => intercept + slope * end),
      { color, width: 2 },
      named(label, false),
    ),
  ];
}

function strandTrace(
  x: NamedColumn,
  { y, rows, color, label }: Strand,
  isAlone: boolean,
  joined?: boolean,
): PlotlyTrace {
  const drawn = rowsToDraw(rows)
    .rows.slice()
    .sort((a, b) => (joined ? x.values[a] - x.values[b] : 0));
  return dots(pick(x.values, drawn), pick(y.values, drawn), {
    marker: dotStyle(drawn.length, color),
    ...(joined && { mode: drawn.length > 60 ? "lines" : "lines+markers", line: { color, width: 2 } }),
    hovertemplate: hover(!isAlone && escapeText(label), placeOf(x, y)),
    ...named(label, !isAlone),
  });
}

function placeOf(x: NamedColumn, y: NamedColumn): string {
  const part = ({ name, levels }: NamedColumn, key: string): string[] => (levels ? [] : [field(name, key)]);
  return [...part(x, "x"), ...part(y, "y")].join("<br>");
}

function strandsOf(x: NamedColumn, ys: NamedColumn[], color: NamedColumn | undefined, colors?: Colors): Strand[] {
  return ys.flatMap((y, place) => {
    const rows = range(x.values.length).filter(
      (row) => Number.isFinite(x.values[row]) && Number.isFinite(y.values[row]),
    );
    if (color?.levels && color.levels.length <= MOST_CLASSES)
      return groupsOf(color, rows, colors).map((group) => ({ ...group, y }));
    return [{ label: y.name, color: color ? INK : ys.length > 1 ? seriesColor(place) : BLUE, rows, y }];
  });
}

function scatterPicture(
  { column, ids }: Variables,
  names: string[],
  by: string | undefined,
  options: ScatterOptions,
): Picture {
  const [x, ...ys] = names.map(column);
  const color = by === undefined ? by : column(by);
  const classes = [x, ...ys].find(({ levels }) => levels);
  if (classes && (options.trend || options.identity || (classes !== x && ys.length > 1)))
    throw new DataError(
      `${CALLER}: trend, identity and several y are for numbers, but ${quote(classes.name)} holds classes.`,
    );
  if (options.lines && color && !(color.levels && color.levels.length <= MOST_CLASSES))
    throw new DataError(
      `${CALLER}: with lines, color must name at most ${MOST_CLASSES} classes, unlike ${quote(color.name)}.`,
    );

  const strands = strandsOf(x, ys, color, options.colors);
  const complete = strands.flatMap((strand) => strand.rows);
  const { rows, note } = rowsToDraw(complete);
  const byStrand = options.lines || ys.length > 1;
  const traces = byStrand
    ? strands.map((strand) => strandTrace(x, strand, strands.length === 1 && !color, options.lines))
    : coloredDots({ x: x.values, y: ys[0].values, rows, ids, color, colors: options.colors, place: placeOf(x, ys[0]) });
  if (options.trend) traces.push(...strands.flatMap((strand) => trendLine(x, strand)));

  const yTitle = ys.map(({ name }) => name).join(", ");
  const square = options.identity && squarePanel(x.name, yTitle, x.values, ...ys.map(({ values }) => values));
  if (square) traces.push(identityLine(square.limits));
  const axes = square || {
    x: x.levels ? labelAxis(x.name, x.levels, "across") : axis(x.name),
    y: ys[0].levels ? labelAxis(yTitle, ys[0].levels, "down") : axis(yTitle),
  };
  const missing = ids ? ids.length * ys.length - complete.length : 0;
  const thinning = byStrand ? strands.map((strand) => rowsToDraw(strand.rows).note).find(Boolean) : note;
  return {
    title: "",
    note: noteOf(thinning, missing > 0 && `${counted(missing, "point")} left out, for lack of a value`),
    panels: [{ ...axes, traces }],
    legendTitle: color?.levels && shortText(color.name),
  };
}

/** One column or band against another. */
export function scatterOf(value: unknown, options: ScatterOptions = {}): Figure {
  checkOptions(CALLER, options, rules);
  const source = toChartable(value, CALLER);
  const all = namesOf(source);
  const wording = { caller: CALLER, noun: source instanceof Raster ? "band" : "column", option: "y" };
  const find = (chosen: ScatterOptions["y"]): string[] =>
    chosen === undefined ? [] : chooseNames(all, chosen, wording).names;
  const [xs, ys, [by]] = [options.x, options.y, options.color].map(find);
  const rest = all.filter((name) => ![...xs, ...ys, by].includes(name));
  const unsaid = [xs, ys].filter((names) => !names.length);
  if (unsaid.length && unsaid.length !== rest.length)
    throw new OptionError(
      `${CALLER}: say what to plot, as in { x: "a", y: "b" }. The ${wording.noun}s are ${listOf(all)}.`,
    );
  unsaid.forEach((names, place) => names.push(rest[place]));
  if (by && ys.length > 1) throw new OptionError(`${CALLER}: give color or several y, not both.`);
  const [names, settled] = [[...xs, ...ys], { ...options }];
  return chartOf(source, by ? [...names, by] : names, settled, (variables) =>
    scatterPicture(variables, names, by, settled),
  );
}
