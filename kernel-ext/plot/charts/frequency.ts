import { range, type Label } from "../../../dsl/common/columns";
import { DataError } from "../../../dsl/common/errors";
import { columnHints } from "../../../dsl/common/kinds";
import { rowNumbersNote } from "../../../dsl/common/row-numbers";
import { checkOptions, is } from "../../../dsl/common/options";
import { counted, listOf } from "../../../dsl/common/wording";
import { sum } from "../../../dsl/numeric/statistics";
import { Raster } from "../../../dsl/raster/raster";
import { toTable, type Table, type TableInput } from "../../../dsl/table/table";
import { BLUE, classColors } from "../colors";
import type { Figure } from "../figure";
import { axis, field, hover, labelAxis, plain } from "../marks";
import { noteOf, type Panel } from "../picture";
import { escapeText } from "../text";
import { chartOf, chartRules, type ChartOptions } from "./chart";

/** Options of `plot.frequency`. */
export interface FrequencyPlotOptions extends ChartOptions {
  /** Shows only this many values, the most used. Default: all. */
  top?: number;
  /** Shows shares rather than counts. Default false. */
  share?: boolean;
}

const MOST_LABELS = 30;
/** Beyond this many, values are more likely IDs than classes. */
const MOST_COLORED = 12;
const MOST_BARS = 150;

export const isFrequencyTable = ({ names }: Table): boolean => names.includes("value") && names.includes("count");

/** A bar for each label, in the order given. Too many to label are ranked instead, most first. */
export function countPanel(
  name: string,
  labels: readonly Label[],
  counts: readonly number[],
  unit: string,
  paint?: string,
): Panel {
  const isRanked = labels.length > MOST_LABELS;
  const order = range(labels.length).sort((a, b) => (isRanked ? counts[b] - counts[a] : 0));
  const color = paint ?? (labels.length <= MOST_COLORED ? classColors(labels) : BLUE);
  const area = { type: "scatter", mode: "lines", fill: "tozeroy", line: { color: BLUE, width: 1, shape: "hvh" } };
  const trace = {
    ...(labels.length > MOST_BARS ? area : { type: "bar", marker: { color } }),
    x: order.map((_, rank) => (isRanked ? rank + 1 : rank)),
    y: plain(order.map((place) => counts[place])),
    hovertext: order.map((place) => escapeText(labels[place])),
    hovertemplate: hover("%{hovertext}", field(unit, "y")),
  };
  const x = isRanked ? axis(`${name} by rank, 1 being the most used`) : labelAxis(name, labels, "across");
  return { traces: [trace], x, y: axis(unit) };
}

/** How few of the values, most used first, make up half of the total. */
function countToHalf(counts: readonly number[]): number {
  let rest = sum(counts) / 2;
  return counts.findIndex((count) => (rest -= count) <= 0) + 1;
}

/** Draws how often each value occurs, most used first, from the table that `frequency` or `mostUsed` gives. */
export function plotFrequency(frequencies: TableInput, options: FrequencyPlotOptions = {}): Figure {
  checkOptions("plot.frequency", options, { ...chartRules, top: is.integer(1), share: is.boolean });
  if (frequencies instanceof Raster)
    throw new DataError("plot.frequency draws a table, not a raster. Write plot.frequency(await frequency(raster)).");
  const table = toTable(frequencies, "plot.frequency");
  if (!isFrequencyTable(table) || (table.rowCount && table.column("count").levels))
    throw new DataError(
      `plot.frequency needs the columns "value" and "count" (of numbers), as await frequency(raster) gives, ` +
        `but the table has ${listOf(table.names)}.`,
    );
  const { values } = table.column("count");
  const areRowNumbers = columnHints.get(table.cells("value"))?.areRowNumbers;
  const panelOf = (rows: number[]): Panel => {
    const order = rows.filter((row) => values[row] >= 0).sort((a, b) => values[b] - values[a]);
    const counts = order.map((row) => values[row]);
    const total = sum(counts);
    // A table that was cut short still has the shares of the whole.
    const shares = table.names.includes("share") ? table.column("share").values : values.map((count) => count / total);
    const shown = order.slice(0, options.top);
    const labels = shown.map((row) => table.cells("value")[row] ?? "(missing)");
    const heights = shown.map((row) => (options.share ? shares : values)[row]);
    const note = noteOf(
      shown.length < order.length
        ? `The first ${shown.length} of ${counted(order.length, "value")}`
        : counted(order.length, "value"),
      order.length > MOST_COLORED && total > 0 && `the ${countToHalf(counts)} most used make up half of their count`,
    );
    const [name, unit] = [areRowNumbers ? "Row number" : "Value", options.share ? "Share" : "Count"];
    return { ...countPanel(name, labels, heights, unit, shown.length < order.length ? BLUE : undefined), note };
  };
  return chartOf("plot.frequency", table, [], options, (chart) => ({
    title: "Frequency",
    note: areRowNumbers ? escapeText(rowNumbersNote()) : undefined,
    panels: chart.panels(panelOf),
    // Each panel ranks its own values.
    sharedAxes: false,
  }));
}
