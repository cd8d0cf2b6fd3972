import type { Band } from "../../../dsl/raster/band";
import { numberScale, type Colors } from "../scales";
import { classLayer, numberLayer, type Layer } from "./layers";
import type { Pixels } from "./pixels";

/** How a raster's values become colours. */
export interface ColorOptions {
  /**
   * `viridis`, `diverging`, `greens`, `blues`, `heat`, `greys`, a list of colours, or colours by class.
   * The names are for numbers. Default: `diverging` for values well to both sides of 0, and otherwise `viridis`.
   */
  colors?: Colors;
  /** The values at the ends of the colour scale. Default: the least and greatest; for `rgb`, the middle 96%. */
  range?: readonly [low: number, high: number];
  /** Puts all bands of numbers on one colour scale. Default false. */
  sharedScale?: boolean;
  /** Draws values as classes. Default: true for a band with a legend, or of 0 and 1 alone. */
  categorical?: boolean;
}

/** A layer for each band. */
export function bandLayers(bands: readonly Band[], { grid, bands: values }: Pixels, options: ColorOptions): Layer[] {
  const isMask = (pixels: Float64Array): boolean =>
    !options.range && !options.sharedScale && pixels.every((value) => !value || value === 1);
  const isClass = bands.map((band, place) => options.categorical ?? (Boolean(band.levels) || isMask(values[place])));
  const numbers = values.filter((_, place) => !isClass[place]);
  const shared = options.sharedScale && numberScale(numbers, options);
  return bands.map((band, place) =>
    isClass[place]
      ? classLayer(grid, band, values[place], options.colors)
      : numberLayer(grid, band, values[place], shared || numberScale([values[place]], options)),
  );
}
