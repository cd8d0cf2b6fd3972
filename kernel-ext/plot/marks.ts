import { extremes, range, type Label } from "../../dsl/common/columns";
import { Random } from "../../dsl/common/random";
import { BLUE, GREY } from "./colors";
import type { PlotlyAxis, PlotlyTrace } from "./plotly";
import { escapeText, shortText } from "./text";

/** Browsers slow down with more dots than this. */
const MOST_DOTS = 10_000;

/** Numbers as JSON holds them: `null` in place of any that is not finite. */
export function plain(values: ArrayLike<number>): (number | null)[] {
  return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
}

/** The least and the greatest finite value of some lists. */
export function limitsOf(...lists: ArrayLike<number>[]): [low: number, high: number] {
  const limits = lists.map((list) => extremes(Float64Array.from(list).filter(Number.isFinite)));
  return [Math.min(...limits.map(([low]) => low)), Math.max(...limits.map(([, high]) => high))];
}

/** Limits with a little room at each end. */
export function padded([low, high]: readonly [number, number]): [number, number] {
  if (low > high) return [0, 1];
  const room = 0.04 * (high - low) || 0.5;
  return [low - room, high + room];
}

/** The rows to draw: all, or a random choice when there are too many, with a note that says so. */
export function rowsToDraw(rows: number[]): { rows: number[]; note?: string } {
  if (rows.length <= MOST_DOTS) return { rows };
  const note = `${MOST_DOTS.toLocaleString("en")} of ${rows.length.toLocaleString("en")} points drawn, at random`;
  const chosen = new Random(1).shuffle(rows.slice()).slice(0, MOST_DOTS);
  return { rows: chosen.sort((a, b) => a - b), note };
}

/** An axis of numbers. Its title is plain text. */
export function axis(title: string, more: PlotlyAxis = {}): PlotlyAxis {
  return { title: { text: shortText(title, 70) }, type: "linear", exponentformat: "power", minexponent: 6, ...more };
}

/** An axis with a label at 0, 1, 2 and so on. Plotly's own category axis would take `09` and `9` for one number. */
export function labelAxis(title: string, labels: readonly Label[], direction: "across" | "down"): PlotlyAxis {
  const ticktext = labels.map((label) => shortText(label, 44));
  const ends = [-0.5, labels.length - 0.5];
  const ticks = { tickvals: range(labels.length), ticktext };
  return axis(title, { ...ticks, range: direction === "down" ? ends.reverse() : ends, showgrid: false });
}

/** A hover label. Its lines are already escaped, and may hold Plotly's `%{…}` fields. */
export const hover = (...lines: (string | false | undefined)[]): string =>
  `${lines.filter(Boolean).join("<br>")}<extra></extra>`;

/** A line of a hover label that gives a named number. */
export const field = (name: string, key: string): string => `${escapeText(name)}: %{${key}:,.7~r}`;

/** The attributes that give a trace a place in the legend. Traces of one name hide and show together. */
export function named(name: Label, showlegend = true): Partial<PlotlyTrace> {
  return { name: shortText(name), legendgroup: escapeText(name), showlegend };
}

/** Dots that get smaller and fainter as they get more crowded. */
export function dotStyle(count: number, color: unknown = BLUE): object {
  return {
    color,
    size: count > 1500 ? 3.5 : count > 150 ? 5.5 : 8,
    opacity: count > 1500 ? 0.4 : count > 150 ? 0.65 : 0.9,
  };
}

export function dots(x: ArrayLike<number>, y: ArrayLike<number>, more: Partial<PlotlyTrace> = {}): PlotlyTrace {
  return { type: "scatter", mode: "markers", x: plain(x), y: plain(y), marker: dotStyle(x.length), ...more };
}

export function line(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  style: object,
  more: Partial<PlotlyTrace> = {},
): PlotlyTrace {
  return { type: "scatter", mode: "lines", x: plain(x), y: plain(y), line: style, hoverinfo: "skip", ...more };
}

/** The line on which y equals x. */
export function identityLine(limits: [number, number], more?: Partial<PlotlyTrace>): PlotlyTrace {
  return line(limits, limits, { color: GREY, width: 1.2, dash: "dash" }, { name: "1:1", ...more });
}

/** Error bars from `lower` to `upper`. */
export function whiskers(
  values: ArrayLike<number>,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  color: string,
): object {
  // Plotly takes distances from the value, which are negative where an interval does not hold it.
  const array = plain(Array.from(upper, (end, row) => end - values[row]));
  const arrayminus = plain(Array.from(lower, (end, row) => values[row] - end));
  return { type: "data", symmetric: false, array, arrayminus, color, thickness: 1.5 };
}
