import { OptionError } from "../common/errors";
import { checkValue, is } from "../common/options";
import { quote } from "../common/wording";
import { isRaster, type Raster } from "./raster";

/** A raster for each year, as in `{ 2006: before, 2008: after }`. */
export type RastersByYear = { readonly [year: number]: Raster };

export const isYear = is.integer(1000, 9999);

/** Whether a value is meant as rasters by year. `yearsOf` says what is wrong with it. */
export const isByYear = (value: unknown): value is RastersByYear => value?.constructor?.name === "Object";

export const isRasterOrYears = is.rule(
  "a Raster, as readRaster gives, or one for each year, as in { 2006: a, 2007: b }",
  (value) => isRaster.test(value) || isByYear(value),
);

/** The years with their rasters, earliest first. */
export function yearsOf(rasters: RastersByYear, caller: string, noun = "raster"): Map<number, Raster> {
  const entries = Object.entries(rasters);
  const odd = entries.find(([key]) => !/^[1-9]\d{3}$/.test(key));
  if (odd || !entries.length)
    throw new OptionError(
      `${caller}: give a ${noun}, or one for each year, as in { 2006: a, 2007: b }. ` +
        (odd ? `${quote(odd[0])} is not a year.` : "The object is empty."),
    );
  for (const [year, raster] of entries) checkValue(caller, `the ${noun} of ${year}`, raster, isRaster);
  return new Map(entries.map(([year, raster]) => [Number(year), raster]));
}

/** Each year's mask, from one for all years or one for each. */
export function masksOf(
  mask: Raster | RastersByYear | undefined,
  years: Iterable<number>,
  caller: string,
): (year: number) => Raster | undefined {
  if (!isByYear(mask)) return () => mask;
  const masks = yearsOf(mask, caller, "mask");
  const lacking = [...years].filter((year) => !masks.has(year));
  if (lacking.length)
    throw new OptionError(
      `${caller}: there is no mask for ${yearsText(lacking)}. Give one for each year, or one for all.`,
    );
  return (year) => masks.get(year);
}

/** Such as `2001, 2004 to 2008`. */
export function yearsText(years: Iterable<number>): string {
  const runs: number[][] = [];
  for (const year of [...new Set(years)].sort((a, b) => a - b))
    if (runs.at(-1)?.at(-1) === year - 1) runs.at(-1)!.push(year);
    else runs.push([year]);
  return runs.map((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(", "))).join(", ");
}

/** A band of a map of several years, such as `biomass.2007`. The name is all that tells its year, so a file keeps it. */
export const yearBandName = (name: string, year: number): string => `${name}.${year}`;

/** What a band of one year has in common with those of the other years; `undefined` for any other band. */
export const seriesOfBand = (name: string): string | undefined => /^(.+)\.[1-9]\d{3}$/.exec(name)?.[1];
