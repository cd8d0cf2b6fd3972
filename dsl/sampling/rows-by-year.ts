import { range } from "../common/columns";
import { DataError } from "../common/errors";
import { warn } from "../common/warn";
import { counted, listOf, quote } from "../common/wording";
import type { Raster } from "../raster/raster";
import { type RastersByYear, yearsOf, yearsText } from "../raster/years";
import type { Table } from "../table/table";
import { nearestYear, visitYears } from "./visit-years";

const CALLER = "extractPoints";

/** Each year's raster with the first year's bands, in their order and spelling. */
function withSameBands(rasters: Map<number, Raster>, hasLabels: boolean): Raster[] {
  const [[firstYear, first]] = rasters;
  return [...rasters].map(([year, raster]) => {
    const positions = first.bands.map((name) => raster.findBand(name) ?? -1);
    const lacking = first.bands.filter((_, band) => positions[band] < 0);
    const extra = raster.bands.filter((_, band) => !positions.includes(band));
    if (lacking.length || extra.length) {
      const only = (names: string[], has: number, lacks: number): string[] =>
        names.length ? [`${has} has ${listOf(names)} and ${lacks} has not`] : [];
      throw new DataError(
        `${CALLER}: the years' bands are matched by name, but ${[...only(lacking, firstYear, year), ...only(extra, year, firstYear)].join("; ")}. ` +
          "Give them the same bands, with rename or select.",
      );
    }
    const alike = raster.select(positions).rename(first.bands);
    const odd = first.bandInfo.find(({ levels }, band) => hasLabels && !levels !== !alike.bandInfo[band].levels);
    if (odd)
      throw new DataError(
        `${CALLER}: ${quote(odd.name)} has a legend in ${odd.levels ? firstYear : year} but none in ${odd.levels ? year : firstYear}. ` +
          "If its numbers mean the same in both, give labels: false.",
      );
    return alike;
  });
}

/** Each year's raster, with the rows that take their values from it. A warning counts the rows that have none. */
export function rowsByYear(
  given: RastersByYear,
  table: Table,
  { year: column, yearsApart = 0, labels }: { year?: string; yearsApart?: number; labels?: boolean },
): { raster: Raster; rows: number[] }[] {
  const byYear = yearsOf(given, CALLER);
  const [years, rasters] = [[...byYear.keys()], withSameBands(byYear, labels !== false)];
  const visits = visitYears(table, column, CALLER);
  const taken = visits.map((visit) => nearestYear(visit, years, yearsApart));

  const rows = range(table.rowCount);
  const undated = rows.filter((row) => Number.isNaN(visits[row]));
  const unmatched = visits.filter((visit, row) => !Number.isNaN(visit) && Number.isNaN(taken[row]));
  const faults = [
    unmatched.length &&
      `${counted(unmatched.length, "is", "are")} of ${yearsText(unmatched)}, while the rasters are of ${yearsText(years)}`,
    undated.length &&
      `${counted(undated.length, "has", "have")} no year (${listOf(
        undated.map((row) => table.ids[row]),
        4,
      )})`,
  ].filter(Boolean);
  const least = Math.min(
    ...[...new Set(unmatched)].map((visit) => Math.abs(nearestYear(visit, years, Infinity) - visit)),
  );
  if (faults.length)
    warn(
      `${CALLER}: of ${counted(table.rowCount, "point")}, ${faults.join(", and ")}. Their values are missing.` +
        (unmatched.length ? ` To take the nearest year's, give { yearsApart: ${least} } or more.` : ""),
    );
  return rasters.map((raster, position) => ({ raster, rows: rows.filter((row) => taken[row] === years[position]) }));
}
