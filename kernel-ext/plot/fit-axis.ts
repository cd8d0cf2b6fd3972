// Chooses an axis's ticks, and the size and slant of their labels, so that none overlap.
import { range } from "../../dsl/common/columns";
import { limitsOf, padded } from "./marks";
import type { Panel } from "./picture";
import type { PlotlyAxis, PlotlyTrace } from "./plotly";
import { roundTicks, tickLabel } from "./ticks";
import { shortText, textWidth, unescapeText, wrap } from "./text";

type Side = "x" | "y";

interface Room {
  /** The ends of the axis. Those of a log axis are logarithms, as Plotly has them. */
  extent: [number, number];
  /** In pixels: the axis's length, and the most that its labels may take across it. */
  length: number;
  depth: number;
  mostTicks: number;
}

export interface FittedAxis {
  axis: PlotlyAxis;
  /** The pixels that its ticks, labels and title take across it. */
  depth: number;
  /** Its labels had to be made tiny, or some left out. */
  isCramped?: boolean;
}

const SIZE = 12;
const LEAST_SIZE = 8;
/** A line's height, to the size of its text. */
const LEADING = 1.2;

function valuesAlong(side: Side, trace: PlotlyTrace): ArrayLike<number>[] {
  const values = (trace[side] ?? []).map((value) => Number(value ?? NaN));
  const isMeasure = side === (trace.orientation === "h" ? "x" : "y");
  const bars = trace[`error_${side}`] as { array: number[]; arrayminus?: number[] } | undefined;
  if (isMeasure && trace.type === "box") return [trace.lowerfence, trace.upperfence] as number[][];
  const base = trace.base as number[] | undefined;
  return [
    isMeasure && base ? values.map((value, at) => value + base[at]) : values,
    isMeasure && trace.type === "bar" ? [0] : [],
    bars ? values.flatMap((value, at) => [value - (bars.arrayminus ?? bars.array)[at], value + bars.array[at]]) : [],
  ];
}

/** About where Plotly will end an axis that these panels share. */
export function extentAlong(side: Side, panels: readonly Panel[]): [number, number] {
  const axis = panels[0][side];
  if (axis.range) return [axis.range[0], axis.range[1]];
  const lists = panels.flatMap(({ traces }) => traces.flatMap((trace) => valuesAlong(side, trace)));
  if (axis.type === "log") return padded(limitsOf(...lists.map((list) => Array.from(list, Math.log10))));
  return padded(padded(limitsOf(...lists, axis.rangemode === "tozero" ? [0] : [])));
}

/** A label in at most `lines` lines of `width` pixels. If it needs more, it loses its middle. */
function fittedLabel(label: string, width: number, lines: number, size: number): string {
  const wrapped = wrap(label, width, size);
  if (wrapped.length <= lines && textWidth(wrapped, size) <= width) return wrapped.join("<br>");
  const plain = unescapeText(label);
  return shortText(plain, Math.max(6, Math.floor((plain.length * width) / textWidth([label], size))));
}

/** Named ticks lie level if they can, then slant, then shrink. At last only every second or third has a label. */
function fitNames(axis: PlotlyAxis, side: Side, { extent, length, depth }: Room): FittedAxis {
  const values = axis.tickvals as number[];
  const names = (axis.ticktext as string[] | undefined) ?? values.map(String);
  const gap = values.slice(1).reduce((least, value, at) => Math.min(least, Math.abs(value - values[at])), Infinity);
  const spacing = Math.min(length, (gap * length) / Math.abs(extent[1] - extent[0]));
  if (side === "x") {
    const lines = names.map((name) => wrap(name, spacing - 6));
    const most = lines.reduce((count, each) => Math.max(count, each.length), 1);
    if (most <= 2 && textWidth(lines.flat()) <= spacing - 4)
      return { axis: { ...axis, tickangle: 0, ticktext: lines.map((each) => each.join("<br>")) }, depth: 14 * most };
  }
  const isSlanted = side === "x" && spacing >= 1.5 * LEADING * SIZE;
  const size = Math.max(LEAST_SIZE, Math.min(SIZE, spacing / LEADING));
  const every = Math.ceil((LEADING * size) / spacing - 1e-6);
  const isKept = (_: unknown, at: number): boolean => at % every === 0;
  const lines = side === "x" ? 1 : Math.floor(spacing / (1.3 * size));
  const reach = isSlanted ? 0.72 : 1;
  const ticktext = names.filter(isKept).map((name) => fittedLabel(name, depth / reach, Math.max(1, lines), size));
  const tickangle = side === "y" ? 0 : isSlanted ? -45 : -90;
  return {
    axis: { ...axis, tickvals: values.filter(isKept), ticktext, tickangle, tickfont: { size } },
    depth: reach * textWidth(ticktext, size) + (isSlanted ? 10 : 2),
    isCramped: size < 9,
  };
}

/** The densest round ticks whose labels keep apart. Plotly is told their number, so that a zoom gets new ones. */
function fitNumbers(axis: PlotlyAxis, side: Side, { extent, length, mostTicks }: Room): FittedAxis {
  const size = (axis.tickfont as { size?: number } | undefined)?.size ?? SIZE;
  const isAlong = side === "x" || Boolean(axis.tickangle);
  const span = Math.abs(extent[1] - extent[0]);
  const choices = range(mostTicks - 1).map((fewer) => {
    const nticks = mostTicks - fewer;
    const ticks = roundTicks(extent[0], extent[1], nticks * 0.9999);
    const width = textWidth(
      ticks.map(([, label]) => label),
      size,
    );
    const spacing = ticks.length > 1 ? ((ticks[1][0] - ticks[0][0]) * length) / span : Infinity;
    return { nticks, count: ticks.length, width, spacing, fits: spacing >= (isAlong ? width + 8 : 1.4 * size) };
  });
  const best = choices.find(({ fits }) => fits) ?? { ...choices.at(-1)!, nticks: 1 };
  // The fewest that still give these ticks, as Plotly may find the axis a little shorter than it is taken to be.
  const { nticks } = choices.filter(({ spacing }) => best.fits && spacing === best.spacing).at(-1) ?? best;
  const keepsStep = (Number(axis.dtick) * length) / span >= (isAlong ? best.width + 8 : 1.4 * size);
  const { dtick, ...rest } = axis;
  return {
    axis: { tickangle: 0, ...rest, ...(keepsStep ? { dtick } : { nticks }) },
    depth: isAlong ? size + 2 : Math.max(14, best.width),
  };
}

/** Plotly would label 20 and 50 as a small 2 and 5. */
function fitLogarithms(axis: PlotlyAxis, side: Side, room: Room): FittedAxis {
  const [low, high] = room.extent;
  const powers = range(Math.ceil(high) - Math.floor(low) + 1).map((at) => Math.floor(low) + at);
  const ticksAt = (digits: number[], every = 1): number[] =>
    powers
      .filter((power) => power % every === 0)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
  const choices = [
    high - low < 1 ? roundTicks(10 ** low, 10 ** high, 6).map(([value]) => value) : ticksAt([1, 2, 5]),
    ticksAt([1, 3]),
    ...[1, 2, 3, 5, 10, 100].map((every) => ticksAt([1], every)),
  ];
  const labelsOf = (values: number[]): string[] => values.map((value) => tickLabel(value, value));
  const fits = (values: number[]): boolean => {
    const needed = side === "x" ? textWidth(labelsOf(values)) + 8 : 1.6 * SIZE;
    return values
      .slice(1)
      .every((value, at) => (Math.log10(value / values[at]) * room.length) / (high - low) >= needed);
  };
  const tickvals = choices.find(fits) ?? [];
  const ticktext = labelsOf(tickvals);
  return { axis: { ...axis, tickvals, ticktext, tickangle: 0 }, depth: side === "x" ? 14 : textWidth(ticktext) };
}

export function fitAxis(given: PlotlyAxis, side: Side, room: Room): FittedAxis {
  const fit = given.type === "log" ? fitLogarithms : given.tickvals ? fitNames : fitNumbers;
  const { axis, depth, isCramped } =
    given.showticklabels === false ? { axis: given, depth: 0, isCramped: false } : fit(given, side, room);
  const title = wrap(given.title?.text ?? "", Math.max(110, room.length + 30), 13);
  return {
    axis: { ...axis, title: { ...given.title, text: title.join("<br>") } },
    depth: Math.ceil(depth + 12 + (title.length ? 7 + 17 * title.length : 0)),
    isCramped,
  };
}
