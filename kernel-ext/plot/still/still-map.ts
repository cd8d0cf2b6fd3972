import { INK } from "../colors";
import { mapPanelsOf, sourceOf } from "../compose";
import { magnified, textScale } from "../magnify";
import type { PlotlyJson, PlotlyLayout } from "../plotly";
import { axesSvg, frameOf, paperOf, type Frame } from "./frame";
import { colorBarSvg, legendSvg } from "./keys";
import { marksSvg } from "./marks";
import { CENTRED, element, text, type Rectangle } from "./svg";

const LINE = 17;

interface Heading {
  text: string;
  xref: string;
  yanchor: string;
  xshift: number;
  yshift: number;
}

/** The title, and the headings that stand above the paper or a panel, each of which `boxes` has by Plotly's name. */
function headingsSvg(layout: PlotlyLayout, boxes: Map<string, Rectangle>): string {
  const title = (layout.title?.text ?? "").split("<br>");
  const headings = (layout.annotations as Heading[]).flatMap(({ text: words, xref, yanchor, xshift, yshift }) => {
    const box = boxes.get(xref);
    if (!box || yshift === undefined) return [];
    const lines = words.split("<br>");
    const top = box.y - yshift - (yanchor === "bottom" ? LINE * lines.length : 0);
    return lines.map((line, row) => {
      const isNote = line.startsWith("<span");
      return text(line, box.x + xshift + 2, top + LINE * row + 13, isNote ? 12 : 13, isNote ? { fill: "#555" } : {});
    });
  });
  const { x = 0, font } = (layout.title ?? {}) as { x?: number; font?: { size?: number } };
  return [...title.map((line, row) => text(line, x * layout.width, 25 + 21 * row, font?.size ?? 16)), ...headings].join(
    "",
  );
}

function absentChartSvg({ x, y, width, height }: Frame): string {
  const words = text("This chart needs plotly.js.", x + width / 2, y + height / 2, 12, CENTRED);
  return element("rect", { x, y, width, height, fill: "#f4f4f4" }) + words;
}

function figureSvg(given: PlotlyJson, isMap: boolean[]): string {
  const json = magnified(given, 1 / textScale(sourceOf(given)?.[1].fontSize));
  const { layout } = json;
  const data = json.data.filter(({ visible = true }) => visible === true);
  const paper = paperOf(layout);
  const boxes = new Map([["paper", paper]]);
  const panels = isMap.map((isDrawn, position) => {
    const number = position ? String(position + 1) : "";
    const frame = frameOf(layout, number, isDrawn);
    boxes.set(`x${number} domain`, frame);
    if (!isDrawn) return absentChartSvg(frame);
    const traces = data.filter(({ xaxis = "x" }) => xaxis === `x${number}`);
    return marksSvg(traces, frame) + axesSvg(frame);
  });
  const { width, height } = layout;
  const size = { width: given.layout.width, height: given.layout.height };
  const style = { "font-family": "Helvetica,Arial,sans-serif", fill: INK };
  return element(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", ...size, viewBox: `0 0 ${width} ${height}`, ...style },
    element("rect", { width, height, fill: "white" }),
    ...panels,
    ...data.map((trace, position) => colorBarSvg(trace, position, paper)),
    legendSvg({ data, layout }),
    headingsSvg(layout, boxes),
  );
}

/** A figure's maps as SVG, with their titles, axes and legends, drawn with no browser. None if it has no map. */
export function stillMap(json: PlotlyJson): string | undefined {
  const isMap = mapPanelsOf(json);
  if (!isMap.includes(true)) return undefined;
  try {
    return figureSvg(json, isMap);
  } catch {
    // A figure that was changed by hand may hold anything that Plotly knows, and Plotly will still draw it.
    return undefined;
  }
}
