import { arrange, colorBarOwner, type Arrangement, type Heading } from "./arrange";
import { GREY, INK } from "./colors";
import type { FigureOptions } from "./options";
import type { Panel, Picture } from "./picture";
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

function axisOf(axis: PlotlyAxis, label: string | undefined, isLabelled: boolean): PlotlyAxis {
  const text = label === undefined ? axis.title?.text : escapeText(label);
  return { ...AXIS, ...axis, title: { text: isLabelled ? text : "", standoff: 8 }, showticklabels: isLabelled };
}

function headingText({ title, note }: Heading): string {
  const small = note.map((line) => `<span style="font-size:12px;color:#555">${line}</span>`);
  return [...title, ...small].join("<br>");
}

function guideShapes({ guides = [] }: Panel, number: string): object[] {
  return guides.map(({ axis, at, label }) => ({
    type: "line",
    line: { color: GREY, width: 1.2, dash: "dash" },
    ...(axis === "x"
      ? { xref: `x${number}`, yref: `y${number} domain`, x0: at, x1: at, y0: 0, y1: 1 }
      : { xref: `x${number} domain`, yref: `y${number}`, x0: 0, x1: 1, y0: at, y1: at }),
    label: label && { text: label, textposition: "end", font: { size: 11, color: "#555" } },
  }));
}

/** Lays out a picture's panels as one Plotly figure. */
export function compose(given: Picture, options: FigureOptions): PlotlyJson {
  const picture = options.title === undefined ? given : { ...given, title: escapeText(options.title) };
  const { panels, sharedAxes, sharedScale } = picture;
  const arrangement = arrange(picture, options);
  const { width, height, margin, columns, area, barWidth, heading, panelHeadings } = arrangement;
  const [annotations, shapes]: object[][] = [[], []];
  const axes: Record<string, PlotlyAxis> = {};

  const data = panels.flatMap((panel, position) => {
    const number = position ? String(position + 1) : "";
    const box = boxOf(position, panels.length, arrangement);
    const follows = sharedAxes && position > 0;
    const scale = panel.scaleRatio && { constrain: "domain" };
    axes[`xaxis${number}`] = {
      ...axisOf(panel.x, options.xLabel, !sharedAxes || position + columns >= panels.length),
      ...{ domain: box.x, anchor: `y${number}`, ...scale },
      ...(follows && { matches: "x" }),
    };
    axes[`yaxis${number}`] = {
      ...axisOf(panel.y, options.yLabel, !sharedAxes || position % columns === 0),
      ...{ domain: box.y, anchor: `x${number}`, ...scale },
      ...(follows ? { matches: "y" } : scale && { scaleanchor: `x${number}`, scaleratio: panel.scaleRatio }),
    };
    const text = headingText(panelHeadings[position]);
    const corner = { xref: `x${number} domain`, yref: `y${number} domain`, x: 0, y: 1, xanchor: "left" };
    if (text) annotations.push({ text, ...corner, yanchor: "bottom", align: "left", showarrow: false });
    shapes.push(...guideShapes(panel, number));
    for (const owner of panel.traces.flatMap((trace) => colorBarOwner(trace) ?? [])) {
      const classes = owner.colorbar.ticktext?.length;
      owner.showscale = !sharedScale || position === 0;
      Object.assign(owner.colorbar, {
        ...{ x: sharedScale ? 1 : box.x[1], xanchor: "left", xpad: 8, y: box.y[1], yanchor: "top", ypad: 0 },
        ...{ lenmode: "pixels", len: Math.min(area.height, classes ? 20 * classes : 320) },
        ...{ thickness: 13, outlinewidth: 0, tickfont: { size: 11 } },
      });
    }
    return panel.traces.map((trace) => ({ showlegend: false, ...trace, xaxis: `x${number}`, yaxis: `y${number}` }));
  });

  const layout = {
    title: {
      ...{ text: heading.title.join("<br>"), font: { size: 16 } },
      ...{ xref: "paper", x: 0, xanchor: "left", y: 1 - 26 / height, yanchor: "auto" },
      subtitle: { text: heading.note.join("<br>"), font: { size: 12, color: "#555" } },
    },
    ...{ width, height, margin, ...axes, annotations, shapes },
    font: { family: "Helvetica, Arial, sans-serif", size: 12, color: INK },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    hovermode: "closest",
    barmode: "overlay",
    showlegend: data.some((trace) => trace.showlegend),
    legend: { x: 1 + (barWidth + 6) / (width - margin.l - margin.r), y: 1, title: { text: picture.legendTitle } },
  };
  return { data, layout: layout as unknown as PlotlyLayout };
}
