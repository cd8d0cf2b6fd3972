import { OptionError } from "../common/errors";
import { checkOptions, checkValue, is } from "../common/options";
import { warn } from "../common/warn";
import { quote } from "../common/wording";
import { crsName, sameCrs, toCrs } from "../crs/crs";
import { coordinatesOf, placeRules, type PointsOptions } from "./coordinates";
import { placedPoints, type Points } from "./points";
import { readTableRules, type ReadTableOptions } from "./read/options";
import { unreadable } from "./read/raw-table";
import { readRawTable } from "./read/read-file";
import { settleTable } from "./read/settle";

/** How to read points. `x` and `y` are for tables; a Shapefile or GeoJSON file holds its own coordinates. */
export interface ReadPointsOptions extends PointsOptions, ReadTableOptions {}

/** Reads points from a Shapefile, a GeoJSON file, or any table that has columns of coordinates. */
export async function readPoints(path: string, options: ReadPointsOptions = {}): Promise<Points> {
  checkValue("readPoints", "the path", path, is.text);
  checkOptions("readPoints", options, { ...placeRules, ...readTableRules });
  const raw = await readRawTable(path, options, true);
  const table = settleTable(path, raw, options);
  const { places } = raw;
  if (!places || options.x !== undefined || options.y !== undefined)
    return placedPoints(table, coordinatesOf(table, options, "readPoints"), `"${path}"`);

  const given = options.crs === undefined ? undefined : toCrs(options.crs, "readPoints");
  const declared = declaredCrs(path, places.crs, given !== undefined);
  if (given && declared && !sameCrs(given, declared))
    warn(
      `"${path}" declares ${crsName(declared)}, but its coordinates were taken to be in ${crsName(given)}, as { crs } ` +
        `says. To reproject them instead, leave that option out and call toCrs().`,
    );
  if (!given && !places.crs) warn(`"${path}" does not say what CRS its coordinates are in. Name it with { crs }.`);
  const location = { x: Float64Array.from(places.x), y: Float64Array.from(places.y), crs: given ?? declared };
  return placedPoints(table, location, `"${path}"`);
}

function declaredCrs(path: string, text: string | null, isOverridden: boolean): string | null {
  try {
    return text === null ? null : toCrs(text, "readPoints");
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    if (isOverridden) return null;
    throw unreadable(path, `its CRS, ${quote(text)}, is not one that is known. Name the right one with { crs }.`);
  }
}
