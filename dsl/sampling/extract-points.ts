import { range } from "../common/columns";
import { OptionError } from "../common/errors";
import { columnHints } from "../common/kinds";
import { checkOptions, checkValue, is, type Rules } from "../common/options";
import { option } from "../common/message";
import { warn } from "../common/warn";
import { warningOnce } from "../common/withheld-warnings";
import { counted, listOf } from "../common/wording";
import { workRules, type WorkOptions } from "../common/work";
import { hintsOf, kindOf, type Band } from "../raster/band";
import { repeatsLabels } from "../raster/legend";
import { areStats, statBand, statsFor, type AreaStat } from "../raster/prepare/area-stats";
import { isWindowSide } from "../raster/prepare/bands";
import type { Raster } from "../raster/raster";
import { warnOfCodedBands } from "../raster/seems-coded";
import { withoutLegends } from "../raster/without-legends";
import { isByYear, isRasterOrYears, type RastersByYear } from "../raster/years";
import type { Cell, NamedCells } from "../table/cells";
import { toFrame } from "../table/frame";
import { isPoints, Points } from "../table/points";
import { toTable } from "../table/table";
import { circles, isRadius, radiiOf, squares } from "./plot-shapes";
import { ENOUGH_COVER, type Reading, readSites, sitesOn } from "./read-sites";
import { rowsByYear } from "./rows-by-year";

export interface ExtractPointsOptions extends WorkOptions {
  /**
   * The side, an odd number of cells, of a square round each point. Its cells with data give their mean, their
   * commonest class or their mean direction. A point whose own cell has no data stays missing. Default 1.
   */
  window?: number;
  /**
   * The plots' radius in metres on the ground, or the column that holds each plot's. Each cell with data counts by its
   * exact share of the circle, for the mean, the class with the largest share or the mean direction. A point is missing
   * if its own cell and over half of its circle have no data. Default: only the cell under each point.
   */
  radius?: number | string;
  /**
   * With `radius` or `window`: statistics of each band of numbers, such as `["mean", "p95", "above2"]`, in columns such
   * as `height_p95`. `matchResolution` gives the same for cells. Default: the mean, under the band's own name.
   */
  stats?: AreaStat | readonly AreaStat[];
  /**
   * Whether a band of classes gives its labels, or else its numbers, which a `window` then averages. Default: its
   * labels or, if those repeat, its values.
   */
  labels?: boolean;
  /** With a raster for each year: the column of years, or of dates, that chooses each point's. Default `"year"`. */
  year?: string;
  /** A point whose year has no raster takes the nearest within this many years; of two, the earlier. Default 0. */
  yearsApart?: number;
}

const rules: Rules<ExtractPointsOptions> = {
  ...workRules,
  window: isWindowSide,
  radius: isRadius,
  stats: areStats,
  labels: is.boolean,
  year: is.text,
  yearsApart: is.integer(0),
};

/** `sought` of the points had a raster to look in. */
function warnOfMissing(points: Points, sought: number, readings: readonly Reading[], columns: Float64Array[]): void {
  const sites = readings.flatMap(({ sites }) => sites);
  const outside = sought - sites.length;
  const gaps = sites.filter(({ point }) => columns.some((values) => Number.isNaN(values[point])));
  const bands = readings[0].raster.bands.filter((_, band) =>
    gaps.some(({ point }) => Number.isNaN(columns[band][point])),
  );
  const faults = [
    outside && `${counted(outside, "is", "are")} outside the raster`,
    gaps.length && `${counted(gaps.length, "is", "are")} on no data (in ${listOf(bands)})`,
  ].filter(Boolean);
  const advice = points.crs === null ? "Give the points their CRS, and check" : "Check the points' CRS, and";
  const hint = sites.length ? "" : ` ${advice} that x and y are not swapped.`;
  if (faults.length)
    warn({
      code: "points-missed",
      text: `extractPoints: of ${counted(points.length, "point")}, ${faults.join(" and ")}, so their values are missing.${hint}`,
    });
}

/** Each point is labelled by its own raster's legend, as years may number their classes differently. */
function labelsOf(values: Float64Array, readings: readonly Reading[], band: number): Cell[] {
  const cells = new Array<Cell>(values.length).fill(null);
  for (const { raster, sites } of readings)
    for (const { point } of sites)
      if (!Number.isNaN(values[point]))
        cells[point] = raster.bandInfo[band].levels?.get(values[point]) ?? String(values[point]);
  return cells;
}

function columnOf(band: Band, cells: Cell[]): NamedCells {
  columnHints.set(cells, hintsOf(band));
  return [band.name, cells];
}

/**
 * The points, in their own CRS, with a column added for each band: the value of the cell under each, or its label if
 * the band has a legend. With `radius`, the value is that of the plot's circle. Only the parts of the raster that hold points are read. Given a raster for each year, each
 * point takes those of the year in which it was measured. A band replaces a column of its name, with a warning. Points
 * and a raster are taken to share a CRS if either has none. Years need the same bands, but may have their own grids and
 * legends.
 *
 * @example await extractPoints({ 2006: before, 2008: after }, plots, { year: "MEASYEAR" })
 */
export async function extractPoints(
  raster: Raster | RastersByYear,
  points: Points,
  options: ExtractPointsOptions = {},
): Promise<Points> {
  checkValue("extractPoints", "the raster", raster, isRasterOrYears);
  checkValue("extractPoints", "the points", points, isPoints);
  checkOptions("extractPoints", options, rules);
  const { labels, year, yearsApart, radius, window = 1 } = options;
  if (radius !== undefined && window > 1)
    throw new OptionError(
      `extractPoints: give ${option("radius")} for a circle or ${option("window")} for a square, not both.`,
    );
  if (options.stats && radius === undefined && window === 1)
    throw new OptionError(
      `extractPoints: stats needs the size of the plots, such as ${option({ radius: 11.3 })} in metres.`,
    );
  if (!isByYear(raster) && (year ?? yearsApart) !== undefined)
    throw new OptionError(
      "extractPoints: year and yearsApart need a raster for each year, as in { 2006: a, 2007: b }.",
    );
  const table = toTable(points, "extractPoints");
  const radii = radius === undefined ? undefined : radiiOf(table, radius, "extractPoints");
  const parts = isByYear(raster) ? rowsByYear(raster, table, options) : [{ raster, rows: range(points.length) }];
  const readings = warningOnce(() =>
    parts.map(({ raster, rows }) => ({
      raster: withoutLegends(raster, () => labels === false),
      sites: sitesOn(raster, points, rows, radii ? circles(raster, raster.crs ?? points.crs, radii) : squares(window)),
    })),
  );
  const { bands, bandInfo } = readings[0].raster;
  const wanted = options.stats && statsFor(bandInfo, options.stats, "extractPoints");
  const stats = bandInfo.map((band) => (kindOf(band) === "number" ? wanted : undefined));
  const { columns, partial } = await readSites(readings, points.length, stats, options);
  const values = columns.map(([first]) => first);
  if ((window > 1 || radius) && labels !== false) await warnOfCodedBands(readings[0].raster, "extractPoints");
  const inAny = (band: number, test: (band: Band) => unknown): boolean =>
    readings.some(({ raster }) => test(raster.bandInfo[band]));
  const unlabelled = bands.filter((_, band) => !labels && inAny(band, repeatsLabels));
  if (unlabelled.length)
    warn(
      `extractPoints: labels repeat in ${listOf(unlabelled)}, so the cell values are given. ` +
        "If they are IDs, give labels: false. For classes to use in a model, give labels: true.",
    );
  warnOfMissing(points, parts.flatMap(({ rows }) => rows).length, readings, values);
  if (partial.size)
    warn({
      code: "plots-partly-covered",
      text:
        `extractPoints: ${counted(partial.size, "circle has", "circles have")} data in less than ${100 * ENOUGH_COVER}% of ` +
        `the area, so the values are those of that part (${listOf([...partial].sort((a, b) => a - b).map((point) => table.ids[point]))}).`,
    });

  const added = bandInfo.flatMap((info, band): NamedCells[] => {
    if (stats[band])
      return stats[band].map((stat, at) => columnOf(statBand(info, stat), Array.from(columns[band][at])));
    const isLabelled = inAny(band, (each) => kindOf(each) === "class") && !unlabelled.includes(info.name);
    return [columnOf(info, isLabelled ? labelsOf(values[band], readings, band) : Array.from(values[band]))];
  });
  const replaced = table.names.filter((name) => added.some(([each]) => each === name));
  if (replaced.length)
    warn(
      `extractPoints: the bands ${listOf(replaced)} replace columns of the same names. Rename the bands to keep both.`,
    );
  const kept = table.names
    .filter((name) => !replaced.includes(name))
    .map((name): NamedCells => [name, table.cells(name)]);
  return new Points(toFrame([...kept, ...added], table.ids), points.x, points.y, points.crs);
}
