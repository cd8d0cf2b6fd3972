import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { markUnit } from "../common/kinds";
import { asList, checkOptions, checkValue, is } from "../common/options";
import { listOf } from "../common/wording";
import { workRules, type WorkOptions } from "../common/work";
import { kindOf, type Band } from "../raster/band";
import { angleOfParts, angleParts } from "../raster/prepare/angles";
import { isBand, isRaster, type Raster } from "../raster/raster";
import { warnOfCodedBands } from "../raster/seems-coded";
import { stack } from "../raster/stack";
import { repeatedIn, type NamedCells } from "../table/cells";
import type { DataFrame } from "../table/danfo";
import { toFrame } from "../table/frame";
import { coveredShares } from "./covered";
import { sumZones } from "./sum-zones";
import type { BandSums } from "./sums";
import { isZones, zoningOf, type Zones } from "./zoning";

export interface ZonalOptions extends WorkOptions {
  /**
   * The bands that hold classes, by name or position. The others get means. A legend of over 100 classes gets columns
   * only for those that occur. Default: those that have a legend, or were read as `factors`.
   */
  classes?: string | number | readonly (string | number)[];
  /** Adds the column `covered`: the share of each zone that has data, from 0 to 1. Default false. */
  covered?: boolean;
}

/** A longer legend gets columns only for the classes that occur. */
const LONGEST_FULL_LEGEND = 100;

/**
 * Summarises a raster by zone: `hectares` with data, each numeric band's mean under its name, and each class's share as
 * `band.class`. A cell counts by the exact area of it that the zone covers. The index holds the zones' IDs. Without
 * zones, the one row `all` is of the whole raster. The mean of a band of angles is circular.
 *
 * A band's IDs come in rising order, 0 included. A zone off the raster has 0 hectares. A ring that crosses itself
 * covers what it encloses an odd number of times, and overlapping parts count once; a warning names each zone whose
 * area that changes by over 0.1%. The limits are 5,000 classes, 20 million classes × zones, and 2 million IDs in a
 * band.
 * @example await zonal(map, stands)
 */
export async function zonal(raster: Raster, zones?: Zones, options: ZonalOptions = {}): Promise<DataFrame> {
  checkValue("zonal", "the raster", raster, isRaster);
  if (zones !== undefined) checkValue("zonal", "the zones", zones, isZones);
  checkOptions("zonal", options, { classes: is.oneOrList(isBand), covered: is.boolean, ...workRules });
  const { classes, covered, ...work } = options;
  const named = classes === undefined ? undefined : asList(classes).map((band) => raster.bandIndex(band, "zonal"));
  const isClass = raster.bandInfo.map(
    (band, at) => named?.includes(at) ?? (kindOf(band) === "class" && band.levels?.size !== 0),
  );
  const angles = range(isClass.length).filter((at) => !isClass[at] && kindOf(raster.bandInfo[at]) === "angle");
  const summed = stack([raster, ...angles.map((at) => angleParts(raster.select(at)))]);
  requireDistinct(["hectares", ...raster.bands]);
  const zoning = await zoningOf(zones, raster, "zonal", work);
  const zoneSums = await sumZones(
    summed,
    zoning,
    summed.bands.map((_, at) => isClass[at] ?? false),
    work,
  );
  const { hectares, bands } = zoneSums;
  if (!named) await warnOfCodedBands(raster, "zonal");
  const columns = raster.bandInfo.flatMap((band, position): NamedCells[] => {
    const sums = bands[position];
    const perHectare = (totals: Float64Array): Float64Array => totals.map((total, zone) => total / sums.hectares[zone]);
    const figures = isClass[position] ? classColumns(band, sums) : [[band.name, sums.totals] as const];
    const parts = bands.slice(isClass.length + 3 * angles.indexOf(position));
    // Else a mean times the zone's hectares would be a wrong total.
    const hasGaps = sums.hectares.some((area, zone) => area < hectares[zone] * (1 - 1e-9));
    return [
      ...(angles.includes(position)
        ? [[band.name, meanAngles(parts.slice(0, 3).map(({ totals }) => perHectare(totals)))] as const]
        : figures.map(([name, totals]): NamedCells => [
            name,
            markUnit(perHectare(totals), isClass[position] ? undefined : band.unit),
          ])),
      ...(hasGaps ? [[`hectares.${band.name}`, sums.hectares] as const] : []),
    ];
  });
  if (covered) columns.unshift(["covered", coveredShares(zoning, zoneSums).covered]);
  requireDistinct(columns.map(([name]) => name));
  return toFrame([["hectares", hectares], ...columns], zoning.ids);
}

const meanAngles = ([east, north, mark]: Float64Array[]): Float64Array =>
  east.map((value, zone) => angleOfParts(value, north[zone], mark[zone]));

function requireDistinct(names: readonly string[]): void {
  const repeated = repeatedIn(names);
  if (repeated.length)
    throw new DataError(
      `zonal: more than one column would be named ${listOf(repeated)}. Change a band's name with rename.`,
    );
}

/** Each class's hectares. Values that share a label are one class. */
function classColumns({ name, levels = new Map() }: Band, { classes, hectares }: BandSums): [string, Float64Array][] {
  const listed = levels.size > LONGEST_FULL_LEGEND ? [] : levels.keys();
  const columns = new Map<string, Float64Array>();
  for (const value of [...new Set([...listed, ...classes.keys()])].sort((a, b) => a - b)) {
    const column = `${name}.${levels.get(value) ?? value}`;
    const sum = columns.get(column) ?? new Float64Array(hectares.length);
    classes.get(value)?.forEach((area, zone) => (sum[zone] += area));
    columns.set(column, sum);
  }
  return [...columns];
}
