import type { FigureOptions } from "./options";
import type { Panel, Picture } from "./picture";
import type { PlotlyAxis, PlotlyTrace } from "./plotly";
import { textWidth, wrap } from "./text";

const WIDEST = 960;
const LINE = 17;

/** Where the parts of a figure go, in pixels. */
export interface Arrangement {
  width: number;
  height: number;
  columns: number;
  /** The size of each panel's plotting area, and the distance from one to the next. */
  area: { width: number; height: number };
  step: { x: number; y: number };
  margin: { l: number; r: number; t: number; b: number };
  /** Room for a colour bar, between the last panel and the legend. */
  barWidth: number;
  /** The lines of the figure's title and note, and of those of each panel. */
  heading: Heading;
  panelHeadings: Heading[];
}

export interface Heading {
  title: string[];
  note: string[];
}

export interface ColorBar {
  ticktext?: string[];
  title?: { text: string };
}

/** The object in a trace that has a colour bar, if any. */
export function colorBarOwner(trace: PlotlyTrace): { colorbar: ColorBar; showscale?: boolean } | undefined {
  return [trace, trace.marker as object | undefined].find((part) => part && "colorbar" in part) as never;
}

const largest = (values: number[]): number => Math.max(0, ...values);
const lineCount = ({ title, note }: Heading): number => title.length + note.length;

function headingOf({ title, note }: Pick<Panel, "title" | "note">, width: number, letterWidth: number): Heading {
  return { title: wrap(title ?? "", width / letterWidth), note: wrap(note ?? "", width / 5.7) };
}

function barWidthOf(traces: PlotlyTrace[]): number {
  const bars = traces.flatMap((trace) => colorBarOwner(trace)?.colorbar ?? []);
  return largest(bars.map(({ ticktext, title }) => 30 + (ticktext ? textWidth(ticktext) : 36) + (title ? 20 : 0)));
}

function leftOf({ y }: Panel): number {
  return 36 + (y.tickangle ? 14 : y.ticktext ? textWidth(y.ticktext as string[]) : 34);
}

/** Whether an axis's labels must slant to fit in its width. */
export function isCrowded({ ticktext }: PlotlyAxis, width: number): boolean {
  return Array.isArray(ticktext) && ticktext.length * (textWidth(ticktext) + 2) > width;
}

function belowOf({ x }: Panel, width: number): number {
  return 38 + (isCrowded(x, width) ? 0.72 * textWidth(x.ticktext as string[]) + 12 : 14);
}

export function arrange(picture: Picture, options: FigureOptions): Arrangement {
  const { panels, sharedAxes, sharedScale, legendTitle } = picture;
  const count = panels.length;
  const traces = panels.flatMap((panel) => panel.traces);
  const names = traces.flatMap((trace) => (trace.showlegend && trace.name ? [trace.name] : []));
  const legendWidth = names.length ? 56 + textWidth([...names, legendTitle ?? ""]) : 0;
  const [left, barWidth] = [largest(panels.map(leftOf)), barWidthOf(traces)];
  const gapX = (sharedAxes ? 14 : left + 14) + (sharedScale ? 0 : barWidth);
  const right = Math.max(24, barWidth + legendWidth);
  const areaWithin = (width: number, columns: number): number => (width - left - right + gapX) / columns - gapX;

  const chosen = options.columns ?? picture.columns;
  let columns = Math.min(count, chosen ?? (count === 4 ? 2 : count <= 9 ? 3 : 4));
  while (!chosen && columns > 1 && areaWithin(options.width ?? WIDEST, columns) < 130) columns--;
  const rows = Math.ceil(count / columns);
  const aspect = largest(panels.map((panel) => panel.aspect ?? 0.62));
  const usual = Math.min(count === 1 ? 540 : 380, (count === 1 ? 440 : 310) / aspect, areaWithin(WIDEST, columns));
  const areaWidth = Math.max(60, options.width ? areaWithin(options.width, columns) : usual);
  const width = options.width ?? Math.max(320, Math.round(left + columns * (areaWidth + gapX) - gapX + right));

  const below = largest(panels.map((panel) => belowOf(panel, areaWidth)));
  const heading = headingOf(picture, width - left - 8, 8.4);
  const panelHeadings = panels.map((panel) =>
    headingOf(panel, areaWidth + Math.min(right, columns > 1 ? gapX : right), 7.2),
  );
  const above = LINE * largest(panelHeadings.map(lineCount)) + 6;
  const top = 14 + (lineCount(heading) ? 21 * heading.title.length + LINE * heading.note.length + 6 : 0) + above;
  const gapY = (sharedAxes ? 12 : below + 8) + above;
  const areaHeight = options.height
    ? Math.max(40, (options.height - top - below + gapY) / rows - gapY)
    : largest([areaWidth * aspect, 60, ...panels.map((panel) => panel.minHeight ?? 0)]);
  return {
    width,
    height: options.height ?? Math.round(top + rows * (areaHeight + gapY) - gapY + below),
    columns,
    area: { width: areaWidth, height: areaHeight },
    step: { x: areaWidth + gapX, y: areaHeight + gapY },
    margin: { l: left, r: right, t: top, b: below },
    barWidth,
    heading,
    panelHeadings,
  };
}
