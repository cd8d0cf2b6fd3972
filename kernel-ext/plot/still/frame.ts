import type { PlotlyAxis, PlotlyLayout } from "../plotly";
import { CENTRED, element, text, uprightText, type Rectangle } from "./svg";
import { roundTicks, type Tick } from "../ticks";

/** Where a panel lies in the picture, and its axes. */
export interface Frame extends Rectangle {
  axes: { x: PlotlyAxis; y: PlotlyAxis };
  /** How far a place on the ground is from the panel's left and top, in pixels. */
  across(x: number): number;
  down(y: number): number;
}

/** The space inside the margins, which Plotly calls the paper. */
export function paperOf({ width, height, margin }: PlotlyLayout): Rectangle {
  const { l, r, t, b } = margin as Record<string, number>;
  return { x: l, y: t, width: width - l - r, height: height - t - b };
}

/** The panel whose axes have this number. A map is narrowed or shortened to its true shape, as Plotly does it. */
export function frameOf(layout: PlotlyLayout, number: string, isMap: boolean): Frame {
  const paper = paperOf(layout);
  const [x, y] = ["x", "y"].map((side) => layout[`${side}axis${number}`] as PlotlyAxis);
  const [[left, right], [bottom, top]] = [x, y].map(({ domain }) => domain as number[]);
  const [[west, east], [south, north]] = [x, y].map(({ range }) => range ?? [NaN, NaN]);
  const room = { width: (right - left) * paper.width, height: (top - bottom) * paper.height };
  const ratio = Number((y.matches ? layout.yaxis : y).scaleratio ?? 1);
  const aspect = isMap ? Math.abs((ratio * (north - south)) / (east - west)) : room.height / room.width;
  const width = Math.min(room.width, room.height / aspect);
  const height = width * aspect;
  return {
    x: paper.x + left * paper.width + (room.width - width) / 2,
    y: paper.y + (1 - top) * paper.height,
    width,
    height,
    axes: { x, y },
    across: (value) => (width * (value - west)) / (east - west),
    down: (value) => (height * (north - value)) / (north - south),
  };
}

/** Labels that would run past an end of the axis are left out. */
function ticksOf({ range, tickvals, showticklabels }: PlotlyAxis, place: (at: number) => number, room: number): Tick[] {
  if (tickvals || showticklabels === false) return [];
  return roundTicks(range![0], range![1], room / 80)
    .map(([value, label]): Tick => [place(value), label])
    .filter(([at, label]) => Math.min(at, room - at) >= 2.6 * label.length);
}

/** A map's border, with its coordinates and the titles of its axes. */
export function axesSvg({ x, y, width, height, axes, across, down }: Frame): string {
  const bottom = y + height;
  const tick = (x1: number, y1: number, x2: number, y2: number): string =>
    element("line", { x1, y1, x2, y2, stroke: "#555" });
  return [
    element("rect", { x, y, width, height, fill: "none", stroke: "#555" }),
    ...ticksOf(axes.x, across, width).map(
      ([at, label]) => tick(x + at, bottom, x + at, bottom + 4) + text(label, x + at, bottom + 16, 10, CENTRED),
    ),
    ...ticksOf(axes.y, down, height).map(
      ([at, label]) => tick(x - 4, y + at, x, y + at) + uprightText(label, x - 8, y + at, 10),
    ),
    text(axes.x.title?.text, x + width / 2, bottom + 36, 14, CENTRED),
    uprightText(axes.y.title?.text, x - 29, y + height / 2, 14),
  ].join("");
}
