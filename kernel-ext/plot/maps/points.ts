import { pick, range } from "../../../dsl/common/columns";
import { checkOptions, is } from "../../../dsl/common/options";
import { counted } from "../../../dsl/common/wording";
import { onGrid } from "../../../dsl/coordinates/on-grid";
import type { Grid } from "../../../dsl/raster/grid";
import { extentOf } from "../../../dsl/raster/grids";
import type { Points } from "../../../dsl/table/points";
import { toTable } from "../../../dsl/table/table";
import { coloredDots } from "../charts/colored-dots";
import { compose } from "../compose";
import { Figure } from "../figure";
import { dots, hover, limitsOf, rowsToDraw } from "../marks";
import { figureRules, type FigureOptions } from "../options";
import { noteOf } from "../picture";
import type { PlotlyTrace } from "../plotly";
import { isColors, type Colors } from "../scales";
import { escapeText } from "../text";
import { axesAround, PLACE_HOVER } from "./map-axes";

/** Options of a plot of points. */
export interface PointsPlotOptions extends FigureOptions {
  /** The column that colours the points. Default: none. */
  color?: string;
  /** A scale's name or a list of colours for numbers, or colours by class. Default: as for a raster. */
  colors?: Colors;
}

/** Points in a raster's CRS, white with a dark edge so that they show on any colour. */
export function pointsOverlay(points: Points, grid: Grid, isSmall: boolean): { trace: PlotlyTrace; note: string } {
  const { ids, location } = toTable(points, "plot");
  const { x, y } = onGrid(location!, grid).location;
  const { xmin, xmax, ymin, ymax } = extentOf(grid);
  const inside = range(points.length).filter(
    (row) => x[row] >= xmin && x[row] <= xmax && y[row] >= ymin && y[row] <= ymax,
  );
  const { rows, note } = rowsToDraw(inside);
  const size = rows.length > 1500 ? 3 : isSmall ? 4 : 6;
  const trace = dots(pick(x, rows), pick(y, rows), {
    name: "points",
    marker: { color: "white", size, line: { color: "black", width: size / 6 } },
    text: rows.map((row) => escapeText(ids[row])),
    hovertemplate: hover("point %{text}", PLACE_HOVER),
  });
  const outside = points.length - inside.length;
  return { trace, note: noteOf(outside > 0 && `${counted(outside, "point")} outside the raster`, note) };
}

export function plotPoints(points: Points, options: PointsPlotOptions = {}): Figure {
  checkOptions("plot", options, { ...figureRules, color: is.text, colors: isColors });
  const table = toTable(points, "plot");
  const color =
    options.color === undefined ? undefined : { name: table.nameOf(options.color), ...table.column(options.color) };
  const { rows, note } = rowsToDraw(range(points.length));
  const axes = axesAround(limitsOf(points.x), limitsOf(points.y), points.crs);
  const traces = coloredDots({
    x: points.x,
    y: points.y,
    rows,
    ids: table.ids,
    color,
    colors: options.colors,
    place: PLACE_HOVER,
  });
  const title = color ? escapeText(color.name) : counted(points.length, "point");
  return new Figure(compose({ title, note, panels: [{ ...axes, traces }] }, options));
}
