import type { Column, Label } from "../common/columns";
import { DataError } from "../common/errors";
import { listOf, quote, suggestion } from "../common/wording";
import type { Donors } from "../estimators/donors";
import { type Count, countKey, predictorColumns, warnOfPredictors } from "../estimators/predictor-columns";
import type { Design } from "../formula/design";
import type { Band } from "../raster/band";
import type { Grid, Window } from "../raster/grid";
import { holdsLabels, meetsByValue } from "../raster/legend";
import type { Raster } from "../raster/raster";
import type * as Legends from "../raster/without-legends";
import type * as Placing from "../coordinates/among-plots";
import { type TrainingRange, warnOfBands, watchBand } from "./band-watch";

// Loaded on demand, as they bring some 80 files that a worker thread seldom needs.
const legends = (): typeof Legends => require("../raster/without-legends");
const places = (): typeof Placing => require("../coordinates/among-plots");

/** How a model reads its predictors from bands. */
export interface PixelDesign {
  design: Design;
  /** For each of the design's sources that was numeric in training. */
  ranges: Map<string, TrainingRange>;
  /** If each cell's coordinates must follow its predictors. */
  placing?: Placing.CellPlacing;
}

/** The same on one grid, for a model whose donors may have to be near. */
export function placedOn(grid: Grid, pixels: PixelDesign, donors: Donors | undefined): PixelDesign {
  return donors?.reach ? { ...pixels, placing: places().cellPlacing(grid, donors.crs) } : pixels;
}

/** Whether a model knows a band by its values, as measurements or as numbered classes, and not by its labels. */
function readsValues({ variables }: Design, source: string, band: Band): boolean {
  const uses = variables.filter(({ columns }) => columns.includes(source));
  // Two bands of classes may number them differently.
  if (uses.some(({ columns, expression }) => columns.length > 1 && /[=!]=\s*[^\s\d"'.-]/.test(expression)))
    return false;
  const known = uses.flatMap(({ levels = [], expression }): Label[] => [
    ...levels.filter((level) => typeof level !== "boolean"),
    ...Array.from(expression.replace(/`[^`]*`/g, "").matchAll(/(["'])(.*?)\1/g), (quoted) => quoted[2]),
  ]);
  return meetsByValue(band, known);
}

/** The bands that a design reads, in the order of its sources. Only those that it knows by their labels keep a legend. */
export function bandsFor(design: Design, raster: Raster, caller: string): Raster {
  const { sources } = design;
  const positions = sources.map((source) => raster.findBand(source) ?? -1);
  const lacking = sources.filter((_, i) => positions[i] < 0);
  if (lacking.length)
    throw new DataError(
      `${caller}: the model needs ${listOf(lacking)}, and the raster has no such band. ` +
        `${suggestion(lacking[0], raster.bands)} Bands are matched to predictors by name. To rename a band, use raster.rename.`,
    );
  const shared = sources.filter((_, i) => positions.indexOf(positions[i]) !== positions.lastIndexOf(positions[i]));
  if (shared.length)
    throw new DataError(
      `${caller}: ${listOf(shared)} would all read the band ${quote(raster.bands[positions[sources.indexOf(shared[0])]])}. Give each its own.`,
    );
  // A model of the mean alone reads nothing, but still needs the raster's shape.
  const bands = raster.select(positions.length ? positions : [0]);
  return legends().withoutLegends(bands, (band, at) => !holdsLabels(band) && readsValues(design, sources[at], band));
}

/**
 * Turns windows of the bands from `bandsFor` into predictors, followed by the class and the coordinates that restrict
 * donors.
 */
export function pixelPredictors(
  { design, ranges, placing }: PixelDesign,
  bands: readonly Band[],
): (pixels: Float64Array[], count: Count, window: Window) => Float64Array[] {
  const readers = design.sources.map((source, position) => bandReader(source, bands[position]));
  const placesIn = placing && places().cellPlacer(placing);
  return (pixels, count, window) => {
    const columns = new Map<string, Column>();
    const finite: Float64Array[] = [];
    design.sources.forEach((source, position) => {
      const column = readers[position](pixels[position], count);
      const range = ranges.get(source);
      if (range && !column.levels && watchBand(source, column.values, range, count)) finite.push(column.values);
      columns.set(source, column);
    });
    const x = predictorColumns(design, (source) => columns.get(source)!, pixels[0].length, count, finite);
    return placesIn ? [...x, ...placesIn(window, x[0])] : x;
  };
}

export function warnOfPixels({ ranges }: PixelDesign, counts: ReadonlyMap<string, number>): void {
  warnOfPredictors(counts, "cell");
  warnOfBands(counts, ranges);
}

/** A band of codes is read through its legend; any other holds numbers, or the labels themselves. */
function bandReader(name: string, band: Band): (pixels: Float64Array, count: Count) => Column {
  if (holdsLabels(band)) return (values) => ({ values });
  const levels = [...band.levels!.values()];
  const positions = new Map([...band.levels!.keys()].map((value, position) => [value, position]));
  return (pixels, count) => {
    let unlisted = 0;
    const values = pixels.map((value) => positions.get(value) ?? (Number.isNaN(value) || unlisted++, NaN));
    count(countKey("unseen", name, "values that its legend lacks"), unlisted);
    return { values, levels };
  };
}
