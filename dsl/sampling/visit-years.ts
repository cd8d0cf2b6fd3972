import { isMissing } from "../common/columns";
import { DataError, OptionError } from "../common/errors";
import { listOf, matchName, quote } from "../common/wording";
import { isYear } from "../raster/years";
import type { Cell } from "../table/cells";
import { rowName } from "../table/column";
import type { Table } from "../table/table";

/** The year of 2006, 2006.5, 20060714, or text with one run of four digits, such as "2006-07-14" or "14/7/2006". */
function yearIn(cell: Cell): number | undefined {
  const text = String(cell).trim();
  const [, plain] = /^(\d{4})(?:\.\d+|(?:0[1-9]|1[0-2])[0-3]\d)?$/.exec(text) ?? [];
  // A time of day may hold four digits too, as in its zone.
  const runs =
    typeof cell === "string" ? text.replace(/[T ]\d\d?:\d\d[\d:.]*(?: ?[+-]\d{4})?/, " ").match(/\d{4,}/g) : null;
  const year = Number(plain ?? (runs?.length === 1 ? runs[0] : NaN));
  return isYear.test(year) ? year : undefined;
}

/** The year in which each row was measured, or `NaN`. With no `column`, they are in the one named `year`. */
export function visitYears(table: Table, column: string | undefined, caller: string): number[] {
  const name = column === undefined ? matchName("year", table.names) : table.nameOf(column);
  if (name === undefined) {
    const likely = table.names.filter((each) => /year|yr|date/i.test(each));
    throw new OptionError(
      `${caller}: with a raster for each year, name the column that says when each plot was measured, as in ` +
        `{ year: ${quote(likely[0] ?? "measured")} }.${likely.length > 1 ? ` It may be any of ${listOf(likely)}.` : ""}`,
    );
  }
  return table.cells(name).map((cell, row) => {
    const year = isMissing(cell) ? NaN : yearIn(cell);
    if (year !== undefined) return year;
    throw new DataError(
      `${caller}: ${quote(name)} has ${quote(cell)} in ${rowName(table.ids, row)}, which does not identify one year. ` +
        'Write it as 2006, or as a date with four digits for the year, such as "2006-07-14"; or leave it empty.',
    );
  });
}

/** The one of some years that is nearest to `year`, and of two the earlier; `NaN` if none is within `reach`. */
export function nearestYear(year: number, years: readonly number[], reach: number): number {
  const gap = Math.min(...years.map((other) => Math.abs(other - year)));
  return gap <= reach ? (years.includes(year - gap) ? year - gap : year + gap) : NaN;
}
