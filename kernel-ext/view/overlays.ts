// The points and zones of a scene, in the coordinates of its grid.
import { pick, range } from "../../dsl/common/columns";
import { counted } from "../../dsl/common/wording";
import { onGrid } from "../../dsl/coordinates/on-grid";
import { isEmpty, moveCorners } from "../../dsl/geometry/shapes";
import type { Grid } from "../../dsl/raster/grid";
import { extentOf } from "../../dsl/raster/grids";
import { placePolygons } from "../../dsl/raster/prepare/place-polygons";
import { cellToMap } from "../../dsl/raster/prepare/placement";
import type { Points } from "../../dsl/table/points";
import { Polygons } from "../../dsl/table/polygons";
import { type Location, type Table, toTable } from "../../dsl/table/table";
import type { ColorOptions } from "../plot/maps/band-layers";
import { type DonorSource, plotCoordinates, rowsAmong } from "./donors";
import { featuresOf, shadingOf, shapesInScene, someRows, type ZoneContent } from "./features";
import type { Attribute, Layer, PointSet, Scene } from "./scene";
import { stylesOf } from "./styles";

export interface PointOverlay extends Pick<Scene, "points" | "layers" | "notes"> {
  /** For each source of donors, the set that has its plots, and each training row's position there. */
  plots: { set: number; rows: number[] }[];
}

function pointSet(table: Table, name: string, location: Location | undefined, grid: Grid): PointSet {
  const nowhere = new Float64Array(table.rowCount).fill(NaN);
  const { x, y } = location ? onGrid(location, grid).location : { x: nowhere, y: nowhere };
  return { ...featuresOf(table, name, "Plot"), x, y };
}

/** The points that were given, and the plots of each model that those do not include. Donors may lie off the grid. */
export function pointOverlay(
  given: Points | undefined,
  sources: readonly DonorSource[],
  grid: Grid,
  options: ColorOptions & { color?: string; isCropped: boolean },
): PointOverlay {
  const tables = given ? [toTable(given, "view")] : [];
  const points = tables.map((table) => pointSet(table, "Points", table.location, grid));
  const plots = sources.map(({ model }) => {
    const { table } = model.training;
    const found = tables.map((other, set) => ({ set, rows: rowsAmong(table, other)! })).find(({ rows }) => rows);
    if (found) return found;
    points.push(pointSet(table, "Plots", plotCoordinates(model, grid), grid));
    return { set: tables.push(table) - 1, rows: range(table.rowCount) };
  });
  plots.forEach(({ set }, source) => {
    const isTarget = ({ name }: Attribute): number =>
      Number(sources[source].targets.some((target) => target.name === name));
    points[set].name = "Plots";
    points[set].attributes.sort((a, b) => isTarget(b) - isTarget(a));
  });
  const notes = plots.some(({ set }) => points[set].x.every(Number.isNaN))
    ? ["The plots' table has no coordinates, so the donors are listed but not drawn."]
    : [];
  let rows = range(tables[0]?.rowCount ?? 0);
  if (given && !plots.some(({ set }) => set === 0)) {
    const { isOnGrid } = onGrid(tables[0].location!, grid);
    const outside = isOnGrid.filter((isOn) => !isOn).length;
    if (options.isCropped) rows = rows.filter((row) => isOnGrid[row]);
    else if (outside)
      notes.push(`${counted(outside, "point lies", "points lie")} outside the map, or without coordinates.`);
    points[0] = { ...someRows(points[0], rows), x: pick(points[0].x, rows), y: pick(points[0].y, rows) };
  }
  if (options.color === undefined) return { points, plots, notes, layers: [] };
  const shading = shadingOf(tables[0], options.color);
  const values = pick(shading.values, rows);
  const [style] = stylesOf([shading.band], [values], options);
  return {
    points,
    plots,
    notes,
    layers: [
      {
        name: `${points[0].name}: ${shading.band.name}`,
        unit: shading.band.unit,
        style,
        source: { points: 0, values },
      },
    ],
  };
}

/** The zones that reach the grid. `tolerance` is how far their edges may move. */
export function zoneOverlay(
  { features, shadings, source }: ZoneContent,
  grid: Grid,
  options: ColorOptions & { isCropped: boolean; tolerance: number },
): Pick<Scene, "zones" | "layers" | "notes"> {
  if (!(source instanceof Polygons)) return { zones: features, layers: [], notes: [] };
  const shapes = moveCorners(placePolygons(source, grid), cellToMap(grid.transform));
  const { xmin, ymin, xmax, ymax } = extentOf(grid);
  const rows = range(source.length).filter((row) => {
    const [left, low, right, high] = shapes.boxes.subarray(4 * row, 4 * row + 4);
    return !isEmpty(shapes, row) && left <= xmax && right >= xmin && low <= ymax && high >= ymin;
  });
  const lists = shadings.map(({ values }) => pick(values, rows));
  const layers = stylesOf(
    shadings.map(({ band }) => band),
    lists,
    options,
  ).map((style, at): Layer => ({
    name: shadings[at].band.name,
    unit: shadings[at].band.unit,
    style,
    source: { zones: lists[at] },
  }));
  const outside = options.isCropped ? 0 : source.length - rows.length;
  return {
    zones: { ...someRows(features, rows), shapes: shapesInScene(shapes, rows, options.tolerance) },
    layers,
    notes: outside ? [`${counted(outside, "polygon lies", "polygons lie")} outside the map.`] : [],
  };
}
