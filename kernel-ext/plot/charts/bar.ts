import { range } from "../../../dsl/common/columns";
import { OptionError } from "../../../dsl/common/errors";
import { option } from "../../../dsl/common/message";
import { checkOptions, is, type Rules } from "../../../dsl/common/options";
import { listOf } from "../../../dsl/common/wording";
import { sum } from "../../../dsl/numeric/statistics";
import { Table } from "../../../dsl/table/table";
import { asCells } from "../../../dsl/table/held-columns";
import { INK, MOST_CLASSES } from "../colors";
import type { Figure } from "../figure";
import { axis, field, hover, labelAxis, plain } from "../marks";
import { isNames, warnIfGiven } from "../options";
import { noteOf, type Panel, type Picture } from "../picture";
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
  type ErrorSource,
  type Summary,
  type SummaryOptions,
} from "./summaries";
import { findNames, namesOf, nounOf, toChartable } from "./variables";

/** Options of `plot.bar`. */
export interface BarOptions extends ChartOptions, SeriesOptions, SummaryOptions {
  /** The column of classes, with a bar for each. Numbers serve as classes. Default: the rows' IDs. */
  x?: string;
  /** The column of heights, or several. Default: the number of rows in each class. */
  y?: string | readonly string[];
  /** Stacks the colours, which otherwise stand side by side. Default false. */
  stack?: boolean;
  /** Orders the classes from the highest bar to the lowest. Default: their own order. */
  sort?: boolean;
  /** Lists the classes down the side. Default false. */
  horizontal?: boolean;
}

const CALLER = "plot.bar";
const MOST_BARS = 200;

const rules: Rules<BarOptions> = {
  ...chartRules,
  ...seriesRules,
  ...summaryRules,
  x: is.text,
  y: isNames,
  stack: is.boolean,
  sort: is.boolean,
  horizontal: is.boolean,
};

interface Roles {
  x: string;
  ys: string[];
  by?: string;
  paint?: string;
  errors: ErrorSource;
}

function barPicture(chart: Chart, roles: Roles, options: BarOptions): Picture {
  const x = chart.classes(roles.x, "x", MOST_BARS);
  const by = roles.by === undefined ? undefined : chart.classes(roles.by, "color", MOST_CLASSES);
  const isCount = !roles.ys.length;
  const ys = isCount ? [{ name: chart.unit, values: new Float64Array(chart.rowCount) }] : roles.ys.map(chart.column);
  checkNumbers(CALLER, "y", ys);
  const seriesIn = seriesMaker(ys, by, { ...options, paint: roles.paint });
  const stat = isCount ? "count" : options.stat;
  const summarise = summariser(CALLER, chart, x, roles.errors, stat);
  const slots = slotCount(ys, x, by);
  if (slots === 1) warnIfGiven(CALLER, options, ["stack"], "each class has one bar");

  const summaries: Summary[] = [];
  const order = range(x.levels.length);
  if (options.sort) {
    const totals = order.map(() => 0);
    const withoutErrors = summariser(CALLER, chart, x, { names: [] }, stat);
    for (const { x: codes, y } of seriesIn(range(chart.rowCount)).map(withoutErrors))
      codes.forEach((code, at) => (totals[code] += y[at]));
    order.sort((a, b) => totals[b] - totals[a]);
  }
  const classAxis = labelAxis(
    x.name,
    order.map((code) => x.levels[code]),
    "across",
  );
  const panels = chart.panels((rows): Panel => {
    // Values below 0 stack downwards.
    const tops = [order.map(() => 0), order.map(() => 0)];
    const traces = seriesIn(rows).map((series) => {
      const summary = summarise(series);
      summaries.push(summary);
      const { shift, width } = dodged(series.rank, options.stack ? 1 : slots);
      const stacked = (value: number, at: number): number => (tops[Number(value < 0)][summary.x[at]] += value) - value;
      return {
        type: "bar",
        x: summary.x.map((code) => order.indexOf(code) + shift),
        y: plain(summary.y),
        width,
        marker: { color: series.color },
        ...(options.stack && { base: summary.y.map(stacked) }),
        ...(summary.ends && { error_y: errorBars(summary.y, summary.ends, INK) }),
        customdata: plain(summary.y),
        hovertext: summary.x.map((code) => escapeText(x.levels[code])),
        hovertemplate: hover(
          "%{hovertext}",
          slots > 1 && by && escapeText(series.label),
          field(series.y.name, "customdata"),
        ),
        ...legendEntry(series, slots > 1),
      };
    });
    return { traces, x: classAxis, y: {} };
  });
  checkSpread(CALLER, roles.errors, summaries);
  const y = axis(isCount ? chart.unit : measureOf(ys, summaries, options.stat));
  const isSparse = isCount && sum(summaries.flatMap(({ counts }) => counts)) === summaries.flatMap(({ x }) => x).length;
  return {
    title: "",
    note: noteOf(
      roles.errors.note,
      chart.ids && missingNote(x, ys, "row"),
      hiddenNote(options, options.horizontal ? "x" : "y", summaries),
      isSparse && "Each class has one row; the option “y” gives the bars' heights",
    ),
    panels: panels.map((panel) => (options.horizontal ? horizontal({ ...panel, y }) : { ...panel, y })),
    legendTitle: by && shortText(by.name),
  };
}

/** A table of classes and their counts, as `count` and `frequency` give, has its heights already. */
function countColumn(table: Table, keys: string[]): string | undefined {
  const name = ["n", "count"].find((each) => table.names.includes(each) && !keys.includes(each));
  return name && !table.column(name).levels ? name : undefined;
}

export function barsOf(value: unknown, options: BarOptions): Figure {
  checkOptions(CALLER, options, rules);
  let source = toChartable(value, CALLER, options);
  let x = findNames(CALLER, source, options.x).at(0);
  let ys = findNames(CALLER, source, options.y);
  const { by, paint } = colorChoice(CALLER, source, options, ys.length);
  const keys = [by ?? [], findNames(CALLER, source, options.facet)].flat();
  const counts =
    source instanceof Table && !ys.length && options.stat !== "count" && countColumn(source, [...keys, x ?? ""]);
  if (counts) ys = [counts];
  const free = namesOf(source).filter(
    (name) => ![...keys, ...ys, options.error, options.lower, options.upper].includes(name),
  );
  if (
    x === undefined &&
    source instanceof Table &&
    free.length <= 2 &&
    !ys.length &&
    free.length &&
    !source.column(free.at(-1)!).levels
  )
    ys = free.splice(-1);
  if (x === undefined && (free.length === 1 || (counts && free.includes("value")))) x = free[0];
  if (x === undefined && source instanceof Table && ys.length && (source.hasOwnIds || !free.length)) {
    x = source.hasOwnIds ? " " : "Row";
    source = new Table(
      [[x, asCells({ values: Float64Array.from(range(source.rowCount)), levels: source.ids })], ...source.columns],
      source.ids,
    );
  }
  if (x === undefined)
    throw new OptionError(
      `${CALLER}: say which ${nounOf(source)} has the classes, as in ${option({ x: free[0] ?? "species" })}. There are ${listOf(namesOf(source))}.`,
    );
  const errors = errorSourceOf(CALLER, source, options, ys.length);
  if (options.stack && errors.note)
    throw new OptionError(`${CALLER}: stacked bars cannot have error bars. Leave out stack.`);
  if (!ys.length && options.stat !== "count") warnIfGiven(CALLER, options, ["stat"], "there is no y");
  const roles = { x, ys, by, paint, errors };
  // Counts that share a class add up.
  const settled: BarOptions = {
    ...(counts && { stat: "sum", [options.horizontal ? "xLabel" : "yLabel"]: "Count" }),
    ...options,
  };
  return chartOf(CALLER, source, [x, ...ys, by, ...errors.names], settled, (chart) =>
    barPicture(chart, roles, settled),
  );
}
