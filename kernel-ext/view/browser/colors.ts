import type { Layer, Numbers, Style } from "../scene";
import { box, element, swatch } from "./dom";
import { valueText } from "./text";

/** A colour as a canvas holds it: red in the lowest byte, and opacity in the highest. 0 is clear. */
export type Rgba = number;

export const rgba = (red: number, green: number, blue: number, opacity = 255): Rgba =>
  (red | (green << 8) | (blue << 16) | (opacity << 24)) >>> 0;

export const cssColor = (color: Rgba): string => `rgb(${color & 255},${(color >> 8) & 255},${(color >> 16) & 255})`;

const channelsOf = (hex: string): [number, number, number] =>
  [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)) as [number, number, number];

const level = (value: number, low: number, high: number): number =>
  high > low ? Math.max(0, Math.min(255, Math.round((255 * (value - low)) / (high - low)))) : 128;

/** Gives the colour at each position of one list of values, or of three for `rgb`. */
export function colorer(style: Style, lists: Numbers[]): (at: number) => Rgba {
  const [values] = lists;
  if (style.kind === "rgb") {
    const channel = (band: number, at: number): number =>
      level(lists[band][at], style.limits[band][0], style.limits[band][1]);
    return (at) =>
      Number.isNaN(values[at] + lists[1][at] + lists[2][at]) ? 0 : rgba(channel(0, at), channel(1, at), channel(2, at));
  }
  const colors = style.colors.map((color) => rgba(...channelsOf(color)));
  if (style.kind === "scale") {
    const { low, high } = style;
    return (at) => (Number.isNaN(values[at]) ? 0 : colors[level(values[at], low, high)]);
  }
  const byValue = new Map(style.values.map((value, position) => [value, colors[position]]));
  return (at) => byValue.get(values[at]) ?? 0;
}

export function legendOf({ style }: Layer): HTMLElement | undefined {
  if (style.kind === "rgb") return undefined;
  if (style.kind === "scale") {
    const { low, high, colors } = style;
    // Enough digits to tell the ends apart.
    const digits = Math.min(15, 3 + Math.max(0, Math.floor(Math.log10(Math.abs(high) / (high - low)))));
    const ticks = [low, (low + high) / 2, high].map((value) => element("span", {}, valueText(value, digits)));
    return box("legend", swatch(`linear-gradient(to right,${colors})`, "ramp"), box("ticks", ...ticks));
  }
  if (!style.hasLegend)
    return box("legend muted", style.values.length ? `${style.values.length} labels, so colours repeat` : "No data");
  return box("legend classes", ...style.labels.map((label, at) => box("", swatch(style.colors[at]), label)));
}
