import { extentAlong, fitAxis, type FittedAxis } from "./fit-axis";
import type { FigureOptions } from "./options";
import type { Panel, Picture } from "./picture";
import type { PlotlyAxis, PlotlyTrace } from "./plotly";
import { textWidth, wrap } from "./text";

const WIDEST = 960;
/** A narrower figure has its legend beneath it, and its heading across its whole width. */
const NARROW = 500;
const LINE = 17;
export const LEGEND_ROW = 19;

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
  /** The part of the bottom margin that the legend takes, or 0 if it stands at the side. */
  legendHeight: number;
  /** Each panel's axes, with labels that fit. */
  axes: { x: PlotlyAxis; y: PlotlyAxis }[];
  /** The panels are too small to read, or some of their classes have no label. */
  isCramped: boolean;
  titleSize: number;
  headingLeft: number;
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

function headingOf({ title, note }: Pick<Panel, "title" | "note">, width: number, size: number): Heading {
  return { title: wrap(title ?? "", width, size), note: wrap(note ?? "", width) };
}

const tracesOf = ({ panels }: Picture): PlotlyTrace[] => panels.flatMap((panel) => panel.traces);

export function barWidthOf(picture: Picture): number {
  const bars = tracesOf(picture).flatMap((trace) => colorBarOwner(trace)?.colorbar ?? []);
  return largest(bars.map(({ ticktext, title }) => 30 + (ticktext ? textWidth(ticktext, 11) : 36) + (title ? 20 : 0)));
}

/** The width of an entry in Plotly's legend. */
export const entryWidth = (names: readonly string[]): number => 45 + textWidth(names);

type Extents = Record<"x" | "y", [number, number]>[];

/** A panel's axes in an area. One with a fixed scale fills only part of it. */
function axesIn(
  panel: Panel,
  extents: Extents[number],
  area: Arrangement["area"],
  room: Arrangement["area"],
): FittedAxis[] {
  const { scaleRatio, aspect = 1, tickRoom = 40 } = panel;
  const width = scaleRatio ? Math.min(area.width, area.height / aspect) : area.width;
  const height = scaleRatio ? width * aspect : area.height;
  // Plotly would number two equal axes differently.
  const most = (pixels: number, usual: number): number =>
    scaleRatio ? Math.max(4, Math.ceil(pixels / tickRoom)) : Math.max(4, Math.min(9, Math.floor(pixels / usual))) + 1;
  return [
    fitAxis(panel.x, "x", { extent: extents.x, length: width, mostTicks: most(width, 80), depth: room.height }),
    fitAxis(panel.y, "y", { extent: extents.y, length: height, mostTicks: most(height, 40), depth: room.width }),
  ];
}

/** The room for the labels and the size of the panels depend on each other, so this starts from a guess at the size. */
function arrangeIn(
  columns: number,
  picture: Picture,
  options: FigureOptions,
  extents: Extents,
  guess = { width: 300, height: 300 },
  isLegendBelow = false,
): Arrangement {
  const { panels, sharedAxes, sharedScale, legendTitle } = picture;
  const [count, rows] = [panels.length, Math.ceil(panels.length / columns)];
  const isNarrow = (options.width ?? WIDEST) < NARROW;
  const room = {
    width: (0.42 * (options.width ?? WIDEST)) / (sharedAxes ? 1 : columns),
    height: options.height ? (0.25 * options.height) / (sharedAxes ? 1 : rows) : 160,
  };
  const fitted = (area: Arrangement["area"]): FittedAxis[][] =>
    panels.map((panel, at) => axesIn(panel, extents[at], area, room));

  const names = tracesOf(picture).flatMap((trace) => (trace.showlegend && trace.name ? [trace.name] : []));
  const titleRows = legendTitle ? 1 : 0;
  const isBelow = names.length > 0 && (isNarrow || isLegendBelow);
  const legendWidth =
    names.length && !isBelow ? 12 + Math.max(entryWidth(names), textWidth([legendTitle ?? ""], 13)) : 0;
  const [left, barWidth] = [largest(fitted(guess).map(([, y]) => y.depth)), barWidthOf(picture)];
  const gapX = (sharedAxes ? 14 : left + 14) + (sharedScale ? 0 : barWidth);
  const right = Math.max(isNarrow ? 14 : 24, barWidth + legendWidth);
  const areaWithin = (width: number): number => (width - left - right + gapX) / columns - gapX;
  const aspect = largest(panels.map((panel) => panel.aspect ?? 0.62));
  const usual = Math.min(count === 1 ? 540 : 380, (count === 1 ? 440 : 310) / aspect, areaWithin(WIDEST));
  const areaWidth = options.width ? Math.max(20, areaWithin(options.width)) : Math.max(60, usual);
  const width = options.width ?? Math.max(320, Math.round(left + columns * (areaWidth + gapX) - gapX + right));

  const legendRows = Math.ceil(names.length / Math.max(1, Math.floor((width - right) / entryWidth(names))));
  const legendHeight = isBelow ? LEGEND_ROW * (legendRows + titleRows) + 12 : 0;
  const below = largest(fitted({ ...guess, width: areaWidth }).map(([x]) => x.depth));
  const [headingLeft, titleSize] = isNarrow ? [6, 14] : [left, 16];
  const heading = headingOf(picture, width - headingLeft - 8, titleSize);
  const panelHeadings = panels.map((panel) =>
    headingOf(panel, areaWidth + Math.min(right, columns > 1 ? gapX - 4 : right), 13),
  );
  const above = LINE * largest(panelHeadings.map(lineCount)) + 6;
  const top = (lineCount(heading) ? 21 * heading.title.length + LINE * heading.note.length + 14 : 6) + above;
  const gapY = (sharedAxes ? 12 : below + 8) + above;
  const areaHeight = options.height
    ? Math.max(20, (options.height - top - below - legendHeight + gapY) / rows - gapY)
    : largest([areaWidth * aspect, 60, ...panels.map((panel) => panel.minHeight ?? 0)]);
  const paperHeight = rows * (areaHeight + gapY) - gapY;
  if (legendWidth && LEGEND_ROW * (names.length + titleRows) + 10 > paperHeight)
    return arrangeIn(columns, picture, options, extents, guess, true);

  const area = { width: areaWidth, height: areaHeight };
  const axes = fitted(area);
  return {
    width,
    height: options.height ?? Math.round(top + paperHeight + below + legendHeight),
    columns,
    area,
    step: { x: areaWidth + gapX, y: areaHeight + gapY },
    margin: { l: left, r: right, t: top, b: below + legendHeight },
    barWidth,
    legendHeight,
    axes: axes.map(([x, y]) => ({ x: x.axis, y: y.axis })),
    isCramped: areaWidth < 70 || areaHeight < 50 || axes.flat().some(({ isCramped }) => isCramped),
    titleSize,
    headingLeft,
    heading,
    panelHeadings,
  };
}

export function arrange(picture: Picture, options: FigureOptions): Arrangement {
  const { panels, sharedAxes } = picture;
  const count = panels.length;
  const extentsOf = (some: Panel[]): Extents[number] => ({ x: extentAlong("x", some), y: extentAlong("y", some) });
  const extents = sharedAxes ? Array(count).fill(extentsOf(panels)) : panels.map((panel) => extentsOf([panel]));
  const inColumns = (columns: number): Arrangement =>
    arrangeIn(columns, picture, options, extents, arrangeIn(columns, picture, options, extents).area);

  const chosen = options.columns ?? picture.columns;
  if (chosen) return inColumns(Math.min(count, chosen));
  if (options.width && options.height) {
    // On a page of fixed size, the best number of columns is the one that gives the largest panels.
    const aspect = largest(panels.map((panel) => panel.aspect ?? 0.62));
    const size = ({ area }: Arrangement): number => Math.min(area.width * Math.max(0.6, aspect), area.height);
    const choices = [1, 2, 3, 4, 5, 6].slice(0, count).map(inColumns);
    return choices.reduce((best, each) => (size(each) > size(best) ? each : best));
  }
  for (let columns = Math.min(count, count === 4 ? 2 : count <= 9 ? 3 : 4); ; columns--) {
    const arrangement = inColumns(columns);
    const isSqueezed = arrangement.area.width < 130 && (options.width || arrangement.width >= WIDEST - 1);
    if (columns === 1 || !isSqueezed) return arrangement;
  }
}
