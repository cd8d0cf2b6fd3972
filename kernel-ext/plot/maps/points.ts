import { pick, range } from "../../../dsl/common/columns";
import { checkOptions } from "../../../dsl/common/options";
import { counted } from "../../../dsl/common/wording";
import { onGrid } from "../../../dsl/coordinates/on-grid";
import type { Grid } from "../../../dsl/raster/grid";
import { extentOf } from "../../../dsl/raster/grids";
import type { Points } from "../../../dsl/table/points";
import { toTable } from "../../../dsl/table/table";
import { chartOf } from "../charts/chart";
import { codesAsClasses, coloredDots } from "../charts/colored-dots";
import { colorChoice, seriesRules } from "../charts/series";
import { toChartable } from "../charts/variables";
import type { Figure } from "../figure";
import { dots, hover, limitsOf, rowsToDraw } from "../marks";
import { figureRules, isNames, type FigureOptions } from "../options";
import { noteOf } from "../picture";
import type { PlotlyTrace } from "../plotly";
import type { Colors } from "../scales";
import { escapeText } from "../text";
import { axesAround, PLACE_HOVER } from "./map-axes";

/** Options of a plot of points. */
export interface PointsPlotOptions extends FigureOptions {
  /** The column that colours the points. Default: none. */
  color?: string;
  /** A scale's name or a list of colours for numbers, or colours by class. Default: as for a raster. */
  colors?: Colors;
  /** A column of classes, or two, with a map for each class. Default: one map. */
  facet?: string | readonly string[];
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
  checkOptions("plot", options, { ...figureRules, ...seriesRules, facet: isNames });
  const table = toChartable(points, "plot", options);
  const { by, paint } = colorChoice("plot", table, options);
  const axes = axesAround(limitsOf(points.x), limitsOf(points.y), points.crs);
  return chartOf("plot", table, [], options, (chart) => {
    const color = by === undefined ? by : codesAsClasses(chart.column(by));
    const common = {
      x: points.x,
      y: points.y,
      ids: chart.ids,
      color,
      colors: options.colors,
      paint,
      place: PLACE_HOVER,
    };
    let note: string | undefined;
    const panels = chart.panels((all) => {
      const drawn = rowsToDraw(all);
      note ??= drawn.note;
      return { ...axes, traces: coloredDots({ ...common, rows: drawn.rows }) };
    });
    return { title: color ? escapeText(color.name) : counted(points.length, "point"), note, panels };
  });
}
