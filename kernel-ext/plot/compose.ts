import { isDeepStrictEqual } from "node:util";
import { arrange, barWidthOf, colorBarOwner, type Arrangement, type ColorBar, type Heading } from "./arrange";
import { GREY, INK } from "./colors";
import { magnified, textScale } from "./magnify";
import { warnIfGiven, type FigureOptions } from "./options";
import type { Picture } from "./picture";
import type { PlotlyAxis, PlotlyJson, PlotlyLayout } from "./plotly";
import { escapeText } from "./text";

const AXIS = {
  showline: true,
  linecolor: "#555",
  ticks: "outside",
  ticklen: 4,
  tickcolor: "#555",
  gridcolor: "#ececec",
  zeroline: false,
  automargin: true,
};

const PHONE = { width: 400, leastArea: 230 };

/** A rectangle, as shares of the space inside the margins. */
interface Box {
  x: [number, number];
  y: [number, number];
}

function boxOf(position: number, count: number, { columns, area, step }: Arrangement): Box {
  const width = (columns - 1) * step.x + area.width;
  const height = (Math.ceil(count / columns) - 1) * step.y + area.height;
  const [left, top] = [(position % columns) * step.x, Math.floor(position / columns) * step.y];
  return {
    x: [left / width, Math.min(1, (left + area.width) / width)],
    y: [Math.max(0, 1 - (top + area.height) / height), 1 - top / height],
  };
}

function axisOf(axis: PlotlyAxis, isLabelled: boolean): PlotlyAxis {
  const showticklabels = isLabelled && axis.showticklabels !== false;
  const title = { text: isLabelled ? axis.title?.text : "", standoff: 6, font: { size: 13 } };
  return { ...AXIS, ...axis, title, showticklabels };
}

/** A heading as an annotation at the top left of something, unless it is empty. */
function headingNotes({ title, note }: Heading, place: object): object[] {
  const small = note.map((line) => `<span style="font-size:92%;color:#555">${line}</span>`);
  const text = [...title, ...small].join("<br>");
  const corner = { x: 0, y: 1, xanchor: "left", xshift: -2, align: "left" };
  return text ? [{ text, font: { size: 13 }, showarrow: false, ...corner, ...place }] : [];
}

function markShape(at: number, number: string): object {
  const line = { color: GREY, width: 1.2, dash: "dash" };
  return { type: "line", line, xref: `x${number}`, yref: `y${number} domain`, x0: at, x1: at, y0: 0, y1: 1 };
}

/** A colour bar that hangs from a point beside a panel of some height. */
function placedBar(bar: ColorBar, x: number, y: number, height: number): ColorBar {
  const place = { x, xanchor: "left", xpad: 8, y, yanchor: "top", ypad: 0 };
  const len = Math.min(height, bar.ticktext ? 20 * bar.ticktext.length : 320);
  const size = { lenmode: "pixels", len, thickness: 13, nticks: Math.max(2, Math.min(7, Math.floor(len / 20))) };
  const style = { outlinewidth: 0, tickfont: { size: Math.min(11, len / (1.15 * (bar.ticktext?.length ?? 1))) } };
  return { ...bar, ...place, ...size, ...style };
}

/** The picture with the user's own title and labels. */
function labelled(picture: Picture, { title, xLabel, yLabel }: FigureOptions): Picture {
  const titled = (axis: PlotlyAxis, label?: string): PlotlyAxis =>
    label === undefined ? axis : { ...axis, title: { text: escapeText(label) } };
  const panels = picture.panels.map((panel) => ({ ...panel, x: titled(panel.x, xLabel), y: titled(panel.y, yLabel) }));
  return { ...picture, panels, title: title === undefined ? picture.title : escapeText(title) };
}

/** Beside the panels or, where it would be too tall or too wide there, in rows beneath them. It never scrolls. */
function legendOf({ width, height, margin, barWidth, legendHeight }: Arrangement, title: string | undefined): object {
  const [across, down] = [width - margin.l - margin.r, height - margin.t - margin.b];
  const place = legendHeight
    ? { orientation: "h", x: (2 - margin.l) / across, y: (legendHeight - margin.b) / down }
    : { x: 1 + (barWidth + 6) / across, y: 1 };
  const heading = { text: title, side: "top", font: { size: 13 } };
  return { ...place, xanchor: "left", yanchor: "top", title: heading, traceorder: "normal", maxheight: height };
}

/** A picture's panels as one Plotly figure, with text of the usual size. */
export function layOut(given: Picture, options: FigureOptions): PlotlyJson & { arrangement: Arrangement } {
  const picture = labelled(given, options);
  const { panels, sharedAxes, sharedScale } = picture;
  const arrangement = arrange(picture, options);
  const { width, height, margin, columns, area, heading, headingLeft, panelHeadings } = arrangement;
  const noteTop = margin.t - 8 - (heading.title.length ? 21 * heading.title.length + 2 : 0);
  const notePlace = {
    xref: "paper",
    yref: "paper",
    yanchor: "top",
    yshift: noteTop,
    xshift: headingLeft - margin.l - 2,
  };
  const annotations = headingNotes({ title: [], note: heading.note }, notePlace);
  const shapes: object[] = [];
  const axes: Record<string, PlotlyAxis> = {};

  const data = panels.flatMap((panel, position) => {
    const number = position ? String(position + 1) : "";
    const box = boxOf(position, panels.length, arrangement);
    const follows = sharedAxes && position > 0;
    const constraint = panel.scaleRatio && { constrain: "domain" };
    const anchoring = panel.scaleRatio && { scaleanchor: `x${number}`, scaleratio: panel.scaleRatio };
    axes[`xaxis${number}`] = {
      ...axisOf(arrangement.axes[position].x, !sharedAxes || position + columns >= panels.length),
      domain: box.x,
      anchor: `y${number}`,
      ...constraint,
      ...(follows && { matches: "x" }),
    };
    axes[`yaxis${number}`] = {
      ...axisOf(arrangement.axes[position].y, !sharedAxes || position % columns === 0),
      domain: box.y,
      anchor: `x${number}`,
      constraintoward: "top",
      ...constraint,
      ...(follows ? { matches: "y" } : anchoring),
    };
    // Once one set of matched axes has a range, Plotly finds none for the other unless it is told to.
    if (sharedAxes && !panel.x.range !== !panel.y.range)
      axes[`${panel.x.range ? "y" : "x"}axis${number}`].autorange = true;
    const above = { xref: `x${number} domain`, yref: `y${number} domain`, yanchor: "bottom", yshift: 2 };
    annotations.push(...headingNotes(panelHeadings[position], above));
    shapes.push(...(panel.marks ?? []).map((at) => markShape(at, number)));
    // Copies, so that the picture can be laid out again.
    const traces = panel.traces.map((trace) =>
      trace.marker ? { ...trace, marker: { ...trace.marker } } : { ...trace },
    );
    const filled = panel.scaleRatio ? Math.min(area.height, area.width * (panel.aspect ?? 1)) : area.height;
    for (const owner of traces.flatMap((trace) => colorBarOwner(trace) ?? [])) {
      owner.showscale = !sharedScale || position === 0;
      owner.colorbar = placedBar(owner.colorbar, sharedScale ? 1 : box.x[1], box.y[1], filled);
    }
    return traces.map((trace) => ({ showlegend: false, ...trace, xaxis: `x${number}`, yaxis: `y${number}` }));
  });

  const layout = {
    title: {
      text: heading.title.join("<br>"),
      font: { size: arrangement.titleSize },
      x: headingLeft / width,
      xanchor: "left",
      y: 1 - 25 / height,
      yanchor: "bottom",
    },
    width,
    height,
    margin,
    ...axes,
    annotations,
    shapes,
    font: { family: "Helvetica, Arial, sans-serif", size: 12, color: INK },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    hovermode: "closest",
    barmode: "overlay",
    showlegend: data.some((trace) => trace.showlegend),
    legend: legendOf(arrangement, picture.legendTitle),
  };
  return { data, layout: layout as unknown as PlotlyLayout, arrangement };
}

/** The same with text of the size `fontSize`: it is laid out smaller or larger, and then magnified. */
export function layOutMagnified(picture: Picture, options: FigureOptions): PlotlyJson {
  const scale = textScale(options.fontSize);
  const [width, height] = [options.width, options.height].map((side) => side && side / scale);
  return magnified(layOut(picture, { ...options, width, height }), scale);
}

const sources = new WeakMap<PlotlyJson, [Picture, FigureOptions]>();

/** What a figure was made from, so that it can be laid out again. */
export const sourceOf = (json: PlotlyJson): [Picture, FigureOptions] | undefined => sources.get(json);

/** Lays out a picture's panels as one Plotly figure. */
export function compose(picture: Picture, options: FigureOptions): PlotlyJson {
  if (picture.panels.length === 1 && options.columns !== 1)
    warnIfGiven("plot", options, ["columns"], "it sets the panels in a row, and there is one panel");
  const json = layOutMagnified(picture, options);
  sources.set(json, [picture, options]);
  return json;
}

/** For each of a figure's panels, whether it is a map. */
export function mapPanelsOf(json: PlotlyJson): boolean[] {
  return sources.get(json)?.[0].panels.map(({ isMap = false }) => isMap) ?? [];
}

/** The same figure laid out for a phone, with each trace's colour bar. None if it is narrow, or was changed by hand. */
export function narrowLayout(json: PlotlyJson): { layout: PlotlyLayout; bars: (ColorBar | undefined)[] } | undefined {
  const [picture, options] = sources.get(json) ?? [];
  if (!picture || !options) return undefined;
  const barsOf = ({ data }: PlotlyJson): (ColorBar | undefined)[] =>
    data.map((trace) => colorBarOwner(trace)?.colorbar);
  const original = layOutMagnified(picture, options);
  if (!isDeepStrictEqual([json.layout, barsOf(json)], [original.layout, barsOf(original)])) return undefined;
  const { margin } = arrange(picture, { width: 2 * PHONE.width, columns: 1 });
  const width = Math.round(Math.max(PHONE.width, margin.l + PHONE.leastArea + barWidthOf(picture)));
  if (width >= json.layout.width) return undefined;
  const narrow = layOutMagnified(picture, { ...options, width, height: undefined, columns: 1 });
  return { layout: narrow.layout, bars: barsOf(narrow) };
}
