import { categorical, type Column } from "../../common/columns";
import { checkOptions, checkValue, is } from "../../common/options";
import { warn } from "../../common/warn";
import { centreSpans } from "../../geometry/centre-spans";
import type { Shapes } from "../../geometry/shapes";
import { shapesByRows } from "../../geometry/shapes-by-rows";
import { isPolygons, type Polygons } from "../../table/polygons";
import { wholeNumberType, type Band } from "../band";
import type { Grid } from "../grid";
import { legendFor } from "../legend";
import { defineOperation, derive, takePixels } from "../operation";
import { isRaster, type Raster } from "../raster";
import { wholeWindow } from "../windows";
import { computedBand } from "./bands";
import { placePolygons } from "./place-polygons";

export interface RasterizeOptions {
  /** The column that gives the cells their values, and the band its name. Default: the polygons' IDs, as `zone`. */
  column?: string;
}

export const rasterizeOp = defineOperation<{ shapes: Shapes; values: Float64Array; isMirrored: boolean }>(
  __filename,
  "rasterizeOp",
  ({ shapes, values, isMirrored }) => {
    const spansIn = shapesByRows(shapes, (parts, top, bottom) => centreSpans(parts, top, bottom, isMirrored));
    return async (window) => {
      const { left, top, width, height } = window;
      const pixels = takePixels(width * height).fill(NaN);
      const within = (column: number): number => Math.max(0, Math.min(width, column - left));
      for (const [shape, spans] of spansIn(window))
        for (let at = 0; at < spans.length; at += 3) {
          const start = (spans[at] - top) * width;
          pixels.fill(values[shape], start + within(spans[at + 1]), start + within(spans[at + 2]));
        }
      return [pixels];
    };
  },
);

/** A band that has each polygon's value in the cells whose centres it holds. */
export function burnt(polygons: Polygons, grid: Grid, values: Float64Array, band: Band, caller: string): Raster {
  const shapes = placePolygons(polygons, grid);
  if (!shapesByRows(shapes, () => true)(wholeWindow(grid)).length)
    warn(`${caller}: none of the polygons lies on the raster. Check the extent and the CRS of each.`);
  const t = grid.transform;
  const params = { shapes, values, isMirrored: t[1] * t[5] < t[2] * t[4] };
  return derive(rasterizeOp, params, [], { grid, bands: [band], cost: 0.01 });
}

/**
 * Polygons in any CRS as a band on the grid of `like`. A cell takes the last polygon that holds its centre, as in GDAL,
 * and has no data if there is none. IDs and text get a legend; numbers stay numbers. Lazy.
 * @example rasterize(stands, image)
 */
export function rasterize(polygons: Polygons, like: Raster, options: RasterizeOptions = {}): Raster {
  checkValue("rasterize", "the polygons", polygons, isPolygons);
  checkValue("rasterize", "the raster to match", like, isRaster);
  checkOptions("rasterize", options, { column: is.text });
  const table = polygons.table("rasterize");
  const name = options.column === undefined ? "zone" : table.nameOf(options.column);
  const { values, levels }: Column = options.column === undefined ? categorical(table.ids) : table.column(name);
  if (levels) {
    const { pixelValues, band } = legendFor(levels);
    const codes = values.map((level) => pixelValues[level] ?? NaN);
    return burnt(polygons, like.grid, codes, { name, ...band }, "rasterize");
  }
  const areWhole = values.every((value) => Number.isNaN(value) || Number.isInteger(value));
  const band = areWhole ? { name, ...wholeNumberType(values) } : computedBand(name);
  return burnt(polygons, like.grid, values, band, "rasterize");
}
