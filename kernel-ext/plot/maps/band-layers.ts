import type { Band } from "../../../dsl/raster/band";
import { seriesOfBand } from "../../../dsl/raster/years";
import { numberScale, type Colors } from "../scales";
import { classLayer, numberLayer, type Layer } from "./layers";
import type { Pixels } from "./pixels";

/** How a raster's values become colours. */
export interface ColorOptions {
  /**
   * `viridis`, `diverging`, `greens`, `blues`, `heat`, `greys`, a list of colours, or colours by class. The names are
   * for numbers. Default: `diverging` for values well to both sides of 0, and otherwise `viridis`. Each side must have
   * a tenth of the values, and reach a tenth as far as the other.
   */
  colors?: Colors;
  /** The values at the ends of the colour scale. Default: the least and greatest; for `rgb`, the middle 96%. */
  range?: readonly [low: number, high: number];
  /** Puts all bands of numbers on one colour scale. Default: only the years of one band, such as `height.2006` and `height.2007`. */
  sharedScale?: boolean;
  /**
   * Draws values as classes. Up to 27 get a legend; more are drawn in repeating colours, and the hover names each.
   * Default: true for a band with a legend, or of 0 and 1 alone.
   */
  categorical?: boolean;
}

/** For each band, a key that it has in common with those on the same colour scale. */
export function scaleKeys(bands: readonly Band[], { sharedScale }: ColorOptions): (string | number)[] {
  return bands.map(({ name }, place) =>
    sharedScale ? "" : sharedScale === false ? place : (seriesOfBand(name) ?? place),
  );
}

/** The colour scale of each band, or none for a band that is drawn as classes. */
export function bandScales(
  bands: readonly Band[],
  values: Float64Array[],
  options: ColorOptions,
): (ReturnType<typeof numberScale> | undefined)[] {
  const keys = scaleKeys(bands, options);
  const isMask = (place: number): boolean =>
    !options.range &&
    !options.sharedScale &&
    values.every((pixels, other) => keys[other] !== keys[place] || pixels.every((value) => !value || value === 1));
  const isClass = bands.map((band, place) => options.categorical ?? (Boolean(band.levels) || isMask(place)));
  const scales = new Map<unknown, ReturnType<typeof numberScale>>();
  for (const key of new Set(keys.filter((_, place) => !isClass[place]))) {
    const numbers = values.filter((_, place) => !isClass[place] && keys[place] === key);
    scales.set(key, numberScale(numbers, options));
  }
  return keys.map((key, place) => (isClass[place] ? undefined : scales.get(key)));
}

/** A layer for each band. */
export function bandLayers(bands: readonly Band[], { grid, bands: values }: Pixels, options: ColorOptions): Layer[] {
  return bandScales(bands, values, options).map((scale, place) =>
    scale
      ? numberLayer(grid, bands[place], values[place], scale)
      : classLayer(grid, bands[place], values[place], options.colors),
  );
}
