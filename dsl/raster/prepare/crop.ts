import { GridError, OptionError } from "../../common/errors";
import { checkOptions, checkValue, is } from "../../common/options";
import { boxOf } from "../../geometry/shapes";
import { Points } from "../../table/points";
import { Polygons } from "../../table/polygons";
import type { Window } from "../grid";
import { coordinateText, extentOf, pixelSize, type Extent } from "../grids";
import { isRaster, Raster } from "../raster";
import { overlap, wholeWindow } from "../windows";
import { widened } from "./neighborhood";
import { placePolygons } from "./place-polygons";
import { cellAt, mapToCell, ontoGrid, routeOf, windowAround, windowCovering } from "./placement";
import { shifted } from "./shift";

export interface CropOptions {
  /** A margin to keep on every side, in the raster's map units. Default 0. */
  buffer?: number;
}

const isExtent = (value: unknown): value is Extent =>
  is.object.test(value) &&
  (["xmin", "ymin", "xmax", "ymax"] as const).every((side) => is.number.test((value as Extent)[side]));

export const isArea = is.rule(
  "{ xmin, ymin, xmax, ymax }, a Raster, Points or Polygons",
  (value) => isExtent(value) || [Raster, Points, Polygons].some((type) => value instanceof type),
);

function windowOf(raster: Raster, area: Extent | Raster | Points | Polygons, caller: string): Window {
  if (area instanceof Raster) return windowCovering(area, routeOf(area, raster), raster);
  if (area instanceof Polygons) {
    const [left, top, right, bottom] = boxOf(placePolygons(area, raster).coordinates);
    return windowAround([
      [left, top],
      [right, bottom],
    ]);
  }
  if (area instanceof Points) {
    const onto = ontoGrid(routeOf(area, raster), raster);
    const cells = area.x.map((x, point) => onto(x, area.y[point]).map(cellAt));
    return windowAround(cells.map(([column, row]) => [column + 0.5, row + 0.5]));
  }
  const { xmin, ymin, xmax, ymax } = area;
  if (xmin >= xmax || ymin >= ymax) throw new OptionError(`${caller}: xmin must be below xmax, and ymin below ymax.`);
  const toCell = mapToCell(raster.transform);
  return windowAround([toCell(xmin, ymin), toCell(xmin, ymax), toCell(xmax, ymin), toCell(xmax, ymax)]);
}

/**
 * The cells of a raster that cover an area: `{ xmin, ymin, xmax, ymax }` in its own coordinates, or the extent of
 * another raster, of points or of polygons, in any CRS. Values are unchanged. Lazy.
 * @example crop(image, stands)
 */
export function crop(raster: Raster, area: Extent | Raster | Points | Polygons, options: CropOptions = {}): Raster {
  checkValue("crop", "the raster", raster, isRaster);
  checkValue("crop", "the area", area, isArea);
  checkOptions("crop", options, { buffer: is.nonNegative });
  return cropTo(raster, area, "crop", options.buffer);
}

export function cropTo(raster: Raster, area: Extent | Raster | Points | Polygons, caller: string, buffer = 0): Raster {
  const covering = windowOf(raster, area, caller);
  const [across, down] = pixelSize(raster).map((size) => (covering.width ? Math.ceil(buffer / size - 1e-9) : 0));
  const window = overlap(widened(covering, across, down), wholeWindow(raster));
  if (window.width && window.height) return shifted(raster, window);
  const sides = Object.entries(extentOf(raster)).map(([side, value]) => `${side}: ${coordinateText(value)}`);
  throw new GridError(
    `${caller}: the area lies outside the raster, which covers { ${sides.join(", ")} }. Check its CRS.`,
  );
}
