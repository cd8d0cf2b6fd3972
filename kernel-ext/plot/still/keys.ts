import { colorBarOwner, entryWidth, LEGEND_ROW, type ColorBar } from "../arrange";
import type { PlotlyJson, PlotlyTitle, PlotlyTrace } from "../plotly";
import type { ColorScale } from "../scales";
import { textWidth } from "../text";
import { paperOf } from "./frame";
import { scatterSvg } from "./marks";
import { element, text, uprightText, type Rectangle } from "./svg";
import { roundTicks, type Tick } from "../ticks";

interface BarOwner {
  colorbar: ColorBar & Record<"x" | "xpad" | "y" | "len" | "thickness", number> & { tickvals?: number[] };
  colorscale: ColorScale;
  reversescale?: boolean;
  showscale?: boolean;
  zmin?: number;
  zmax?: number;
  cmin?: number;
  cmax?: number;
}

/** A trace's colour bar, if it shows one. `position` tells its gradient from the others. */
export function colorBarSvg(trace: PlotlyTrace, position: number, paper: Rectangle): string {
  const owner = colorBarOwner(trace) as BarOwner | undefined;
  if (!owner?.showscale) return "";
  const { colorbar: bar, colorscale, reversescale } = owner;
  const [low, high] = [owner.zmin ?? owner.cmin!, owner.zmax ?? owner.cmax!];
  const [x, y] = [paper.x + bar.x * paper.width + bar.xpad, paper.y + (1 - bar.y) * paper.height];
  const ticks =
    bar.tickvals?.map((value, at): Tick => [value, bar.ticktext?.[at] ?? String(value)]) ??
    roundTicks(low, high, bar.len / 35);
  const id = `scale${position}`;
  const stops = colorscale.map(([share, color]) => element("stop", { offset: String(share), "stop-color": color }));
  const labelsAt = x + bar.thickness + 3;
  const size = Math.min(11, bar.len / ticks.length);
  return [
    element("linearGradient", { id, x2: 0, y1: reversescale ? 0 : 1, y2: reversescale ? 1 : 0 }, ...stops),
    element("rect", { x, y, width: bar.thickness, height: bar.len, fill: `url(#${id})` }),
    ...ticks.map(([value, label]) => text(label, labelsAt, y + (bar.len * (high - value)) / (high - low) + 4, size)),
    uprightText(bar.title?.text, labelsAt + textWidth(ticks.map(([, label]) => label)) + 14, y + bar.len / 2, 12),
  ].join("");
}

/** The named traces in a column or in rows, closer together if the picture is short. */
export function legendSvg({ data, layout }: PlotlyJson): string {
  if (!layout.showlegend) return "";
  const paper = paperOf(layout);
  const legend = layout.legend as { x: number; y: number; orientation?: string; title?: PlotlyTitle };
  const named = data.filter(({ showlegend }) => showlegend);
  const [left, corner] = [paper.x + legend.x * paper.width, paper.y + (1 - legend.y) * paper.height];
  const top = corner + (legend.title?.text ? LEGEND_ROW : 0);
  const entry = entryWidth(named.map(({ name = "" }) => name));
  const columns = legend.orientation === "h" ? Math.max(1, Math.floor((paper.x + paper.width) / entry)) : 1;
  const step = Math.min(LEGEND_ROW, (layout.height - top) / Math.ceil(named.length / columns));
  const rows = named.map((trace, at) => {
    const [x, y] = [left + (at % columns) * entry, top + (Math.floor(at / columns) + 0.5) * step];
    const swatch = { x: x + 10, y: y - 0.3 * step, width: 20, height: 0.6 * step, stroke: "#555", "stroke-width": 0.5 };
    const symbol =
      trace.mode === "markers"
        ? scatterSvg(trace, [[x + 20, y]])
        : element("rect", { ...swatch, fill: String(trace.fillcolor ?? (trace.line as { color: string }).color) });
    return symbol + text(trace.name, x + 40, y + 4, Math.min(12, step));
  });
  return text(legend.title?.text, left + 2, corner + 14, 13) + rows.join("");
}
