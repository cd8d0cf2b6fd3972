import { GridError, OptionError } from "../../common/errors";
import { checkOptions, checkValue, is } from "../../common/options";
import type { Points } from "../../table/points";
import type { Window } from "../grid";
import { coordinateText, extentOf, pixelSize, type Extent } from "../grids";
import { isRaster, Raster } from "../raster";
import { overlap, wholeWindow } from "../windows";
import { cellAt, mapToCell, ontoGrid, routeOf, windowAround, windowCovering } from "./placement";
import { shifted } from "./shift";

export interface CropOptions {
  /** A margin to keep on every side, in the raster's map units. Default 0. */
  buffer?: number;
}

const isExtent = (value: unknown): value is Extent =>
  is.object.test(value) &&
  (["xmin", "ymin", "xmax", "ymax"] as const).every((side) => is.number.test((value as Extent)[side]));

// By shape, since loading the class would load Danfo.
const isPoints = (value: unknown): value is Points =>
  is.object.test(value) && Array.isArray((value as Points).x) && "crs" in (value as Points);

function windowOf(raster: Raster, area: Extent | Raster | Points): Window {
  if (area instanceof Raster) return windowCovering(area, routeOf(area, raster), raster);
  if (isPoints(area)) {
    const onto = ontoGrid(routeOf(area, raster), raster);
    const cells = area.x.map((x, point) => onto(x, area.y[point]).map(cellAt));
    return windowAround(cells.map(([column, row]) => [column + 0.5, row + 0.5]));
  }
  const { xmin, ymin, xmax, ymax } = area;
  if (xmin >= xmax || ymin >= ymax) throw new OptionError("crop: xmin must be below xmax, and ymin below ymax.");
  const toCell = mapToCell(raster.transform);
  return windowAround([toCell(xmin, ymin), toCell(xmin, ymax), toCell(xmax, ymin), toCell(xmax, ymax)]);
}

/**
 * The cells of a raster that cover an area: `{ xmin, ymin, xmax, ymax }` in its own coordinates, or the extent of
 * another raster or of points, in any CRS. Values are unchanged. Lazy.
 */
export function crop(raster: Raster, area: Extent | Raster | Points, options: CropOptions = {}): Raster {
  checkValue("crop", "the raster", raster, isRaster);
  const wanted = "{ xmin, ymin, xmax, ymax }, a Raster or Points";
  checkValue(
    "crop",
    "the area",
    area,
    is.rule(wanted, (value) => isExtent(value) || isPoints(value) || isRaster.test(value)),
  );
  checkOptions("crop", options, { buffer: is.nonNegative });
  const { left, top, width, height } = windowOf(raster, area);
  const [across, down] = pixelSize(raster).map((size) => (width ? Math.ceil((options.buffer ?? 0) / size - 1e-9) : 0));
  const widened = { left: left - across, top: top - down, width: width + 2 * across, height: height + 2 * down };
  const window = overlap(widened, wholeWindow(raster));
  if (window.width && window.height) return shifted(raster, window);
  const sides = Object.entries(extentOf(raster)).map(([side, value]) => `${side}: ${coordinateText(value)}`);
  throw new GridError(`crop: the area lies outside the raster, which covers { ${sides.join(", ")} }. Check its CRS.`);
}
