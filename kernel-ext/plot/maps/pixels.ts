import type { Grid } from "../../../dsl/raster/grid";
import { extentOf, pixelSize } from "../../../dsl/raster/grids";
import { thinned } from "../../../dsl/raster/pipeline/thinned";
import { thinnedNow } from "../../../dsl/raster/pipeline/thinned-now";
import { mapToCell } from "../../../dsl/raster/prepare/placement";
import type { Raster } from "../../../dsl/raster/raster";
import { compose } from "../compose";
import { RasterFigure } from "../figure";
import type { FigureOptions } from "../options";
import { noteOf, type Picture } from "../picture";
import type { PlotlyJson } from "../plotly";

/** A raster's values, subsampled to a size that can be drawn. */
export interface Pixels {
  grid: Grid;
  bands: Float64Array[];
}

const sizeText = ({ width, height }: Grid): string => `${width.toLocaleString("en")} × ${height.toLocaleString("en")}`;

/** The figure that `draw` makes of a raster's pixels, once they are wanted. */
export function figureOfPixels(
  raster: Raster,
  maxSide: number,
  options: FigureOptions,
  draw: (pixels: Pixels) => Picture,
): RasterFigure {
  const finish = (pixels: Pixels): PlotlyJson => {
    const picture = draw(pixels);
    const [drawn, whole] = [sizeText(pixels.grid), sizeText(raster)];
    const subsampled = drawn !== whole && `Subsampled to ${drawn} of ${whole} cells; “view” zooms in further`;
    return compose({ ...picture, note: noteOf(picture.note, subsampled) }, options);
  };
  return new RasterFigure({
    now() {
      const pixels = thinnedNow(raster, maxSide);
      return pixels && finish(pixels);
    },
    later: () => thinned(raster, maxSide).then(finish),
  });
}

/** The same ground on a grid whose rows run east and whose first row is the northernmost. */
export function northUp(pixels: Pixels): Pixels {
  const { transform: t, width, height, crs } = pixels.grid;
  if (t[1] > 0 && t[5] < 0 && !t[2] && !t[4]) return pixels;
  const { xmin, xmax, ymin, ymax } = extentOf(pixels.grid);
  const [across, down] = pixelSize(pixels.grid);
  const [columns, rows] = [(xmax - xmin) / across, (ymax - ymin) / down].map((count) =>
    Math.max(1, Math.min(width + height, Math.round(count))),
  );
  const [dx, dy] = [(xmax - xmin) / columns, (ymin - ymax) / rows];
  const toCell = mapToCell(t);
  const sources = Int32Array.from({ length: columns * rows }, (_, cell) => {
    const x = xmin + ((cell % columns) + 0.5) * dx;
    const y = ymax + (Math.floor(cell / columns) + 0.5) * dy;
    const [column, row] = toCell(x, y).map(Math.floor);
    return column >= 0 && column < width && row >= 0 && row < height ? row * width + column : -1;
  });
  return {
    grid: { width: columns, height: rows, transform: [xmin, dx, 0, ymax, 0, dy], crs },
    bands: pixels.bands.map((values) => Float64Array.from(sources, (cell) => (cell < 0 ? NaN : values[cell]))),
  };
}
