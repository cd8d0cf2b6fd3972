import { OptionError } from "../../../dsl/common/errors";
import { asList, checkOptions, checkValue, is, type Rules } from "../../../dsl/common/options";
import { areRowNumbers, rowNumbersNote } from "../../../dsl/common/row-numbers";
import { sharedUnit } from "../../../dsl/common/units";
import { extentOf } from "../../../dsl/raster/grids";
import { isBand, isRaster, type Raster } from "../../../dsl/raster/raster";
import { isPoints, type Points } from "../../../dsl/table/points";
import { isPolygons, type Polygons } from "../../../dsl/table/polygons";
import type { RasterFigure } from "../figure";
import { figureRules, warnIfGiven, type FigureOptions } from "../options";
import { chooseNames, noteOf, type Picture } from "../picture";
import { isColors, isRange } from "../scales";
import { escapeText, shortText } from "../text";
import { bandLayers, scaleKeys, type ColorOptions } from "./band-layers";
import { compositeLayer } from "./layers";
import { mapAxes, PLACE_HOVER } from "./map-axes";
import { figureOfPixels, northUp, type Pixels } from "./pixels";
import { pointsOverlay } from "./points";
import { polygonsOverlay } from "./polygons";

/** Options of a raster's plot. */
export interface RasterPlotOptions extends FigureOptions, ColorOptions {
  /** The bands to show, a panel for each, by name or by position from 0. Default: the first 20. */
  bands?: string | number | readonly (string | number)[];
  /** Three bands to show as the red, green and blue of one picture. */
  rgb?: readonly [string | number, string | number, string | number];
  /** Points to draw on top. They are brought into the raster's CRS. */
  points?: Points;
  /** Polygons to outline on top, likewise. */
  polygons?: Polygons;
  /** The title of the colour bar, such as a unit. Default: the band's unit. */
  legend?: string;
  /** Subsamples the raster to at most this many cells a side. Default 400, or less with several panels. */
  maxSide?: number;
}

/** Pixels in all of a figure's panels, which bounds its size in a notebook. */
const MOST_PIXELS = 250_000;

export const rasterRules: Rules<RasterPlotOptions> = {
  ...figureRules,
  bands: is.oneOrList(isBand),
  rgb: is.rule("three bands", (value) => is.listOf(isBand).test(value) && (value as unknown[]).length === 3),
  points: isPoints,
  polygons: isPolygons,
  colors: isColors,
  range: isRange,
  sharedScale: is.boolean,
  categorical: is.boolean,
  legend: is.text,
  maxSide: is.integer(1, 4000),
};

function mapPicture(raster: Raster, pixels: Pixels, options: RasterPlotOptions, note?: string): Picture {
  const { rgb, points, polygons, legend } = options;
  const channels = rgb?.map((band) => raster.bandIndex(band, "plot"));
  const layers = channels
    ? [compositeLayer({ ...pixels, bands: channels.map((band) => pixels.bands[band]) }, options.range)]
    : bandLayers(raster.bandInfo, pixels, options);
  // The block under the pointer stands for several cells, and the hover can only give the one that was drawn.
  if (Math.max(raster.width, raster.height) > options.maxSide!)
    for (const { trace } of layers)
      trace.hovertemplate = String(trace.hovertemplate).replace(PLACE_HOVER, `sampled near ${PLACE_HOVER}`);
  const bars = layers.map(({ trace }) => trace.colorbar as Record<string, unknown> | undefined);
  if (channels)
    warnIfGiven("plot", options, ["colors", "categorical", "sharedScale", "legend"], "rgb has no colour scale");
  else if (bars.every((bar) => !bar || bar.ticktext)) {
    const isNamedScale = typeof options.colors === "string";
    warnIfGiven(
      "plot",
      options,
      isNamedScale ? ["range", "colors"] : ["range"],
      "the map shows classes, which take a list of colours",
    );
  }
  const keys = scaleKeys(raster.bandInfo, options);
  bars.forEach((bar, place) => {
    const text = legend ?? (!bar?.ticktext && sharedUnit(raster.bandInfo.filter((_, at) => keys[at] === keys[place])));
    if (bar && text) bar.title = { text: escapeText(text), side: "right" };
  });
  const overlay = points && pointsOverlay(points, raster.grid, layers.length > 1);
  const outlines = polygons && polygonsOverlay(polygons, raster.grid, layers.length > 1);
  const names = (channels?.map((band) => raster.bands[band]) ?? raster.bands).map((name) => shortText(name, 40));
  const scales = new Set(keys).size;
  const hasRowNumbers = raster.bands.some(
    (band) => /^id\d+$/.test(band) && areRowNumbers([...raster.levels(band).values()]),
  );
  // A row for each band, and a column for each of its years.
  const years = layers.length / scales;
  return {
    title: channels ? `${names.join(", ")} as red, green and blue` : layers.length === 1 ? names[0] : "",
    note: noteOf(hasRowNumbers && escapeText(rowNumbersNote()), note, outlines?.note, overlay?.note),
    panels: layers.map(({ trace, note }, place) => ({
      ...mapAxes(extentOf(raster.grid), raster.crs),
      title: layers.length > 1 ? names[place] : undefined,
      note,
      minHeight: 13 * ((bars[place]?.ticktext as string[] | undefined)?.length ?? 0),
      traces: [trace, ...(outlines?.traces ?? []), ...(overlay ? [overlay.trace] : [])],
    })),
    sharedAxes: true,
    columns: scales > 1 && Number.isInteger(years) && years > 1 && years <= 5 ? years : undefined,
    sharedScale: scales === 1 && layers.length > 1 && bars.every((bar) => bar && !bar.ticktext),
  };
}

/** The bands that the options ask for, with `rgb` by name, and a note if the default leaves some out. */
export function chooseBands(
  raster: Raster,
  options: Pick<RasterPlotOptions, "bands" | "rgb">,
  caller: string,
): { shown: Raster; rgb?: [string, string, string]; note?: string } {
  if (options.rgb && options.bands !== undefined) throw new OptionError(`${caller}: give bands or rgb, not both.`);
  const nameOf = (band: string | number): string => raster.bands[raster.bandIndex(band, caller)];
  const rgb = options.rgb?.map(nameOf) as [string, string, string] | undefined;
  const wanted = rgb ?? (options.bands === undefined ? undefined : asList(options.bands).map(nameOf));
  const { names, note } = chooseNames(raster.bands, wanted, { caller, noun: "band", option: "bands", most: 20 });
  return { shown: raster.select([...new Set(names)]), rgb, note };
}

/** Draws a raster in map coordinates: a panel for each band, with a colour bar or a legend, or an RGB composite. */
export function plotRaster(raster: Raster, options: RasterPlotOptions = {}): RasterFigure {
  checkValue("plot.raster", "the raster", raster, isRaster);
  checkOptions("plot.raster", options, rasterRules);
  const { shown, rgb, note } = chooseBands(raster, options, "plot.raster");
  const maxSide = options.maxSide ?? Math.min(400, Math.floor(Math.sqrt(MOST_PIXELS / (rgb ? 1 : shown.bands.length))));
  const settled = { ...options, rgb, maxSide };
  return figureOfPixels(shown, maxSide, settled, (pixels) => mapPicture(shown, northUp(pixels), settled, note));
}
