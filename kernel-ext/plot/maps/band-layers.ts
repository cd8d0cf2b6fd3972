import { areFewCodes } from "../../../dsl/common/kinds";
import { kindOf, type Band } from "../../../dsl/raster/band";
import { mayHoldCodes } from "../../../dsl/raster/prepare/watch-codes";
import { seriesOfBand } from "../../../dsl/raster/years";
import { limitsOf } from "../marks";
import { numberScale, type Colors, type ColorScale } from "../scales";
import { classLayer, numberLayer, type Layer } from "./layers";
import type { Pixels } from "./pixels";

/** How a raster's values become colours. */
export interface ColorOptions {
  /**
   * `viridis`, `diverging`, `greens`, `blues`, `heat`, `greys`, a list of colours, or colours by class. The names are
   * for numbers. Default: the band's colour table, or `diverging` for values well to both sides of 0, and otherwise
   * `viridis`. Each side must have a tenth of the values, and reach a tenth as far as the other.
   */
  colors?: Colors;
  /** The values at the ends of the colour scale. Default: the least and greatest; for `rgb`, the middle 96%. */
  range?: readonly [low: number, high: number];
  /** Puts all bands of numbers on one colour scale. Default: only the years of one band, such as `height.2006` and `height.2007`. */
  sharedScale?: boolean;
  /**
   * Draws values as classes. Up to 27 get a legend; more are drawn in repeating colours, and the hover names each.
   * Default: true for a band of classes, of a few codes with a colour table, or of 0 and 1 alone unless `colors` names a scale.
   */
  categorical?: boolean;
}

/** For each band, a key that it has in common with those on the same colour scale. */
export function scaleKeys(bands: readonly Band[], { sharedScale }: ColorOptions): (string | number)[] {
  return bands.map(({ name }, place) =>
    sharedScale ? "" : sharedScale === false ? place : (seriesOfBand(name) ?? place),
  );
}

const isColoredCodes = (band: Band, values: Float64Array): boolean =>
  Boolean(band.colors) && mayHoldCodes(band) && areFewCodes(new Set(values.filter(Number.isFinite)));

/** The scale that a colour table gives to a band of numbers, unless the user chose another. */
function tableScale(
  { colors }: Band,
  values: Float64Array,
  options: ColorOptions,
): ReturnType<typeof numberScale> | undefined {
  if (!colors || options.colors || options.range || options.sharedScale) return undefined;
  const listed = [...new Set(values)].filter((value) => colors.has(value)).sort((a, b) => a - b);
  const [low, high] = limitsOf(values);
  if (listed.length < 2) return undefined;
  const colorscale = [...new Set([low, ...listed, high])].map((value): ColorScale[number] => [
    (value - low) / (high - low),
    colors.get(value) ?? "#000000",
  ]);
  return { colorscale, low, high };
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
    typeof options.colors !== "string" &&
    !options.sharedScale &&
    values.every((pixels, other) => keys[other] !== keys[place] || pixels.every((value) => !value || value === 1));
  const isClass = bands.map(
    (band, place) =>
      options.categorical ?? (kindOf(band) === "class" || isMask(place) || isColoredCodes(band, values[place])),
  );
  const scales = new Map<unknown, ReturnType<typeof numberScale>>();
  for (const key of new Set(keys.filter((_, place) => !isClass[place]))) {
    const numbers = values.filter((_, place) => !isClass[place] && keys[place] === key);
    scales.set(key, numberScale(numbers, options));
  }
  return keys.map((key, place) =>
    isClass[place] ? undefined : (tableScale(bands[place], values[place], options) ?? scales.get(key)),
  );
}

/** A layer for each band. */
export function bandLayers(bands: readonly Band[], { grid, bands: values }: Pixels, options: ColorOptions): Layer[] {
  return bandScales(bands, values, options).map((scale, place) =>
    scale
      ? numberLayer(grid, bands[place], values[place], scale)
      : classLayer(grid, bands[place], values[place], options.colors),
  );
}
