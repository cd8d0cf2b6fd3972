import { pick } from "../../../dsl/common/columns";
import { DataError } from "../../../dsl/common/errors";
import { rowsByKey } from "../../../dsl/common/group-by";
import { checkOptions, is, type Rules } from "../../../dsl/common/options";
import { namesWithUnits, sharedUnit, withUnit } from "../../../dsl/common/units";
import { quantiles } from "../../../dsl/numeric/statistics";
import { Raster } from "../../../dsl/raster/raster";
import { MOST_CLASSES } from "../colors";
import type { Figure } from "../figure";
import { axis, dots, field, hover, labelAxis, limitsOf, rowsToDraw } from "../marks";
import { isNames } from "../options";
import { chooseNames, noteOf, type Picture } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { escapeText, shortText } from "../text";
import { chartOf, chartRules, horizontal, type Chart, type ChartOptions } from "./chart";
import {
  checkNumbers,
  colorChoice,
  dodged,
  legendEntry,
  missingNote,
  seriesMaker,
  seriesRules,
  slotCount,
  type Series,
  type SeriesOptions,
} from "./series";
import { findNames, namesOf, nounOf, toChartable } from "./variables";

/** Options of `plot.box`. */
export interface BoxOptions extends ChartOptions, SeriesOptions {
  /** The column of classes, with a box for each. Numbers serve as classes. Default: a box for each `y`. */
  x?: string;
  /** The column of numbers, or several. Default: the first 12 that hold numbers. */
  y?: string | readonly string[];
  /** Lists the classes down the side. Default false. */
  horizontal?: boolean;
}

const CALLER = "plot.box";
const MOST_BOXES = 100;

const rules: Rules<BoxOptions> = { ...chartRules, ...seriesRules, x: is.text, y: isNames, horizontal: is.boolean };

/** Tukey's box plot: whiskers end at the last values within 1.5 times the interquartile range of the box. */
function boxOf(values: Float64Array): Record<"q1" | "median" | "q3" | "lowerfence" | "upperfence", number> {
  const [q1, median, q3] = quantiles(values, [0.25, 0.5, 0.75]);
  const reach = 1.5 * (q3 - q1);
  const [lowerfence, upperfence] = limitsOf(
    [q1, q3],
    values.filter((value) => value >= q1 - reach && value <= q3 + reach),
  );
  return { q1, median, q3, lowerfence, upperfence };
}

/** A series' boxes, and the values beyond their whiskers. The figure holds the five numbers, not all the rows. */
function boxTraces(
  { ids }: Chart,
  series: Series,
  placeOf: (row: number) => number,
  width: number,
  hasLegend: boolean,
): { traces: PlotlyTrace[]; note?: string } {
  const { color, y } = series;
  const known = series.rows.filter((row) => Number.isFinite(y.values[row] + placeOf(row)));
  const groups = [...rowsByKey(known.map(placeOf))].sort(([a], [b]) => a - b);
  const boxes = new Map(
    groups.map(([place, some]) => [place, boxOf(Float64Array.from(some, (at) => y.values[known[at]]))]),
  );
  const keys = ["q1", "median", "q3", "lowerfence", "upperfence"] as const;
  const box = {
    type: "box",
    x: [...boxes.keys()],
    ...Object.fromEntries(keys.map((key) => [key, [...boxes.values()].map((each) => each[key])])),
    width: 0.85 * width,
    line: { color: "#333", width: 1.2 },
    fillcolor: `${color}b3`,
    hoverinfo: "y",
    ...legendEntry(series, hasLegend),
  };
  const { rows, note } = rowsToDraw(
    known.filter(
      (row) =>
        y.values[row] < boxes.get(placeOf(row))!.lowerfence || y.values[row] > boxes.get(placeOf(row))!.upperfence,
    ),
  );
  const outliers = dots(rows.map(placeOf), pick(y.values, rows), {
    marker: { color, size: 4, opacity: 0.7 },
    customdata: [...pick(y.values, rows)],
    ...(ids && { text: rows.map((row) => escapeText(ids[row])) }),
    hovertemplate: hover(ids && "row %{text}", field(y.name, "customdata")),
    ...legendEntry(series, false),
  });
  return { traces: rows.length ? [box, outliers] : [box], note };
}

function boxPicture(
  chart: Chart,
  roles: { x?: string; ys: string[]; by?: string; paint?: string },
  options: BoxOptions,
): Picture {
  const x = roles.x === undefined ? undefined : chart.classes(roles.x, "x", MOST_BOXES);
  const by = roles.by === undefined ? undefined : chart.classes(roles.by, "color", MOST_CLASSES);
  const ys = roles.ys.map((name) => chart.along(options.horizontal ? "x" : "y", name));
  checkNumbers(CALLER, "y", ys);
  const seriesIn = seriesMaker(ys, by, { ...options, paint: roles.paint });
  const slots = x ? slotCount(ys, x, by) : 1;
  const classAxis = x
    ? labelAxis(x.name, x.levels, "across")
    : labelAxis("", ys.length > 1 ? roles.ys : [""], "across");
  const valueAxis = axis(x || ys.length === 1 ? namesWithUnits(ys) : withUnit({ name: "Value", unit: sharedUnit(ys) }));
  let sampling: string | undefined;
  const panels = chart.panels((rows) => {
    const traces = seriesIn(rows).flatMap((series) => {
      const { shift, width } = dodged(series.rank, slots);
      const placeOf = (row: number): number => (x ? x.values[row] + shift : series.rank);
      const drawn = boxTraces(chart, series, placeOf, width, slots > 1);
      sampling ??= drawn.note;
      return drawn.traces.map((trace) =>
        trace.type === "box" && options.horizontal ? { ...trace, hoverinfo: "x" } : trace,
      );
    });
    const panel = { traces, x: classAxis, y: valueAxis };
    return options.horizontal ? horizontal(panel) : panel;
  });
  const note = noteOf(chart.ids && missingNote(x, ys, "value"), sampling && `outliers: ${sampling}`);
  return { title: "", note, panels, legendTitle: by && shortText(by.name) };
}

export function boxesOf(value: unknown, given: BoxOptions): Figure {
  checkOptions(CALLER, given, rules);
  const source = toChartable(value, CALLER, given);
  const holdsNumbers = (name: string): boolean =>
    source instanceof Raster ? !source.levels(name).size : source.cells(name).every((cell) => typeof cell === "number");
  let [xs, ys] = [given.x, given.y].map((names) => findNames(CALLER, source, names));
  const { by, paint } = colorChoice(CALLER, source, given, ys.length);
  // Numbers given as x are what the boxes measure, if y is absent or holds classes.
  const isTurned =
    xs.some(holdsNumbers) &&
    ys.length < 2 &&
    !ys.some(holdsNumbers) &&
    ys.every((name) => source instanceof Raster || source.column(name).levels);
  const options = { horizontal: isTurned && ys.length > 0, ...given };
  if (isTurned) [xs, ys] = [ys, xs];
  const taken = [...xs, by, ...findNames(CALLER, source, options.facet)];
  const others = namesOf(source).filter((name) => !taken.includes(name) && holdsNumbers(name));
  const { names, note } = chooseNames(ys.length ? ys : others, ys.length ? ys : undefined, {
    caller: CALLER,
    noun: nounOf(source),
    option: "y",
  });
  if (!names.length) throw new DataError(`${CALLER}: there is no ${nounOf(source)} of numbers to show.`);
  if (by && names.length > 1)
    throw new DataError(`${CALLER}: with color, choose one ${nounOf(source)}, as in { y: "${names[0]}" }.`);
  const roles = { x: xs[0] ?? by, ys: names, by, paint };
  return chartOf(CALLER, source, [...xs, ...names, by], options, (chart) => {
    const picture = boxPicture(chart, roles, options);
    return { ...picture, note: noteOf(note, picture.note) };
  });
}
