import { range } from "../../../dsl/common/columns";
import { checkOptions, is } from "../../../dsl/common/options";
import { counted } from "../../../dsl/common/wording";
import { boxOf, isEmpty, mapShapes } from "../../../dsl/geometry/shapes";
import { shapesByRows } from "../../../dsl/geometry/shapes-by-rows";
import type { Grid } from "../../../dsl/raster/grid";
import { extentOf } from "../../../dsl/raster/grids";
import { placePolygons } from "../../../dsl/raster/prepare/place-polygons";
import { cellToMap } from "../../../dsl/raster/prepare/placement";
import { wholeWindow } from "../../../dsl/raster/windows";
import type { Polygons } from "../../../dsl/table/polygons";
import { groupsOf, MISSING, type Group, type NamedColumn } from "../charts/colored-dots";
import { chroma, MOST_CLASSES } from "../colors";
import { compose } from "../compose";
import { Figure } from "../figure";
import { dots, field, hover, line, named, plain } from "../marks";
import { figureRules, warnIfGiven, type FigureOptions } from "../options";
import { noteOf, type Panel } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { isColors, isRange, numberScale, type Colors } from "../scales";
import { escapeText } from "../text";
import { axesAround } from "./map-axes";
import { innerPoint, pathsOf } from "./paths";

/** Options of a plot of polygons. */
export interface PolygonsPlotOptions extends FigureOptions {
  /** The column that colours the polygons. Default: none. */
  color?: string;
  /** A scale's name or a list of colours for numbers, or colours by class. Default: as for a raster. */
  colors?: Colors;
  /** The values at the two ends of the colour scale. Default: the least and the greatest. */
  range?: readonly [number, number];
}

/** Plotly fills a trace with one colour, so a scale is cut into this many. */
const SHADES = 64;
const PLAIN = "#cfe3f0";

/** The outlines of polygons in a raster's CRS, white on a dark line so that they show on any colour. */
export function polygonsOverlay(
  polygons: Polygons,
  grid: Grid,
  isSmall: boolean,
): { traces: PlotlyTrace[]; note: string } {
  const placed = placePolygons(polygons, grid);
  const rows = shapesByRows(placed, () => true)(wholeWindow(grid)).map(([row]) => row);
  const toMap = cellToMap(grid.transform);
  const shapes = mapShapes(placed, (parts) =>
    parts.map((rings) =>
      rings.map((ring) => range(ring.length / 2).flatMap((at) => toMap(ring[2 * at], ring[2 * at + 1]))),
    ),
  );
  const { x, y } = pathsOf(shapes, extentOf(grid), isSmall ? 400 : 1200)(rows);
  const width = rows.length > 100 || isSmall ? 0.5 : 1.2;
  const traces = [
    line(x, y, { color: "#000a", width: 2.2 * width }, { name: "polygons" }),
    line(x, y, { color: "white", width }, { name: "polygons" }),
  ];
  const outside = polygons.length - rows.length;
  return { traces, note: noteOf(outside > 0 && `${counted(outside, "polygon")} outside the raster`) };
}

interface Shading {
  groups: (Omit<Group, "rank"> & { isNamed?: boolean })[];
  /** What the points that carry the hover labels add. */
  labels?: Partial<PlotlyTrace>;
  detail?: string;
}

function byClass(color: NamedColumn, rows: number[], { colors }: PolygonsPlotOptions): Shading {
  const groups = groupsOf(color, rows, colors);
  const hovertext = rows.map((row) => escapeText(color.levels![color.values[row]] ?? "(missing)"));
  const isNamed = groups.length <= MOST_CLASSES + 1;
  return { groups: groups.map((group) => ({ ...group, isNamed })), labels: { hovertext }, detail: "%{hovertext}" };
}

function byNumber(
  { name, unit, values }: NamedColumn,
  rows: number[],
  options: PolygonsPlotOptions,
  scaled?: ArrayLike<number>[],
): Shading {
  const numbers = rows.map((row) => values[row]);
  const { colorscale, low, high } = numberScale(scaled ?? [numbers], options);
  const shades = chroma()
    .scale(colorscale.map(([, color]) => color))
    .colors(SHADES)
    .map((color): Shading["groups"][number] => ({ label: "", color, rows: [] }));
  const missing = { label: "(missing)", color: MISSING, rows: [] as number[], isNamed: true };
  for (const row of rows) {
    const place = Math.max(0, Math.min(1, (values[row] - low) / (high - low)));
    (shades[Math.round(place * (SHADES - 1))] ?? missing).rows.push(row);
  }
  const colorbar = {
    exponentformat: "power",
    minexponent: 5,
    ...(unit && { title: { text: escapeText(unit), side: "right" } }),
  };
  const marker = { opacity: 0, color: plain(numbers), colorscale, cmin: low, cmax: high, colorbar };
  return { groups: [missing, ...shades], labels: { marker }, detail: field(name, "marker.color") };
}

/** Draws polygons in map coordinates, coloured by a column. */
export function plotPolygons(polygons: Polygons, options: PolygonsPlotOptions = {}): Figure {
  checkOptions("plot", options, { ...figureRules, color: is.text, colors: isColors, range: isRange });
  const table = polygons.table("plot");
  const color =
    options.color === undefined
      ? undefined
      : { name: table.nameOf(options.color), unit: table.unitOf(options.color), ...table.column(options.color) };
  if (!color) warnIfGiven("plot", options, ["colors", "range"], "color names no column");
  else if (color.levels) warnIfGiven("plot", options, ["range"], "the column holds classes");
  const title = color ? escapeText(color.name) : counted(polygons.length, "polygon");
  return new Figure(compose({ title, panels: [polygonsPanel(polygons, color, options)] }, options));
}

/** `scaled` holds the numbers that the colours must span, if they serve several panels. */
export function polygonsPanel(
  polygons: Polygons,
  color: NamedColumn | undefined,
  options: PolygonsPlotOptions,
  scaled?: ArrayLike<number>[],
): Panel {
  const { shapes, crs } = polygons;
  const table = polygons.table("plot");
  const rows = range(polygons.length).filter((row) => !isEmpty(shapes, row));
  const { groups, labels, detail }: Shading = color
    ? (color.levels ? byClass : byNumber)(color, rows, options, scaled)
    : { groups: [{ label: "", color: PLAIN, rows }] };

  const [xmin, ymin, xmax, ymax] = boxOf(shapes.coordinates);
  const pathOf = pathsOf(shapes, { xmin, ymin, xmax, ymax }, 1500);
  const edge = { color: "#0009", width: rows.length > 5000 ? 0.1 : rows.length > 100 ? 0.4 : 1 };
  const fills = mergedByColor(groups).map(({ label, color: fillcolor, rows: some, isNamed }) => {
    const { x, y } = pathOf(some);
    return line(x, y, edge, { fill: "toself", fillcolor, ...(isNamed && named(label)) });
  });
  const places = rows.map((row) => innerPoint(shapes, row));
  const [x, y] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const hovers = dots(x, y, {
    marker: { opacity: 0 },
    text: rows.map((row) => escapeText(table.ids[row])),
    hovertemplate: hover("polygon %{text}", detail),
    ...labels,
  });
  return { ...axesAround([xmin, xmax], [ymin, ymax], crs), traces: [...fills, hovers] };
}

/** Classes too many for a legend share colours, and so can share traces. */
function mergedByColor(groups: Shading["groups"]): Shading["groups"] {
  const merged = new Map<unknown, Shading["groups"][number]>();
  for (const group of groups.filter(({ rows }) => rows.length)) {
    const key = group.isNamed ? group : group.color;
    const first = merged.get(key);
    if (first) for (const row of group.rows) first.rows.push(row);
    else merged.set(key, group);
  }
  return [...merged.values()];
}
